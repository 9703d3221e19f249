package ltap

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Marshal returns the DER of the request in its ContentInfo.
func (r *Request) Marshal() ([]byte, error) { return joined(r.pieces()) }

func (r *Request) pieces() (pieces, error) {
	var e encoder
	var data pieces
	if len(r.Data) > 0 {
		data = e.elements(r.Data)
	}
	return e.contentInfo(requestType, ber.Sequence, piece(e.information(&r.Information)), data, piece(e.identifier(r.TransactionID)))
}

// Marshal returns the DER of the response in its ContentInfo.
func (r *Response) Marshal() ([]byte, error) { return joined(r.pieces()) }

func (r *Response) pieces() (pieces, error) {
	var e encoder
	notice := e.notice(r.Notice)
	if r.Information != nil {
		return e.contentInfo(responseType, ber.Sequence, piece(e.information(r.Information), ber.EncodeSequence(notice...)), e.elements(r.Data))
	}
	if len(r.Data) > 0 {
		e.fail(errors.New("an errorNotice cannot hold data"))
	}
	return e.contentInfo(responseType, ber.Context(0), piece(notice...))
}

// encoder keeps the first failure, as ber.Reader does.
type encoder struct {
	err   error
	depth int
}

type encodable interface{ encode(*encoder) []byte }

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

func (e *encoder) contentInfo(kind ber.OID, tag ber.Tag, fields ...pieces) (pieces, error) {
	if e.err != nil {
		return nil, fmt.Errorf("encoding an LTAP message: %w", e.err)
	}
	return enclose(ber.Sequence, piece(kind.DER()), enclose(ber.Context(0), enclose(tag, fields...))), nil
}

func (e *encoder) information(in *Information) []byte {
	var version, returnID, serial, nonce, binding []byte
	if in.Experimental {
		version = e.enumerated(0)
	}
	service := e.enumerated(int(in.Service))
	if in.ExtendedService != "" {
		service = in.ExtendedService.encode(e)
	}
	if len(in.ReturnID) > 0 {
		returnID = e.names(in.ReturnID)
	}
	if in.Serial != nil {
		serial = Integer{in.Serial}.encode(e)
	}
	if in.Nonce != nil {
		nonce = Opaque(in.Nonce).encode(e)
	}
	if len(in.BindingInfo) > 0 {
		binding = list(e, ber.Context(2), in.BindingInfo)
	}
	return ber.EncodeSequence(version, ber.EncodeSequence(in.Policy.encode(e), in.PolicyQualifiers), service,
		e.names(in.RequestorID), e.names(in.ServiceID), returnID, serial, nonce, e.time(ber.GeneralizedTime, in.RequestTime),
		e.time(ber.Primitive(0), in.StartTime), e.time(ber.Primitive(1), in.NextTime), binding)
}

func (e *encoder) names(names []GeneralName) []byte {
	parts := make([][]byte, len(names))
	for i, name := range names {
		_, err := ber.Parse(name)
		e.fail(err)
		parts[i] = name
	}
	return ber.EncodeSequence(parts...)
}

// maxErrorInformation is the SIZE constraint of §5.2, in characters.
const maxErrorInformation = 8192

func (e *encoder) notice(n Notice) [][]byte {
	text := fmt.Sprintf("%.*s", maxErrorInformation, validText(n.ErrorInformation))
	return [][]byte{e.enumerated(int(n.Status)), Text(text).encode(e), e.time(ber.GeneralizedTime, n.LastValid), e.identifier(n.TransactionID)}
}

func (e *encoder) elements(elements []Element) pieces {
	parts := make([]pieces, len(elements))
	for i, element := range elements {
		var metadata, imprint []byte
		if element.Content == nil {
			element.Content = Reference("")
		}
		if len(element.MetaData) > 0 {
			metadata = element.MetaData.encode(e)
		}
		if d := element.Imprint; d != nil {
			imprint = ber.Encode(ber.Context(0), d.Algorithm.encode(e), Opaque(d.Value).encode(e))
		}
		parts[i] = enclose(ber.Sequence, e.content(element.Content), piece(metadata, imprint))
	}
	return enclose(ber.Sequence, parts...)
}

