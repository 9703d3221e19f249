package c14n

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// renderer writes nodes, given in document order, under several methods at once.
type renderer struct {
	targets   []target
	scope     xmlread.Scope
	marks     []int // the length of scope outside each open element
	afterRoot bool

	// Of the next start tag. The apex of a subtree also declares what it inherits.
	declared   []string
	attributes []attribute
}

type attribute struct {
	xmlread.Attr
	uri string
}

func newRenderer(outs ...Output) (*renderer, error) {
	r := &renderer{targets: make([]target, len(outs))}
	for i, out := range outs {
		if err := r.targets[i].init(out); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *renderer) declare(prefix, uri string) {
	r.scope.Bind(prefix, uri)
	r.declared = append(r.declared, prefix)
}

func (r *renderer) startElement(name xmlread.Name, attrs []xmlread.Attr) error {
	if len(r.marks) == limits.XMLDepth {
		return limits.Exceeded("nested XML elements", limits.XMLDepth)
	}
	r.marks = append(r.marks, r.scope.Len())
	for _, a := range attrs {
		if prefix, ok := a.Declares(); ok {
			if err := requireAbsolute(a.Value); err != nil {
				return err
			}
			r.declare(prefix, a.Value)
		} else {
			r.attributes = append(r.attributes, attribute{Attr: a})
		}
	}
	if _, err := r.prefixURI(name); err != nil {
		return err
	}
	if err := r.sortAttributes(); err != nil {
		return err
	}
	for i := range r.targets {
		if err := r.targets[i].startTag(name, r); err != nil {
			return err
		}
	}
	clear(r.attributes) // or long values would stay reachable
	r.declared = r.declared[:0]
	r.attributes = r.attributes[:0]
	return nil
}

// prefixURI resolves the prefix of name, if it has one. Only a tree that was not parsed can fail.
func (r *renderer) prefixURI(name xmlread.Name) (string, error) {
	if name.Prefix == "" {
		return "", nil
	}
	uri := r.scope.Lookup(name.Prefix)
	if uri == "" {
		return "", fmt.Errorf("the prefix of %s is not declared", name)
	}
	return uri, nil
}

// sortAttributes orders by namespace URI, then local name (section 2.2). Byte
// order in UTF-8 is code point order.
func (r *renderer) sortAttributes() (err error) {
	for i := range r.attributes {
		if r.attributes[i].uri, err = r.prefixURI(r.attributes[i].Name); err != nil {
			return err
		}
	}
	slices.SortFunc(r.attributes, func(a, b attribute) int {
		return cmp.Or(strings.Compare(a.uri, b.uri), strings.Compare(a.Local, b.Local))
	})
	return nil
}

func (r *renderer) endElement(name xmlread.Name) {
	for i := range r.targets {
		r.targets[i].endTag(name)
	}
	last := len(r.marks) - 1
	r.scope.Truncate(r.marks[last])
	r.marks = r.marks[:last]
	r.afterRoot = last == 0
}

func renderText[T characters](r *renderer, data T) {
	for i := range r.targets {
		t := &r.targets[i]
		putEscaped(&t.sink, data, textEscapes)
		if t.watch != nil {
			watchContent(t.watch, data, &r.scope, &t.rendered)
		}
	}
}

// aside describes a chunk of a comment or a processing instruction.
type aside struct {
	comment     bool
	target      string
	first, last bool
}

// renderAside sets a line feed between the root element and what stands outside it (section 2.3).
func renderAside[T characters](r *renderer, a aside, data T) {
	opening := "<?"
	closing := "?>"
	if a.comment {
		opening = "<!--"
		closing = "-->"
	}
	for i := range r.targets {
		t := &r.targets[i]
		if a.comment && !t.method.Comments {
			if t.notes != nil {
				t.notes.Comments = true
			}
			continue
		}
		if a.first {
			if r.afterRoot {
				t.put("\n")
			}
			t.put(opening)
			t.put(a.target)
			if !a.comment && len(data) > 0 {
				t.put(" ")
			}
		}
		putEscaped(&t.sink, data, noEscapes)
		if a.last {
			t.put(closing)
			if len(r.marks) == 0 && !r.afterRoot {
				t.put("\n")
			}
			t.flushIfFull()
		}
	}
}

// writeError returns the first failure of any output.
func (r *renderer) writeError() error {
	for i := range r.targets {
		if err := r.targets[i].err; err != nil {
			return err
		}
	}
	return nil
}

func (r *renderer) finish() error {
	for i := range r.targets {
		r.targets[i].close()
	}
	return r.writeError()
}

// requireAbsolute fails for a relative namespace URI, as section 2.1 demands.
func requireAbsolute(uri string) error {
	if uri != "" && schemeLength(uri) == 0 {
		return fmt.Errorf("%w: the namespace URI %.100q is relative, and canonical XML is not defined for those", xmlread.ErrUnsupported, uri)
	}
	return nil
}
