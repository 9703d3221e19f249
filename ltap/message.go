package ltap

import (
	"fmt"
	"math/big"
	"net/http"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// The media types of §7.1.
const (
	RequestMediaType  = "application/ltap-request"
	ResponseMediaType = "application/ltap-response"
)

// httpError is a failure below the protocol, which gets no LTAP response (§7.3).
type httpError struct {
	code int
	text string
}

func (e *httpError) Error() string { return e.text }

func (e *httpError) Is(target error) bool {
	return target == limits.ErrRequestTooLarge && e.code == http.StatusRequestEntityTooLarge
}

var (
	requestType  = ber.MustOID("1.3.6.1.5.5.11.1.4")
	responseType = ber.MustOID("1.3.6.1.5.5.11.1.5")
)

// Service is one of the basic operations (§4.12).
type Service int

// The services, with their values in the protocol.
const (
	ServiceArchive Service = iota
	ServiceDelete
	ServiceExport
	ServiceStatus
	ServiceVerify
	ServiceListIDs
)

// String returns the name that the draft uses.
func (s Service) String() string {
	return nameOf(int(s), "archive", "delete", "export", "status", "verify", "listids")
}

// Status is the state of a transaction (§4.13).
type Status int

// The states, with their values in the protocol.
const (
	Granted Status = iota
	GrantedWithMods
	Rejection
	Waiting
	More
)

// String returns the name that the draft uses.
func (s Status) String() string {
	return nameOf(int(s), "granted", "grantedWithMods", "rejection", "waiting", "more")
}

func nameOf(n int, names ...string) string {
	if n < 0 || n >= len(names) {
		return fmt.Sprint(n)
	}
	return names[n]
}

// Request is what a client sends (§5.1).
type Request struct {
	Information   Information
	Data          []Element
	TransactionID string
}

// Response is what a server sends (§5.4).
type Response struct {
	// Information is nil in an errorNotice, which has no Data either.
	Information *Information
	Notice      Notice
	Data        []Element
}

// Information is a RequestInformation (§4.14). Optional fields are left out
// when they are zero.
type Information struct {
	// Experimental selects version v0 in place of v1.
	Experimental bool
	Policy       OID
	// PolicyQualifiers is the DER of that SEQUENCE.
	PolicyQualifiers []byte
	Service          Service
	// ExtendedService, if set, stands in place of Service.
	ExtendedService OID

	RequestorID, ServiceID, ReturnID []GeneralName

	Serial      *big.Int
	Nonce       []byte
	RequestTime time.Time
	// StartTime and NextTime bound a LISTIDS request. In a Waiting response,
	// NextTime is when to ask again.
	StartTime, NextTime time.Time
	BindingInfo         MetaData
}

// GeneralName is the DER of one GeneralName of RFC 5280.
type GeneralName []byte

// URIName returns the GeneralName of a URI.
func URIName(uri string) GeneralName { return ber.Encode(ber.Primitive(6), []byte(uri)) }

// Notice is a StatusNotice (§5.2).
type Notice struct {
	Status Status
	// ErrorInformation is the server's own text: escape it for a terminal.
	ErrorInformation string
	LastValid        time.Time
	TransactionID    string
}

// Element is one entry in the data of a message.
type Element struct {
	// Content may be nil where Imprint alone names an object. It is then
	// written as an empty Reference, since the module demands one.
	Content  Content
	MetaData MetaData
	Imprint  *Digest
}

// Digest is a MessageDigest (§4.2).
type Digest struct {
	Algorithm OID
	Value     []byte
}

// Content is a DataOrTransaction (§4.6): Opaque, Text or MetaData for the data
// itself, or else an Artifact or a Reference.
type Content interface {
	encodable
	isContent()
}

// Artifact names a transaction that is not finished (§4.1).
type Artifact string

// Reference names an archived object.
type Reference string

func (Opaque) isContent()    {}
func (Text) isContent()      {}
func (MetaData) isContent()  {}
func (Artifact) isContent()  {}
func (Reference) isContent() {}
func (rawData) isContent()   {}
