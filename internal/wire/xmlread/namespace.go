package xmlread

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
)

const (
	xmlNamespace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsNamespace = "http://www.w3.org/2000/xmlns/"
)

// Declares returns the prefix that an attribute of this name declares, which is
// empty for the default namespace.
func (n Name) Declares() (prefix string, ok bool) {
	if n.Prefix == "xmlns" {
		return n.Local, true
	}
	return "", n.Prefix == "" && n.Local == "xmlns"
}

// Inheritable reports whether an attribute of this name can reach the canonical
// form of a descendant: a namespace declaration, or any xml:* attribute. That
// includes xml:id, which Canonical XML 1.0 hands down and 1.1 does not (§2.4 of
// each). An element that is taken out of its document must keep all of these,
// and the method then picks among them.
func (n Name) Inheritable() bool {
	_, declares := n.Declares()
	return declares || n.Prefix == "xml"
}

// Namespace returns the namespace URI of e, or "" if it is in none.
func Namespace(e *etree.Element) string {
	if e != nil && e.Space == "xml" {
		return xmlNamespace
	}
	for holder := e; holder != nil; holder = holder.Parent() {
		for i := range holder.Attr {
			a := &holder.Attr[i]
			if prefix, ok := (Name{a.Space, a.Key}).Declares(); ok && prefix == e.Space {
				return a.Value
			}
		}
	}
	return ""
}

// Scope is a stack of namespace bindings with look-up in constant time. The
// zero value binds only the prefix xml.
type Scope struct {
	defaultURI string
	prefixed   map[string]string
	shadowed   []binding
}

type binding struct{ prefix, uri string }

// Lookup returns the URI of prefix, or "" if it is unbound.
func (s *Scope) Lookup(prefix string) string {
	switch prefix {
	case "":
		return s.defaultURI
	case "xml":
		return xmlNamespace
	}
	return s.prefixed[prefix]
}

// Bind pushes a binding.
func (s *Scope) Bind(prefix, uri string) {
	s.shadowed = append(s.shadowed, binding{prefix, s.Lookup(prefix)})
	s.set(prefix, uri)
}

// Len is the number of bindings on the stack.
func (s *Scope) Len() int { return len(s.shadowed) }

// Truncate undoes all but the first n bindings.
func (s *Scope) Truncate(n int) {
	for _, b := range slices.Backward(s.shadowed[n:]) {
		s.set(b.prefix, b.uri)
	}
	s.shadowed = s.shadowed[:n]
}

func (s *Scope) set(prefix, uri string) {
	switch {
	case prefix == "":
		s.defaultURI = uri
	case uri == "":
		delete(s.prefixed, prefix)
	case s.prefixed == nil:
		s.prefixed = map[string]string{prefix: uri}
	default:
		s.prefixed[prefix] = uri
	}
}

// checkNamespaces binds what the current start tag declares and checks its names.
func (r *Reader) checkNamespaces() error {
	for _, a := range r.token.Attrs {
		if prefix, ok := a.Declares(); ok {
			if err := r.bind(prefix, a.Value); err != nil {
				return err
			}
		}
	}
	if name := r.token.Name; name.Prefix != "" && r.scope.Lookup(name.Prefix) == "" {
		return r.unbound(name)
	}
	return r.checkAttributeNames()
}

// bind enforces section 3 of Namespaces in XML 1.0.
func (r *Reader) bind(prefix, uri string) error {
	switch {
	case prefix == "xmlns" || uri == xmlnsNamespace:
		return r.malformed("the prefix xmlns and its namespace must not be declared")
	case (prefix == "xml") != (uri == xmlNamespace):
		return r.malformed("the prefix xml and " + xmlNamespace + " may be bound only to each other")
	case prefix != "" && uri == "":
		return r.malformed("xmlns:" + prefix + " is empty; XML 1.0 cannot undeclare a prefix")
	case len(uri) > limits.XMLNameBytes:
		return r.exceeded("bytes in a namespace URI", limits.XMLNameBytes)
	case r.scope.Len() == limits.XMLNamespaces:
		return r.exceeded("namespace declarations in scope", limits.XMLNamespaces)
	}
	r.scope.Bind(prefix, uri)
	return nil
}

func (r *Reader) unbound(name Name) error {
	return r.malformed("the prefix of " + name.String() + " is not declared; xmlns:" + name.Prefix + " is missing")
}

type expandedName struct{ local, uri string }

// checkAttributeNames requires bound prefixes and distinct expanded names.
func (r *Reader) checkAttributeNames() error {
	var few [8]expandedName
	var many map[expandedName]bool
	if n := len(r.token.Attrs); n > len(few) {
		many = make(map[expandedName]bool, n)
	}
	for i, a := range r.token.Attrs {
		name := expandedName{local: a.Local}
		if a.Prefix == "xmlns" {
			name.uri = xmlnsNamespace
		} else if a.Prefix != "" {
			if name.uri = r.scope.Lookup(a.Prefix); name.uri == "" {
				return r.unbound(a.Name)
			}
		}
		var repeated bool
		if many != nil {
			repeated = many[name]
			many[name] = true
		} else {
			repeated = slices.Contains(few[:i], name)
			few[i] = name
		}
		if repeated {
			return r.malformed("<" + r.token.Name.String() + "> has the attribute " + a.String() + " twice, by name or by namespace")
		}
	}
	return nil
}
