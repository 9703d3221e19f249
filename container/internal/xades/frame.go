package xades

import (
	"bytes"
	"io"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// frame returns the file without its records.
func (f *file) frame() []*ers.Object {
	return []*ers.Object{ers.Open("the signed document", func() (io.ReadCloser, error) {
		var cuts []xmlread.Insertion
		for _, p := range f.places {
			span := f.text.Span(p.element)
			cuts = append(cuts, xmlread.Insertion{At: span.Start, Cut: span.End - span.Start})
		}
		rest, err := f.text.Insert(cuts...)
		return io.NopCloser(bytes.NewReader(rest)), err
	})}
}
