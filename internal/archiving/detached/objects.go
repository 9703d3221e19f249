package detached

import (
	"cmp"
	"context"
	"errors"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// Objects is for a record that was refused with its Data. If that is a XAIP which
// the record protects, it returns the objects in it, and a function to call when
// they have been read. Otherwise it returns the refusal, or that of the package.
func (p Pair) Objects(ctx context.Context, v *verify.Verifier, refusal error) (_ []*ers.Object, done func(), err error) {
	done = func() {}
	if !errors.As(refusal, new(*verify.RefusedError)) {
		return nil, done, refusal
	}
	file, err := p.Open()
	if file == nil {
		return nil, done, cmp.Or(err, refusal)
	}
	done = func() { _ = file.Close() } // it was only read
	if _, err := v.CheckContainer(ctx, file); err != nil {
		return nil, done, err
	}
	places := file.Contents().Records
	data, err := renewal.DataIn(places[len(places)-1])
	return data, done, err
}
