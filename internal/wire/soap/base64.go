package soap

import (
	"cmp"
	"encoding/base64"
	"io"
	"sync"

	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Decoded returns a reader of what the element's text means as Base64.
func (e *Element) Decoded() io.Reader {
	return &decodedText{element: io.NewSectionReader(e.reader.text, e.start, e.endsAt-e.start)}
}

type decodedText struct {
	element *io.SectionReader
	tokens  *xmlread.Reader
	decoder b64.Decoder
	waiting []byte
	started bool
}

func (d *decodedText) Read(p []byte) (int, error) {
	if d.tokens == nil {
		d.tokens = xmlread.NewElementReader(d.element)
	}
	for len(d.waiting) == 0 {
		token, err := d.tokens.Next()
		switch {
		case err != nil:
			return 0, cmp.Or(d.decoder.Err(), err)
		case token.Kind == xmlread.StartElement && d.started:
			return 0, b64.ErrMalformed
		case token.Kind == xmlread.Text:
			d.waiting = b64.Append(&d.decoder, nil, token.Data)
		}
		d.started = true
	}
	n := copy(p, d.waiting)
	d.waiting = d.waiting[n:]
	return n, nil
}

// base64View is content as XOP §3.2 restores it: in Base64 without white space.
type base64View struct{ content *io.SectionReader }

func asBase64(content *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(base64View{content}, 0, (content.Size()+2)/3*4)
}

// chunk is some content and its text.
type chunk struct {
	raw  [48 << 10]byte
	text [64 << 10]byte
}

var chunks = sync.Pool{New: func() any { return new(chunk) }}

// ReadAt is only asked for bytes that are there.
func (v base64View) ReadAt(p []byte, offset int64) (n int, err error) {
	c := chunks.Get().(*chunk)
	defer chunks.Put(c)
	for n < len(p) {
		at := offset + int64(n)
		from := at / 4 * 3
		groups := int64(len(p)-n)/4 + 2 // the first and the last may be cut
		raw := c.raw[:min(int64(len(c.raw)), groups*3, v.content.Size()-from)]
		if got, err := v.content.ReadAt(raw, from); got < len(raw) {
			return n, err
		}
		n += copy(p[n:], base64.StdEncoding.AppendEncode(c.text[:0], raw)[at%4:])
	}
	return n, nil
}
