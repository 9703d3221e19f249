package xmlread

import (
	"github.com/erskit/erskit/internal/table/limits"
)

type openElement struct {
	name     Name
	bindings int // in scope before it
}

// startTag reads a start tag or an empty-element tag after its '<'.
func (r *Reader) startTag() error {
	if err := r.bufferMarkup(&tagStops); err != nil {
		return err
	}
	name, err := r.qualifiedName("an element name (a literal '<' is written '&lt;')")
	switch {
	case err != nil:
		return err
	case r.rootSeen && len(r.open) == 0:
		return r.malformed("a second root element, <" + name.String() + ">")
	case len(r.open) == limits.XMLDepth:
		return r.exceeded("nested XML elements", limits.XMLDepth)
	}
	if err := r.attributes(name); err != nil {
		return err
	}
	if r.dtd != nil {
		if err := r.applyAttributeList(name); err != nil {
			return err
		}
	}
	r.rootSeen = true
	r.open = append(r.open, openElement{name, r.scope.Len()})
	r.token.Kind, r.token.Name = StartElement, name
	return r.checkNamespaces()
}

// attributes reads to the end of the tag of element.
func (r *Reader) attributes(element Name) error {
	clear(r.token.Attrs) // or long values would stay reachable
	r.token.Attrs = r.token.Attrs[:0]
	for {
		spaced := r.skipSpace()
		r.selfClosed = r.acceptByte('/')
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
		_, isDeclaration := name.Declares()
		value, err := r.attributeValue(isDeclaration || !r.checkOnly)
		if err != nil {
			return err
		}
		if err := r.addAttribute(Attr{name, value}); err != nil {
			return err
		}
	}
}

func (r *Reader) addAttribute(a Attr) error {
	if len(r.token.Attrs) == limits.XMLAttributes {
		return r.exceeded("attributes on one XML element", limits.XMLAttributes)
	}
	r.token.Attrs = append(r.token.Attrs, a)
	return nil
}

var valueStops = setOf("\"'<&\t\n\r")

// attributeValue reads a buffered, quoted value and normalises it as XML 1.0
// section 3.3.3 says for the type CDATA. Unless keep, it only checks it.
func (r *Reader) attributeValue(keep bool) (string, error) {
	quote, err := r.openQuote("an attribute value")
	if err != nil {
		return "", err
	}
	outside := len(r.expanding)
	out := r.scratch[:0]
	for err == nil {
		ahead := r.buf[r.pos:]
		plain := ahead[:valueStops.span(ahead)]
		r.pos += len(plain)
		if !keep {
			out, plain = out[:0], nil
		}
		inEntity := len(r.expanding) > outside
		if !inEntity && r.acceptByte(quote) {
			if len(out) == 0 {
				return string(plain), nil
			}
			r.scratch = append(out, plain...)
			return string(r.scratch), nil
		}
		if len(plain) > 0 {
			out = append(out, plain...)
		}
		stop := r.peek()
		if stop == 0 {
			if !inEntity {
				return "", r.malformed("an attribute value has no closing quote")
			}
			err = r.leaveEntity()
			continue
		}
		r.pos++
		switch stop {
		case '<':
			err = r.malformed("'<' in an attribute value; write it as '&lt;', or add the missing quote")
		case '&':
			out, err = r.reference(out)
		case '\r':
			r.carriageReturn()
			out = append(out, ' ')
		case '\t', '\n':
			out = append(out, ' ')
		default:
			out = append(out, stop)
		}
	}
	return "", err
}

// endTag reads an end tag after its "</".
func (r *Reader) endTag() error {
	r.need(nameLookahead)
	name, err := r.qualifiedName("an element name after '</'")
	if err != nil {
		return err
	}
	depth := len(r.open)
	if n := len(r.expanding); depth == 0 || n > 0 && depth == r.expanding[n-1].depth {
		return r.malformed("</" + name.String() + "> has no start tag")
	}
	if open := r.open[depth-1].name; open != name {
		return r.malformed("<" + open.String() + "> is closed by </" + name.String() + ">")
	}
	r.closeElement()
	return r.closeMarkup()
}

func (r *Reader) closeElement() {
	last := len(r.open) - 1
	r.token.Kind, r.token.Name = EndElement, r.open[last].name
	r.scope.Truncate(r.open[last].bindings)
	r.open = r.open[:last]
}
