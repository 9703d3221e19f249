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
	r.need(nameLookahead)
	name, err := r.qualifiedName("an element name (a literal '<' is written '&lt;')")
	switch {
	case err != nil:
		return err
	case r.rootSeen && len(r.open) == 0:
		return r.malformed("a second root element, <" + name.String() + ">")
	case len(r.open) == limits.XMLDepth:
		return r.exceeded("nested XML elements", limits.XMLDepth)
	}
	r.rootSeen = true
	if err := r.attributes(name); err != nil {
		return err
	}
	if r.dtd != nil {
		if err := r.applyAttributeList(name); err != nil {
			return err
		}
	}
	r.open = append(r.open, openElement{name, r.scope.Len()})
	r.token.Kind = StartElement
	r.token.Name = name
	if r.fragment {
		return nil
	}
	return r.checkNamespaces()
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
	r.token.Kind = EndElement
	r.token.Name = r.open[last].name
	r.scope.Truncate(r.open[last].bindings)
	r.open = r.open[:last]
}
