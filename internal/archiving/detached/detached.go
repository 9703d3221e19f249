// Package detached pairs a record with the XAIP that it travels apart from. Such
// a record covers the objects in the package, and not the package's file.
package detached

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/verify"
)

// Pair is a record with its data, of which the first may be a XAIP.
type Pair struct {
	Record *ers.Record
	// Path is the record's file, if it has one. Its wrapper may name the version.
	Path string
	Data []*ers.Object
	// Dir holds the package's outside files, if they are not beside it.
	Dir string

	content []byte // stands for the file at Path
}

// Open returns the package with the record in it. It returns nil if the data is
// no XAIP, or is one that the record covers as any other file.
func (p Pair) Open() (*container.File, error) {
	if len(p.Data) == 0 || p.Data[0].Path() == "" {
		return nil, nil
	}
	for _, chain := range p.Record.Chains {
		p.Data[0].Expect(chain.Form())
	}
	if p.coversFile() {
		return nil, nil
	}
	options := container.Options{Record: p.Record.Bytes(), Data: p.Data[1:], Dir: p.Dir}
	if p.content == nil {
		p.content = readRegular(p.Path)
	}
	if p.content != nil {
		options.Record = p.content
	}
	file, err := container.Open(p.Data[0].Path(), options)
	if errors.Is(err, container.ErrNotContainer) || errors.As(err, new(*xmlread.SyntaxError)) {
		return nil, nil
	}
	return file, err
}

func (p Pair) coversFile() bool {
	form := p.Record.Chains[0].Form()
	return slices.ContainsFunc([]ers.Form{form, form.Plain()}, func(form ers.Form) bool {
		digest, err := p.Data[0].Digest(form)
		return err == nil && slices.ContainsFunc(p.Record.Initial().Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) })
	})
}

// Verify judges the record, with the package if it has one.
func (p Pair) Verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	file, err := p.Open()
	switch {
	case err != nil:
		return nil, err
	case file == nil:
		return v.Verify(ctx, p.Record, p.Data...)
	}
	defer file.Close() //nolint:errcheck // only read
	return v.VerifyContainer(ctx, file)
}
