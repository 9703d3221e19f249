package xmlread

import (
	"bytes"
	"io"
	"sync"

	"github.com/erskit/erskit/internal/table/limits"
)

// Input up to this size has too few nodes to pass limits.XMLNodes, and a tree
// that is cheap to throw away. Anything larger is checked before it is built.
const smallDocumentBytes = 512 << 10

// parsers keep the names that they have seen, which recur in the next document.
var parsers = sync.Pool{New: func() any { return new(Reader) }}

// Recycle lets a later Reader have the memory of r, which must not be used again.
func (r *Reader) Recycle() {
	*r = Reader{recentNames: r.recentNames, open: r.open[:0]}
	parsers.Put(r)
}

// Parse reads a whole document into a tree, with adjacent text and CDATA as one
// node. It refuses any DOCTYPE with ErrDoctype. The Document refers to data,
// which must not change afterwards.
func Parse(data []byte) (*Document, error) {
	return ParseScreened(data, func(_, _ string) error { return nil })
}

// ParseScreened is Parse, but first shows each element of a large document to
// screen, which can so refuse it before the tree takes its memory.
func ParseScreened(data []byte, screen func(namespace, local string) error) (*Document, error) {
	if len(data) > smallDocumentBytes {
		if err := precheck(data, screen); err != nil {
			return nil, err
		}
	}
	r := parsers.Get().(*Reader)
	defer r.Recycle()
	r.in = input{window: data, srcErr: io.EOF}
	b := newBuilder(data)
	for {
		token, err := r.Next()
		if err == io.EOF {
			return b.finish(r.in), nil
		}
		if err != nil {
			return nil, err
		}
		b.add(token, r)
	}
}

// precheck finds every reason to refuse data, in constant memory.
func precheck(data []byte, screen func(namespace, local string) error) error {
	r := &Reader{in: input{src: bytes.NewReader(data)}, checkOnly: true}
	for nodes := 0; nodes <= limits.XMLNodes; {
		token, err := r.Next()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case token.Kind == StartElement:
			nodes += 1 + len(token.Attrs)
			if err := screen(r.scope.Lookup(token.Name.Prefix), token.Name.Local); err != nil {
				return r.located(err)
			}
		case (token.Kind == Comment || token.Kind == ProcInst) && token.Last:
			nodes++
		}
	}
	return r.exceeded("XML nodes", limits.XMLNodes)
}
