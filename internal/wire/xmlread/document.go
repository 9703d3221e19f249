package xmlread

import (
	"bytes"
	"cmp"
	"fmt"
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
	charset   charset
	bomLength int
	text      []byte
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

// Text returns the document in UTF-8, without a byte order mark and with line
// ends as in the file. The caller must not modify it.
func (d *Document) Text() []byte { return slices.Clip(d.text) }

// Insertion is text to be put at an offset of Document.Text.
type Insertion struct {
	At   int
	Text string
}

// Insert returns the original file, in its encoding and with its byte order
// mark, with the texts inserted and every other byte as it was. Texts for the
// same offset keep their order. They are not escaped or checked as XML.
func (d *Document) Insert(edits ...Insertion) ([]byte, error) {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Insertion) int { return cmp.Compare(a.At, b.At) })
	added := 0
	for _, edit := range edits {
		if edit.At < 0 || edit.At > len(d.text) || edit.At < len(d.text) && !utf8.RuneStart(d.text[edit.At]) {
			return nil, fmt.Errorf("offset %d is not at a character of the document", edit.At)
		}
		if !utf8.ValidString(edit.Text) {
			return nil, fmt.Errorf("the text to insert at offset %d is not UTF-8", edit.At)
		}
		added += len(edit.Text)
	}
	out := append(make([]byte, 0, len(d.original)+added), d.original[:d.bomLength]...)
	if d.charset.isUTF8() {
		return d.appendEditedText(out, edits), nil
	}
	out, err := d.appendEditedOriginal(out, edits)
	if err != nil {
		return nil, err
	}
	// In an encoding with shift states, inserted bytes can change their neighbours' meaning.
	decoded, _, err := transform.Bytes(d.charset.decoder(), out[d.bomLength:])
	if err != nil || !bytes.Equal(decoded, d.appendEditedText(nil, edits)) {
		return nil, fmt.Errorf("%w: text cannot be inserted there in the encoding %s", ErrUnsupported, d.charset.name)
	}
	return out, nil
}

func (d *Document) appendEditedText(out []byte, sorted []Insertion) []byte {
	at := 0
	for _, edit := range sorted {
		out = append(append(out, d.text[at:edit.At]...), edit.Text...)
		at = edit.At
	}
	return append(out, d.text[at:]...)
}

// appendEditedOriginal finds each offset in the original by decoding exactly that much.
func (d *Document) appendEditedOriginal(out []byte, sorted []Insertion) ([]byte, error) {
	decoder, discard := d.charset.decoder(), make([]byte, firstBufferBytes)
	rest, at := d.original[d.bomLength:], 0
	for _, edit := range sorted {
		for at < edit.At {
			written, read, err := decoder.Transform(discard[:min(len(discard), edit.At-at)], rest, true)
			if written == 0 || err != nil && err != transform.ErrShortDst {
				return nil, fmt.Errorf("%w: offset %d has no place in the encoding %s", ErrUnsupported, edit.At, d.charset.name)
			}
			out, rest, at = append(out, rest[:read]...), rest[read:], at+written
		}
		encoded, _, err := transform.String(d.charset.encoder(), edit.Text)
		if err != nil {
			return nil, fmt.Errorf("%w: the text to insert has a character that %s lacks", ErrUnsupported, d.charset.name)
		}
		out = append(out, encoded...)
	}
	return append(out, rest...), nil
}
