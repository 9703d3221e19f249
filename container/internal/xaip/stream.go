package xaip

import (
	"fmt"
	"io"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// stream is the bytes that an element's tokens turn into.
type stream struct {
	name   string
	tokens *xmlread.Reader
	take   func(*xmlread.Token) error // appends to out
	out    []byte
	given  int // of out
}

func (s *stream) Write(p []byte) (int, error) {
	s.out = append(s.out, p...)
	return len(p), nil
}

func (s *stream) Read(p []byte) (int, error) {
	for s.given == len(s.out) {
		s.out = s.out[:0]
		s.given = 0
		token, err := s.tokens.Next()
		if err == io.EOF {
			return 0, err
		}
		if err == nil {
			err = s.take(token)
		}
		if err != nil {
			return 0, fmt.Errorf("%s: %w", s.name, err)
		}
	}
	n := copy(p, s.out[s.given:])
	s.given += n
	return n, nil
}

func (s *stream) Close() error {
	s.tokens.Recycle()
	s.tokens = nil
	return nil
}

// opener opens the bytes of an object.
type opener func() (io.ReadCloser, error)

// named returns the object, which annex F hashes alike in both syntaxes.
func (open opener) named(name string) *ers.Object { return ers.Open(name, open).Plain() }

func (p *Package) section(start, end int64) *io.SectionReader {
	return io.NewSectionReader(p.text, start, end-start)
}

func (p *Package) stream(n *node) *stream {
	tokens := xmlread.NewElementReader(p.section(n.start, n.end))
	tokens.AllowLongTags()
	return &stream{name: p.source.Name + ": " + n.owner().label(), tokens: tokens}
}

// owner returns n or its nearest ancestor with an ID, and else n.
func (n *node) owner() *node {
	for a := n; a != nil; a = a.parent {
		if a.id != "" {
			return a
		}
	}
	return n
}

// characters opens the text within n, decoded from Base64 if decode.
func (p *Package) characters(n *node, decode bool) opener {
	return func() (io.ReadCloser, error) {
		s := p.stream(n)
		decoder := b64.Decoder{}
		s.take = func(t *xmlread.Token) error {
			switch {
			case t.Kind == xmlread.Text && decode:
				s.out = b64.Append(&decoder, s.out, t.Data)
			case t.Kind == xmlread.Text:
				s.out = append(s.out, t.Data...)
			case t.Kind == xmlread.EndElement:
				return decoder.Err()
			}
			return nil
		}
		return s, nil
	}
}

// canonical opens the canonical form that n has in its place, after the style
// has been applied unless that is nil.
func (p *Package) canonical(n *node, m c14n.Method, style *style) opener {
	return p.canonicalIn(p.namespace, n, m, style)
}

// canonicalIn is canonical for the package as it would be in a namespace of XAIP.
func (p *Package) canonicalIn(namespace string, n *node, m c14n.Method, style *style) opener {
	return func() (io.ReadCloser, error) {
		s := p.stream(n)
		inherited := p.relabelled(n.inherited(), namespace)
		w, err := m.NewElementWriter(s, inherited)
		s.take = w.Token
		if style != nil {
			s.take = newReserialiser(*style, inherited, w).take
		}
		if namespace != p.namespace {
			take := s.take
			s.take = func(t *xmlread.Token) error {
				changed := *t
				changed.Attrs = p.relabelled(t.Attrs, namespace)
				return take(&changed)
			}
		}
		return s, err
	}
}
