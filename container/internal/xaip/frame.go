package xaip

import (
	"cmp"
	"io"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
)

// frame returns the file without its records. A credential that holds nothing else
// goes with its record, since a conversion adds one.
func (o *opened) frame() []*ers.Object {
	return []*ers.Object{ers.Open("the package", func() (io.ReadCloser, error) {
		var cuts []model.Patch
		for _, n := range o.wrappers() {
			if n.parent.lone() == n {
				n = n.parent
			}
			start, startErr := o.text.FileOffset(n.start)
			end, endErr := o.text.FileOffset(n.end)
			if err := cmp.Or(startErr, endErr); err != nil {
				return nil, err
			}
			cuts = append(cuts, model.Patch{Start: start, End: end})
		}
		rest, err := o.source.Patched(cuts...)
		return io.NopCloser(rest.Reader()), err
	})}
}
