package ltap

import (
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// errNotLTAP marks input that is not even the ContentInfo of a message.
var errNotLTAP = errors.New("not an LTAP message")

// errMalformed marks a message whose content cannot be read.
var errMalformed = errors.New("malformed LTAP")

// ParseRequest reads a request in its ContentInfo, in DER or BER. The result
// points into message.
func ParseRequest(message []byte) (*Request, error) {
	content, err := unwrap(message, requestType)
	if err != nil {
		return nil, err
	}
	d := decoder{room: 1}
	r := ber.Open(content)
	request := &Request{Information: d.information(r)}
	request.Data = d.elements(r.EnterOptional(ber.Sequence))
	request.TransactionID = readIdentifier(r)
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("%w request: %w", errMalformed, r.Err())
	}
	return request, nil
}

// ParseResponse is ParseRequest for a response.
func ParseResponse(message []byte) (*Response, error) {
	content, err := unwrap(message, responseType)
	if err != nil {
		return nil, err
	}
	d := decoder{room: 2} // a response repeats what a request held, and adds to it
	var response Response
	r := ber.NewReader(content)
	if r.Peek(ber.Context(0)) {
		response.Notice = readNotice(r.Enter(ber.Context(0)))
	} else {
		fields := r.Enter(ber.Sequence)
		response.Information = new(d.information(fields))
		response.Notice = readNotice(fields.Enter(ber.Sequence))
		response.Data = d.elements(fields.EnterOptional(ber.Sequence))
		fields.End()
	}
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("%w response: %w", errMalformed, r.Err())
	}
	return &response, nil
}

func unwrap(message []byte, want ber.OID) ([]byte, error) {
	r := ber.Open(message)
	if kind := r.OID(); kind != want {
		r.Fail(fmt.Errorf("its content type is %s", kind))
	}
	content := r.Next(ber.Context(0)).Body
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("%w: %w; it must be a ContentInfo of type %s", errNotLTAP, r.Err(), want)
	}
	return content, nil
}

// decoder counts what one message makes the parser build.
type decoder struct {
	room          int // multiplies the limits on size
	values, depth int
}

func (d *decoder) information(outer *ber.Reader) (in Information) {
	body := outer.Next(ber.Sequence).Body
	if most := d.room * limits.LTAPMetaDataBytes; len(body) > most {
		outer.Fail(limits.Exceeded("bytes of request information", int64(most)))
	}
	r := outer.Over(body)
	if r.Peek(ber.Enumerated) {
		version := r.Int(ber.Enumerated)
		in.Experimental = version == 0
		if version != 0 && version != 1 {
			r.Fail(fmt.Errorf("version %d is neither v0 nor v1", version))
		}
	}
	policy := r.Enter(ber.Sequence)
	in.Policy = readOID(policy)
	if policy.Peek(ber.Sequence) {
		in.PolicyQualifiers = readDER(policy)
	}
	policy.End()
	if r.Peek(ber.ObjectID) {
		in.ExtendedService = readOID(r)
	} else {
		in.Service = Service(r.Int(ber.Enumerated))
	}
	in.RequestorID = readNames(r.Enter(ber.Sequence))
	in.ServiceID = readNames(r.Enter(ber.Sequence))
	in.ReturnID = readNames(r.EnterOptional(ber.Sequence))
	if r.Peek(ber.Integer) {
		in.Serial = readInteger(r)
	}
	if peekString(r, ber.OctetString) {
		in.Nonce = readString(r, ber.OctetString)
	}
	in.RequestTime = readTime(r, ber.GeneralizedTime)
	in.StartTime = readTime(r, ber.Primitive(0))
	in.NextTime = readTime(r, ber.Primitive(1))
	in.BindingInfo = d.metadata(r.EnterOptional(ber.Context(2)))
	r.End()
	return in
}

func readNotice(r *ber.Reader) Notice {
	defer r.End()
	return Notice{Status(r.Int(ber.Enumerated)), readText(r, ber.UTF8String), readTime(r, ber.GeneralizedTime), readIdentifier(r)}
}

func (d *decoder) elements(list *ber.Reader) (elements []Element) {
	for list.More() {
		if len(elements) == limits.LTAPElements {
			list.Fail(limits.Exceeded("data elements", limits.LTAPElements))
		}
		r := list.Enter(ber.Sequence)
		element := Element{Content: d.content(r), MetaData: d.metadata(r.EnterOptional(ber.Sequence))}
		if r.Peek(ber.Context(0)) {
			digest := r.Enter(ber.Context(0))
			element.Imprint = &Digest{readOID(digest), readString(digest, ber.OctetString)}
			digest.End()
		}
		r.End()
		elements = append(elements, element)
	}
	return elements
}

