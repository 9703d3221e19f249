package xmldsig

import (
	"fmt"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// The functions here take a nil element as an empty one, so that calls can nest.

// Is reports whether e has the name.
func Is(e *etree.Element, namespace, local string) bool {
	return e != nil && e.Tag == local && xmlread.Namespace(e) == namespace
}

// Children returns the elements that the path of names leads to from e.
func Children(e *etree.Element, namespace string, path ...string) (found []*etree.Element) {
	if e == nil {
		return nil
	}
	if len(path) == 0 {
		return []*etree.Element{e}
	}
	for _, child := range e.Child {
		if child, ok := child.(*etree.Element); ok && Is(child, namespace, path[0]) {
			found = append(found, Children(child, namespace, path[1:]...)...)
		}
	}
	return found
}

// Child returns the element that the path leads to, or nil unless there is exactly one.
func Child(e *etree.Element, namespace string, path ...string) *etree.Element {
	if found := Children(e, namespace, path...); len(found) == 1 {
		return found[0]
	}
	return nil
}

// Attribute returns the value of an attribute without a prefix, or "".
func Attribute(e *etree.Element, name string) string {
	value, _ := attribute(e, name)
	return value
}

func attribute(e *etree.Element, name string) (value string, found bool) {
	if e != nil {
		for _, a := range e.Attr {
			if a.Space == "" && a.Key == name {
				return a.Value, true
			}
		}
	}
	return "", false
}

// Text returns the text directly in e, without white space around it. A comment,
// which signatures seldom cover, does not cut it short.
func Text(e *etree.Element) string {
	if e == nil {
		return ""
	}
	var parts []string
	for _, child := range e.Child {
		if text, ok := child.(*etree.CharData); ok {
			parts = append(parts, text.Data)
		}
	}
	return strings.Trim(strings.Join(parts, ""), xmlread.Space)
}

// Binary decodes the Base64 text of e, which must not be nil.
func Binary(e *etree.Element) ([]byte, error) {
	decoded, err := b64.Decode([]byte(Text(e)))
	if err != nil || len(e.ChildElements()) > 0 {
		return nil, fmt.Errorf("<%s> does not hold Base64 text", e.FullTag())
	}
	return decoded, nil
}

// Within reports whether e is ancestor or lies below it.
func Within(e, ancestor *etree.Element) bool {
	for ; e != nil; e = e.Parent() {
		if e == ancestor {
			return true
		}
	}
	return false
}

// sequence reads the children of an element of XML Signature in the schema's order.
type sequence struct {
	parent *etree.Element
	rest   []*etree.Element
	err    error
}

func sequenceOf(e *etree.Element) *sequence { return &sequence{parent: e, rest: e.ChildElements()} }

func (s *sequence) optional(local string) (e *etree.Element) {
	if len(s.rest) > 0 && Is(s.rest[0], Namespace, local) {
		e = s.rest[0]
		s.rest = s.rest[1:]
	}
	return e
}

func (s *sequence) one(local string) *etree.Element {
	e := s.optional(local)
	if e == nil && s.err == nil {
		s.err = fmt.Errorf("%w signature: <%s> lacks %s in its place", damage.ErrMalformed, s.parent.FullTag(), local)
	}
	return e
}

func (s *sequence) many(local string) (all []*etree.Element) {
	for e := s.optional(local); e != nil; e = s.optional(local) {
		all = append(all, e)
	}
	return all
}

func (s *sequence) oneOrMore(local string) []*etree.Element {
	return append([]*etree.Element{s.one(local)}, s.many(local)...)
}

func (s *sequence) end() error {
	if s.err == nil && len(s.rest) > 0 {
		return fmt.Errorf("%w signature: <%s> does not belong there in <%s>", damage.ErrMalformed, s.rest[0].FullTag(), s.parent.FullTag())
	}
	return s.err
}
