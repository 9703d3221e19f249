package xmlread

import (
	"github.com/erskit/erskit/internal/table/limits"
)

// attributes reads to the end of the tag of element.
func (r *Reader) attributes(element Name) error {
	clear(r.token.Attrs) // or long values would stay reachable
	r.token.Attrs = r.token.Attrs[:0]
	for {
		spaced := r.skipSpace()
		r.need(nameLookahead)
		r.selfClosed = r.acceptByte('/')
		if err := r.checkTagLength(); err != nil {
			return err
		}
		if r.acceptByte('>') {
			return nil
		}
		if r.selfClosed || !spaced {
			return r.expected("'>' to end the tag <" + element.String())
		}
		name, err := r.qualifiedName("an attribute name or '>'")
		if err != nil {
			return err
		}
		if !r.equals() {
			return r.expected("'=' after the attribute name " + name.String())
		}
		a := Attr{Name: name}
		use := keepWhole
		switch _, isDeclaration := name.Declares(); {
		case isDeclaration:
		case r.checkOnly:
			use = discard
		case r.longTags:
			use = keepInPieces
		}
		if err := r.attributeValue(&a, use); err != nil {
			return err
		}
		if err := r.addAttribute(a); err != nil {
			return err
		}
	}
}

// checkTagLength applies the limit to what has been read since the tag's '<'.
func (r *Reader) checkTagLength() error {
	switch length := r.bytesRead() - r.tagStart - 1; {
	case length <= limits.XMLTagBytes:
		return nil
	case !r.longTags:
		return r.exceeded("bytes in one XML tag", limits.XMLTagBytes)
	case length > limits.XMLDataTagBytes:
		return r.exceeded("bytes in one XML tag", limits.XMLDataTagBytes)
	}
	r.longTagSeen = true
	return nil
}

func (r *Reader) addAttribute(a Attr) error {
	if len(r.token.Attrs) == limits.XMLAttributes {
		return r.exceeded("attributes on one XML element", limits.XMLAttributes)
	}
	r.token.Attrs = append(r.token.Attrs, a)
	return nil
}

// valueUse says what becomes of an attribute's value.
type valueUse int

const (
	keepWhole valueUse = iota
	keepInPieces
	discard
)

// pieceBytes is roughly the size of the pieces in Attr.Leading. Kept apart,
// they need no second copy of a long value.
const pieceBytes = 1 << 20

var valueStops = NewStops("\"'<&\t\n\r")

// attributeValue reads a quoted value into a, and normalises it as XML 1.0
// section 3.3.3 says for the type CDATA.
func (r *Reader) attributeValue(a *Attr, use valueUse) error {
	quote, err := r.openQuote("an attribute value")
	if err != nil {
		return err
	}
	outside := len(r.expanding)
	out := r.scratch[:0]
	for err == nil {
		ahead := r.buf[r.pos:]
		plain := ahead[:valueStops.Span(ahead)]
		r.pos += len(plain)
		if use == discard {
			out = out[:0]
			plain = nil
		}
		inEntity := len(r.expanding) > outside
		if !inEntity && r.acceptByte(quote) {
			if len(out) > 0 {
				r.scratch = append(out, plain...)
				plain = r.scratch
			}
			a.Value = string(plain)
			return nil
		}
		out = append(out, plain...)
		if len(out) >= pieceBytes {
			if use == keepInPieces {
				a.addPiece(string(out))
				out = out[:0]
			} else if len(out) > limits.XMLTagBytes {
				return r.exceeded("bytes in one XML tag", limits.XMLTagBytes)
			}
		}
		if r.rootSeen { // or this is a default value in the DOCTYPE
			if err := r.checkTagLength(); err != nil {
				return err
			}
		}
		if r.pos < len(r.buf) {
			out, err = r.valueSpecial(out)
			continue
		}
		switch {
		case inEntity:
			err = r.leaveEntity()
		case r.fill():
		default:
			return r.malformed("an attribute value has no closing quote")
		}
	}
	return err
}

// valueSpecial appends what the member of valueStops at hand stands for.
func (r *Reader) valueSpecial(out []byte) ([]byte, error) {
	stop := r.peek()
	r.pos++
	switch stop {
	case '<':
		return nil, r.malformed("'<' in an attribute value; write it as '&lt;', or add the missing quote")
	case '&':
		r.need(nameLookahead)
		return r.reference(out)
	case '\r':
		r.carriageReturn()
		return append(out, ' '), nil
	case '\t', '\n':
		return append(out, ' '), nil
	}
	return append(out, stop), nil
}

func (a *Attr) addPiece(piece string) {
	if a.Leading == nil {
		a.Leading = new([]string)
	}
	*a.Leading = append(*a.Leading, piece)
}