// content leaves the data where it is.
func (e *encoder) content(c Content) pieces {
	switch data := c.(type) {
	case rawData:
		return enclose(data.tag, pieces{data.bytes})
	case Opaque:
		return enclose(ber.OctetString, pieces{section(data)})
	}
	return piece(c.encode(e))
}

func (r rawData) encode(e *encoder) []byte {
	der, err := joined(e.content(r), nil)
	e.fail(err)
	return der
}

func (e *encoder) enumerated(n int) []byte {
	return encodeInteger(ber.Enumerated, big.NewInt(int64(n)))
}

func encodeInteger(tag ber.Tag, n *big.Int) []byte {
	if n.Sign() >= 0 {
		return ber.EncodeBig(tag, n)
	}
	complement := new(big.Int).Not(n)
	octets := complement.FillBytes(make([]byte, complement.BitLen()/8+1))
	for i := range octets {
		octets[i] ^= 0xff
	}
	return ber.Encode(tag, octets)
}

func (e *encoder) time(tag ber.Tag, t time.Time) []byte {
	if t.IsZero() {
		return nil
	}
	e.fail(checkYear(t))
	der := ber.EncodeTime(t)
	der[0] = byte(tag)
	return der
}

func checkYear(t time.Time) error {
	if year := t.UTC().Year(); year < 0 || year > 9999 {
		return fmt.Errorf("the year %d does not fit a GeneralizedTime", year)
	}
	return nil
}

func (e *encoder) identifier(id string) []byte {
	if id == "" {
		return nil
	}
	return e.text(ber.IA5String, id)
}

func (e *encoder) text(tag ber.Tag, s string) []byte {
	e.fail(checkText(tag, s))
	return ber.Encode(tag, []byte(s))
}

// checkText applies the alphabet of a string type (X.680 §41).
func checkText(tag ber.Tag, s string) error {
	foreign := func(r rune) bool {
		alphanumeric := '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		printable := alphanumeric || strings.ContainsRune(" '()+,-./:=?", r)
		return r >= utf8.RuneSelf || tag == ber.PrintableString && !printable
	}
	if !utf8.ValidString(s) || tag != ber.UTF8String && strings.ContainsFunc(s, foreign) {
		return fmt.Errorf("%+.40q has a character that %s does not allow", s, tag)
	}
	return nil
}

func list[T encodable](e *encoder, tag ber.Tag, values []T) []byte {
	parts := make([][]byte, len(values))
	for i, value := range values {
		parts[i] = e.present(value)
	}
	return ber.Encode(tag, parts...)
}

func (e *encoder) present(value encodable) []byte {
	if value == nil {
		e.fail(errors.New("a metadata type or value is nil"))
		return nil
	}
	return value.encode(e)
}

func (t Text) encode(e *encoder) []byte      { return e.text(ber.UTF8String, string(t)) }
func (u URI) encode(e *encoder) []byte       { return e.text(ber.IA5String, string(u)) }
func (r Reference) encode(e *encoder) []byte { return e.text(ber.IA5String, string(r)) }
func (a Artifact) encode(e *encoder) []byte  { return e.text(ber.PrintableString, string(a)) }
func (o Opaque) encode(*encoder) []byte      { return ber.Encode(ber.OctetString, o) }
func (m MetaData) encode(e *encoder) []byte  { return list(e, ber.Sequence, m) }

func (o OID) encode(e *encoder) []byte {
	oid, err := ber.ParseOID(string(o))
	e.fail(err)
	return oid.DER()
}

func (i Integer) encode(e *encoder) []byte {
	if i.Int == nil {
		return e.present(nil)
	}
	return encodeInteger(ber.Integer, i.Int)
}

var errNesting = limits.Exceeded("nested metadata items", limits.LTAPNesting)

func (m MetaItem) encode(e *encoder) []byte {
	if e.depth == limits.LTAPNesting {
		e.fail(errNesting)
		return nil
	}
	e.depth++
	defer func() { e.depth-- }()
	return ber.EncodeSequence(e.present(m.Type), list(e, ber.Sequence, m.Values))
}

// validText makes a message or a file name fit for a UTF8String.
func validText(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }
