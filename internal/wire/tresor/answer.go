// Package tresor reads the answers of an archive under BSI TR-03125, over its
// interface S.4 (annex E) or over ETSI TS 119 512. It also writes the two
// requests of S.4 that fetch a package and its records.
package tresor

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// The namespaces of the messages themselves. The first two go on with a version.
const (
	s4Namespaces           = "http://www.bsi.bund.de/tr-esor/api/"
	preservationNamespaces = "http://uri.etsi.org/19512/"
	dssNamespace           = "urn:oasis:names:tc:dss:1.0:core:schema"
	dssBaseNamespace       = "http://docs.oasis-open.org/dss-x/ns/base"
)

func isProtocol(tag soap.Tag) bool {
	isVersioned := strings.HasPrefix(tag.Namespace, s4Namespaces) || isPreservation(tag)
	return isVersioned || tag.Namespace == dssNamespace || tag.Namespace == dssBaseNamespace
}

func isPreservation(tag soap.Tag) bool {
	return strings.HasPrefix(tag.Namespace, preservationNamespaces)
}

// Answer is a saved message. It must be closed.
type Answer struct {
	// Name is that of the message, such as ArchiveRetrievalResponse.
	Name   string
	Status Status
	// Items is all that the message carries.
	Items []Item
	// Headers names the blocks of the SOAP header, and PassedOver whatever else it holds.
	Headers, PassedOver []string

	reader  *soap.Reader
	decoded *files.Section
	// untilItem ends the reading where the content begins, if the status is known by then.
	untilItem, hasStatus bool
}

// Item is XML of another vocabulary than the message's, or binary content.
type Item struct {
	// Element is nil for binary content.
	Element *soap.Element
	// Bytes is the content, or the element with its usual declarations.
	Bytes *io.SectionReader
	// InObject marks the content of a preservation object (TS 119 512), which has the ID.
	InObject bool
	ID       string
	Related  []string

	isBinary bool
}

// MayBeRoot reports whether a document with this root element is worth a call of Is.
func MayBeRoot(namespace, local string) bool {
	root := soap.Tag{Namespace: namespace, Name: xmlread.Name{Local: local}}
	return root.IsSOAP("Envelope") || isBare(root)
}

// isBare reports whether root is an answer without its envelope, as some clients save it.
func isBare(root soap.Tag) bool { return isProtocol(root) && strings.HasSuffix(root.Local, "Response") }

// Is reports whether file is a message of one of the interfaces, or a SOAP fault.
// It reads XML no further than the start of the body.
func Is(file *io.SectionReader) bool {
	r, err := soap.NewReader(file)
	if err != nil { // its MIME framing is damaged, which Read then tells
		head, _ := io.ReadAll(io.NewSectionReader(file, 0, limits.MIMEHeaderBytes))
		return bytes.Contains(head, []byte(s4Namespaces)) || bytes.Contains(head, []byte(preservationNamespaces))
	}
	defer r.Close() //nolint:errcheck // only read
	_, found := (&Answer{reader: r}).findMessage()
	return found
}

// ErrNoAnswer reports a file that Is does not accept.
var ErrNoAnswer = fmt.Errorf("%w answer: it is no message of S.4 or TS 119 512", damage.ErrMalformed)

// Read takes a message apart.
func Read(file *io.SectionReader) (*Answer, error) {
	a := &Answer{}
	err := a.read(file)
	if err == nil {
		err = a.reader.Finish()
	}
	if err == nil {
		err = a.cutItems()
	}
	if err != nil {
		_ = a.Close() // it was only read
		return nil, err
	}
	return a, nil
}

// Peek reads a message until it knows the status, and whether there are any Items.
func Peek(file *io.SectionReader) (*Answer, error) {
	a := &Answer{untilItem: true}
	defer a.Close() //nolint:errcheck // only read
	return a, a.read(file)
}

// Close releases what the items read from.
func (a *Answer) Close() (err error) {
	if a.decoded != nil {
		_ = a.decoded.Close() // a spool has no failure to tell
	}
	if a.reader != nil {
		err = a.reader.Close()
	}
	return err
}

