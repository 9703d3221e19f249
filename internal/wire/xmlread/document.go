package xmlread

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/beevik/etree"
	"golang.org/x/text/transform"
)

// Document is a tree that remembers the file it came from.
type Document struct {
	// Root is the root element. As in etree, its parent is a nameless element,
	// which also holds the comments and processing instructions around it.
	Root *etree.Element

	original  []byte
	in        input // as reading left it, with the whole text in its window
	nodes     int
	spans     []located
	indexOnce sync.Once              // most documents are never asked for a Span
	index     map[*etree.Element]int // into spans
}

type located struct {
	Span
	element *etree.Element
}

// Span locates an element by offsets into Document.Text. For an empty-element
// tag, ContentStart, ContentEnd and End are equal.
type Span struct{ Start, ContentStart, ContentEnd, End int }

// Span returns where e was read, or the zero Span if e is not from d.
func (d *Document) Span(e *etree.Element) Span {
	d.indexOnce.Do(func() {
		d.index = make(map[*etree.Element]int, len(d.spans))
		for i, s := range d.spans {
			d.index[s.element] = i
		}
	})
	if i, found := d.index[e]; found {
		return d.spans[i].Span
	}
	return Span{}
}

// Nodes counts what limits.XMLNodes does: all but text.
func (d *Document) Nodes() int { return d.nodes }

// Text returns the document in UTF-8, without a byte order mark and with line
// ends as in the file. The caller must not modify it.
func (d *Document) Text() []byte { return slices.Clip(d.in.window) }

// Insertion is text to be put at an offset of Document.Text, in place of the
// Cut bytes that follow there.
type Insertion struct {
	At   int
	Text string
	Cut  int
}

// Insert returns the original file, in its encoding and with its byte order
// mark, with the texts inserted and every other byte as it was. Texts for the
// same offset keep their order. They are not escaped or checked as XML.
func (d *Document) Insert(edits ...Insertion) ([]byte, error) {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Insertion) int { return cmp.Compare(a.At, b.At) })
	added := 0
	done := 0
	for _, edit := range edits {
		if edit.At < done || edit.Cut < 0 || !d.isBoundary(edit.At) || !d.isBoundary(edit.At+edit.Cut) {
			return nil, fmt.Errorf("offset %d is not at a character of the document, or is cut out", edit.At)
		}
		if !utf8.ValidString(edit.Text) {
			return nil, fmt.Errorf("the text to insert at offset %d is not UTF-8", edit.At)
		}
		added += len(edit.Text)
		done = edit.At + edit.Cut
	}
	out := make([]byte, 0, len(d.original)+added)
	if d.in.charset.isUTF8() {
		return d.appendEditedText(append(out, d.original[:d.in.bomLength]...), edits), nil
	}
	out, err := d.appendEditedOriginal(out, edits)
	if err != nil {
		return nil, err
	}
	// In an encoding with shift states, inserted bytes can change their neighbours' meaning.
	decoded, _, err := transform.Bytes(d.in.charset.decoder(), out[d.in.bomLength:])
	if err != nil || !bytes.Equal(decoded, d.appendEditedText(nil, edits)) {
		return nil, fmt.Errorf("%w: text cannot be inserted there in the encoding %s", ErrUnsupported, d.in.charset.name)
	}
	return out, nil
}

func (d *Document) isBoundary(offset int) bool {
	text := d.Text()
	return offset == len(text) || offset < len(text) && utf8.RuneStart(text[offset])
}

func (d *Document) appendEditedText(out []byte, sorted []Insertion) []byte {
	text := d.Text()
	done := 0
	for _, edit := range sorted {
		out = append(append(out, text[done:edit.At]...), edit.Text...)
		done = edit.At + edit.Cut
	}
	return append(out, text[done:]...)
}

func (d *Document) appendEditedOriginal(out []byte, sorted []Insertion) ([]byte, error) {
	t, err := d.in.transcript(io.NewSectionReader(bytes.NewReader(d.original), 0, int64(len(d.original))))
	if err != nil {
		return nil, err
	}
	var done int64
	for _, edit := range sorted {
		start, startErr := t.FileOffset(int64(edit.At))
		end, endErr := t.FileOffset(int64(edit.At + edit.Cut))
		encoded, encodeErr := t.Encode(edit.Text)
		if err := cmp.Or(startErr, endErr, encodeErr); err != nil {
			return nil, err
		}
		out = append(append(out, d.original[done:start]...), encoded...)
		done = end
	}
	return append(out, d.original[done:]...), nil
}
