package xmlread

import (
	"fmt"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/limits"
)

// entity is a general or parameter entity of the internal subset.
type entity struct {
	name     string
	text     []byte
	external bool
	unparsed bool
	active   bool // being expanded
}

// expansion holds where to go on after an entity's text.
type expansion struct {
	entity *entity
	buf    []byte
	pos    int
	depth  int // of open elements at the reference
}

// reference reads a buffered reference after its '&'. It appends a character to
// out, or makes the text of an entity the next thing to be read.
func (r *Reader) reference(out []byte) ([]byte, error) {
	if r.acceptByte('#') {
		return r.charReference(out)
	}
	name, err := r.referenceName()
	if err != nil {
		return nil, err
	}
	switch string(name) {
	case "lt":
		return append(out, '<'), nil
	case "gt":
		return append(out, '>'), nil
	case "amp":
		return append(out, '&'), nil
	case "apos":
		return append(out, '\''), nil
	case "quot":
		return append(out, '"'), nil
	}
	var declared *entity
	if r.dtd != nil {
		declared = r.dtd.general[string(name)]
	}
	return out, r.enterEntity(declared, name)
}

func (r *Reader) referenceName() ([]byte, error) {
	name, err := r.name("an entity name (a literal '&' is written '&amp;')")
	if err != nil {
		return nil, err
	}
	if !r.acceptByte(';') {
		return nil, r.expected("';' after the entity name " + string(name) + " (a literal '&' is written '&amp;')")
	}
	return name, nil
}

// charReference reads production 66 after its "&#".
func (r *Reader) charReference(out []byte) ([]byte, error) {
	base := rune(10)
	if r.acceptByte('x') {
		base = 16
	}
	var c rune
	start := r.pos
	for digit := digitValue(r.peek()); digit < base; digit = digitValue(r.peek()) {
		c = min(c*base+digit, utf8.MaxRune+1)
		r.pos++
		if r.pos-start > limits.XMLNameBytes {
			return nil, r.exceeded("digits in a character reference", limits.XMLNameBytes)
		}
	}
	switch {
	case r.pos == start:
		return nil, r.expected("a number in the character reference")
	case !r.acceptByte(';'):
		return nil, r.expected("';' to end the character reference")
	case c > utf8.MaxRune:
		return nil, r.malformed("a character reference beyond U+10FFFF")
	case !isChar(c):
		return nil, r.malformed(fmt.Sprintf("character %U is not allowed in XML, even as a reference", c))
	}
	return utf8.AppendRune(out, c), nil
}

// digitValue returns 16 for what is not a hexadecimal digit.
func digitValue(c byte) rune {
	switch lower := c | 0x20; {
	case '0' <= c && c <= '9':
		return rune(c - '0')
	case 'a' <= lower && lower <= 'f':
		return rune(lower-'a') + 10
	}
	return 16
}

// enterEntity switches to the text of e, which is nil if name is undeclared.
func (r *Reader) enterEntity(e *entity, name []byte) error {
	switch {
	case e == nil && r.dtd != nil && r.dtd.hasExternalSubset:
		return r.unsupported("entity " + string(name) + " may be declared in the external DTD, which is never loaded")
	case e == nil:
		return r.malformed("entity " + string(name) + " is not declared")
	case e.unparsed:
		return r.malformed("a reference to the unparsed entity " + e.name)
	case e.external:
		return r.unsupported("entity " + e.name + " is external, and those are never loaded")
	case e.active:
		return r.malformed("entity " + e.name + " refers to itself")
	case len(r.expanding) == limits.XMLDepth:
		return r.exceeded("nested XML entities", limits.XMLDepth)
	}
	r.dtd.expandedBytes += len(e.text)
	if r.dtd.expandedBytes > limits.XMLEntityBytes {
		return r.exceeded("bytes of expanded XML entities", limits.XMLEntityBytes)
	}
	e.active = true
	r.expanding = append(r.expanding, expansion{e, r.buf, r.pos, len(r.open)})
	r.buf = e.text
	r.pos = 0
	return nil
}

func (r *Reader) leaveEntity() error {
	last := len(r.expanding) - 1
	outer := r.expanding[last]
	if len(r.open) > outer.depth {
		return r.malformed("<" + r.open[len(r.open)-1].name.String() + "> is not closed")
	}
	outer.entity.active = false
	r.buf = outer.buf
	r.pos = outer.pos
	r.expanding = r.expanding[:last]
	return nil
}

// documentPos is the position in the window of the input, also during an expansion.
func (r *Reader) documentPos() int {
	if len(r.expanding) > 0 {
		return r.expanding[0].pos
	}
	return r.pos
}

func (r *Reader) bytesRead() int64 { return r.in.dropped + int64(r.documentPos()) }