func (a *Answer) read(file *io.SectionReader) (err error) {
	if a.reader, err = soap.NewReader(file); err != nil {
		return err
	}
	message, found := a.findMessage()
	if !found {
		if err := a.reader.Err(); err != nil {
			return err
		}
		return ErrNoAnswer
	}
	a.Name = message.Local
	if message.IsSOAP("Fault") {
		a.Status = readFault(a.reader)
	} else if !a.readContent(Item{}, true) {
		return a.reader.Err()
	}
	for range 2 { // what follows in the body, and then in the envelope
		for tag := range a.reader.Children {
			a.skip(tag)
		}
	}
	for _, id := range a.reader.Unused() {
		a.PassedOver = withName(a.PassedOver, fmt.Sprintf("the MIME part %.100q", id))
	}
	return a.reader.Err()
}

// findMessage goes to the first child of the body.
func (a *Answer) findMessage() (message soap.Tag, found bool) {
	root, found := a.reader.Child()
	if !found || !root.IsSOAP("Envelope") {
		return root, found && isBare(root)
	}
	for part := range a.reader.Children {
		switch {
		case part.IsSOAP("Body"):
			message, found = a.reader.Child()
			return message, found && (isProtocol(message) || message.IsSOAP("Fault"))
		case part.IsSOAP("Header"):
			for block := range a.reader.Children {
				a.reader.Skip()
				a.Headers = withName(a.Headers, Unread(block))
			}
		default:
			a.skip(part)
		}
	}
	return message, false
}

// readContent reads the children of an element of the message, whose items are
// like around. It reports whether the reading is to go on.
func (a *Answer) readContent(around Item, isTop bool) bool {
	for tag := range a.reader.Children {
		item := around
		item.isBinary = isPreservation(tag) && tag.Local == "binaryData"
		switch {
		case isProtocol(tag) && tag.Local == "Result" && isTop:
			a.Status = a.Status.orWorse(readResult(a.reader))
			a.hasStatus = true
		case isProtocol(tag) && !item.isBinary:
			if isPreservation(tag) && (tag.Local == "PO" || tag.Local == "Evidence") {
				item = Item{InObject: true, ID: tag.Attribute("ID"), Related: strings.Fields(tag.Attribute("RelatedObjects"))}
			}
			if !a.readContent(item, false) {
				return false
			}
		case a.untilItem:
			a.Items = []Item{item}
			if a.hasStatus {
				return false
			}
			a.reader.Skip()
		case len(a.Items) == limits.AnswerItems:
			a.reader.Fail(limits.Exceeded("packages, records and objects in an answer", limits.AnswerItems))
		default:
			item.Element = a.reader.Take()
			a.Items = append(a.Items, item)
		}
	}
	return true
}

func (a *Answer) skip(tag soap.Tag) {
	a.reader.Skip()
	a.PassedOver = withName(a.PassedOver, Unread(tag))
}

// Unread names an element that bears on no verdict.
func Unread(tag soap.Tag) string { return fmt.Sprintf("<%.60s> in the SOAP message", tag.Local) }

// namesKept bounds Headers and PassedOver.
const namesKept = 20

func withName(names []string, name string) []string {
	switch {
	case slices.Contains(names, name), len(names) > namesKept:
		return names
	case len(names) == namesKept:
		return append(names, "more parts of the SOAP message")
	}
	return append(names, name)
}

// cutItems gives each item its Bytes.
func (a *Answer) cutItems() error {
	var encoded []*Item
	var decoders []io.Reader
	for i := range a.Items {
		item := &a.Items[i]
		switch {
		case !item.isBinary:
			item.Bytes = item.Element.Cut(item.Element.Usual())
			continue
		case item.Element.Lacks != "":
			return fmt.Errorf("the part %.100q of this MTOM message is not in the file; save the whole answer", item.Element.Lacks)
		case item.Element.Attached() != nil:
			item.Bytes = item.Element.Attached()
		default:
			encoded = append(encoded, item)
			decoders = append(decoders, item.Element.Decoded())
		}
		item.Element = nil
	}
	whole, contents, err := files.SpooledAll(decoders)
	if err != nil {
		return fmt.Errorf("%w <binaryData>: %w", damage.ErrMalformed, err)
	}
	a.decoded = whole
	for i, item := range encoded {
		item.Bytes = contents[i]
	}
	return nil
}
