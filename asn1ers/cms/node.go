package cms

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
)

// node is a BER value. Only those on the way to the records are opened; all
// else stays where it is, so that a container of any size takes little memory
// and no byte of it is re-encoded. Nodes are never changed: an edit makes new
// ones along its path.
type node struct {
	tag        ber.Tag
	size       int64 // of the whole value
	indefinite bool
	// padding is how many octets longer than necessary the header is. Keeping it
	// makes every edit exactly reversible.
	padding int

	// The first of these that is set holds the value.
	stream   func(io.Writer) error
	source   *io.SectionReader // all of it, as it was read
	children []*node           // its contents, if it is opened
}

func literal(value []byte) *node {
	size := int64(len(value))
	return &node{tag: ber.Tag(value[0]), size: size, source: io.NewSectionReader(bytes.NewReader(value), 0, size)}
}

func constructed(tag ber.Tag, children ...*node) *node { return (&node{tag: tag}).with(children...) }

// with returns n with other contents, in the same form of length.
func (n *node) with(children ...*node) *node {
	changed := &node{tag: n.tag, indefinite: n.indefinite, padding: n.padding, children: children}
	changed.size = changed.length() + int64(len(changed.header()))
	if n.indefinite {
		changed.size += 2
	}
	return changed
}

// replacing returns n with its child at index replaced by the others.
func (n *node) replacing(index int, others ...*node) *node {
	return n.with(slices.Concat(n.children[:index], others, n.children[index+1:])...)
}

func (n *node) appending(child *node) *node { return n.with(append(slices.Clip(n.children), child)...) }

func (n *node) last() *node { return n.children[len(n.children)-1] }

func (n *node) length() (length int64) {
	for _, child := range n.children {
		length += child.size
	}
	return length
}

func (n *node) header() []byte {
	if n.indefinite {
		return []byte{byte(n.tag), 0x80}
	}
	shortest := ber.AppendHeader(nil, n.tag, n.length())
	if n.padding == 0 {
		return shortest
	}
	header := make([]byte, len(shortest)+n.padding)
	header[0] = byte(n.tag)
	header[1] = 0x80 | byte(len(header)-2)
	for i, rest := len(header)-1, n.length(); rest > 0; i, rest = i-1, rest>>8 {
		header[i] = byte(rest)
	}
	return header
}

func (n *node) write(w io.Writer) error {
	switch {
	case n.stream != nil:
		return n.stream(w)
	case n.source != nil:
		return copyAll(w, io.NewSectionReader(n.source, 0, n.size))
	}
	_, err := w.Write(n.header())
	for rest := n.children; len(rest) > 0 && err == nil; {
		run, count := adjoining(rest)
		if count == 0 {
			err = rest[0].write(w)
			count = 1
		} else {
			err = copyAll(w, run)
		}
		rest = rest[count:]
	}
	if err == nil && n.indefinite {
		_, err = w.Write([]byte{0, 0})
	}
	return err
}

// adjoining returns the first nodes as one piece, as far as they still lie side
// by side in their source. Thousands of signers so take one reading.
func adjoining(nodes []*node) (run *io.SectionReader, count int) {
	if nodes[0].source == nil {
		return nil, 0
	}
	source, start, _ := nodes[0].source.Outer()
	end := start
	for ; count < len(nodes) && nodes[count].source != nil; count++ {
		own, offset, size := nodes[count].source.Outer()
		if own != source || offset != end {
			break
		}
		end += size
	}
	return io.NewSectionReader(source, start, end-start), count
}

func copyAll(w io.Writer, source *io.SectionReader) error {
	_, err := io.CopyN(w, source, source.Size())
	return err
}

func (n *node) writeBuffered(w io.Writer) error {
	out := bufio.NewWriterSize(struct{ io.Writer }{w}, 64<<10)
	return errors.Join(n.write(out), out.Flush())
}

// bytes returns the value, which the caller knows to be small.
func (n *node) bytes() ([]byte, error) {
	out := bytes.NewBuffer(make([]byte, 0, n.size+bytes.MinRead))
	err := n.write(out)
	return out.Bytes(), err
}