func (d *decoder) content(r *ber.Reader) Content {
	switch {
	case r.Peek(ber.Context(0)): // §6.2 lets the imprint stand alone
		return nil
	case r.Peek(ber.Sequence):
		return d.metadata(r.Enter(ber.Sequence))
	case peekString(r, ber.UTF8String):
		return Text(readText(r, ber.UTF8String))
	case peekString(r, ber.PrintableString):
		return Artifact(readShort(r, ber.PrintableString))
	case peekString(r, ber.IA5String):
		if reference := readIdentifier(r); reference != "" {
			return Reference(reference)
		}
		return nil
	}
	return Opaque(readString(r, ber.OctetString))
}

func (d *decoder) metadata(r *ber.Reader) (items MetaData) {
	for r.More() {
		items = append(items, d.item(r))
	}
	return items
}

func (d *decoder) item(outer *ber.Reader) (item MetaItem) {
	d.depth++
	if d.depth > limits.LTAPNesting {
		outer.Fail(errNesting)
	}
	r := outer.Enter(ber.Sequence)
	var ok bool
	if !r.Peek(ber.Sequence) {
		item.Type, ok = d.value(r).(Key)
	}
	if !ok {
		r.Fail(errors.New("the type of a metadata item is no OID, attribute or URI"))
	}
	for values := r.Enter(ber.Sequence); values.More(); {
		item.Values = append(item.Values, d.value(values))
	}
	r.End()
	d.depth--
	return item
}

func (d *decoder) value(r *ber.Reader) Value {
	d.values++
	if d.values > d.room*limits.LTAPValues {
		r.Fail(limits.Exceeded("metadata values", int64(d.room*limits.LTAPValues)))
	}
	switch {
	case r.Peek(ber.Sequence):
		return d.item(r)
	case r.Peek(ber.ObjectID):
		return readOID(r)
	case r.Peek(ber.Integer):
		return Integer{readInteger(r)}
	case peekString(r, ber.IA5String):
		return URI(readText(r, ber.IA5String))
	case peekString(r, ber.OctetString):
		return Opaque(readString(r, ber.OctetString))
	}
	return Text(readText(r, ber.UTF8String))
}

// parseMetaData reads what MetaData.encode wrote.
func parseMetaData(der []byte) (MetaData, error) {
	r := ber.Open(der)
	return (&decoder{room: 1}).metadata(r), r.Err()
}

func readNames(r *ber.Reader) (names []GeneralName) {
	for r.More() {
		names = append(names, readDER(r))
	}
	return names
}

// readDER reads a value that a response repeats, and so must be DER.
func readDER(r *ber.Reader) []byte {
	der, err := ber.ToDER(r.Any())
	r.Fail(err)
	return der
}

// readOID refuses an identifier that is too long to be written again.
func readOID(r *ber.Reader) OID {
	dotted := r.OID().String()
	_, err := ber.ParseOID(dotted)
	r.Fail(err)
	return OID(dotted)
}

func readInteger(r *ber.Reader) *big.Int {
	octets := r.BigInt()
	n := new(big.Int).SetBytes(octets)
	if len(octets) > 0 && octets[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(octets))))
	}
	return n
}

// readTime reads an optional GeneralizedTime that has the tag.
func readTime(r *ber.Reader, tag ber.Tag) time.Time {
	if !peekString(r, tag) {
		return time.Time{}
	}
	t := r.Over(ber.Encode(ber.GeneralizedTime, readString(r, tag))).Time()
	r.Fail(checkYear(t))
	return t
}

func peekString(r *ber.Reader, tag ber.Tag) bool { return r.Peek(tag) || r.Peek(tag|ber.Constructed) }

// readString reads a string in either form. Segments are OCTET STRINGs by X.690
// §8.23.6, but some encoders repeat the outer tag; §7.1 allows one level.
func readString(r *ber.Reader, tag ber.Tag) []byte {
	whole, constructed := r.Optional(tag | ber.Constructed)
	if !constructed {
		return r.Next(tag).Body
	}
	joined := make([]byte, 0, len(whole.Body))
	for segments := r.Over(whole.Body); segments.More(); {
		if segment, ok := segments.Optional(tag); ok {
			joined = append(joined, segment.Body...)
		} else {
			joined = append(joined, segments.Octets()...)
		}
	}
	return joined
}

func readText(r *ber.Reader, tag ber.Tag) string {
	text := string(readString(r, tag))
	r.Fail(checkText(tag, text))
	return text
}

func readShort(r *ber.Reader, tag ber.Tag) string {
	text := readText(r, tag)
	if len(text) > limits.LTAPTextBytes {
		r.Fail(limits.Exceeded("bytes in an identifier", limits.LTAPTextBytes))
	}
	return text
}

// readIdentifier reads an optional IA5String.
func readIdentifier(r *ber.Reader) string {
	if !peekString(r, ber.IA5String) {
		return ""
	}
	return readShort(r, ber.IA5String)
}
