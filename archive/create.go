package archive

import (
	"cmp"
	"context"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/verify"
)

// CreateOptions configures creation. Only TSA is needed.
type CreateOptions struct {
	TSA  ers.Stamper
	Hash ers.Hash // SHA-256 if empty
	// Syntaxes are those to write; ASN.1 if empty.
	Syntaxes []ers.Syntax
	// Validation is certificates and revocation data to store with the token.
	Validation []ers.Attribute
	// Canonicalization is the method that XML records name. If it is zero, see ers.Form.Create.
	Canonicalization ers.Canonicalization
	// Force replaces existing files, and keeps those that are evidence under
	// .erskit/superseded: in Root if that is set, and otherwise beside each.
	Force bool
	Root  string
	// Blind keeps each record of CreateFiles free of the other entries' digests.
	Blind bool
	// Verifier checks each result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

func (o *CreateOptions) fill() (codecs []ers.Codec, err error) {
	o.Hash = cmp.Or(o.Hash, ers.SHA256)
	o.Verifier = cmp.Or(o.Verifier, verify.Integrity())
	if len(o.Syntaxes) == 0 {
		o.Syntaxes = []ers.Syntax{ers.ASN1}
	}
	for _, syntax := range o.Syntaxes {
		codec, err := anyers.Codec(syntax)
		if err != nil {
			return nil, err
		}
		codecs = append(codecs, codec)
	}
	return codecs, nil
}

func (o *CreateOptions) form() ers.Form {
	return ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization}
}

func (o *CreateOptions) finish(ctx context.Context, stamped *ers.Batch, draft *ers.Draft, data []*ers.Object) (*convert.Result, error) {
	record, err := stamped.Finish(draft)
	if err == nil && len(o.Validation) > 0 {
		record, err = record.WithValidation(o.Validation)
	}
	if err != nil {
		return nil, err
	}
	return checked(ctx, o.Verifier, record, Created, data)
}

// Create returns a record, in the first of the syntaxes, of one data object or
// of several as a group.
func Create(ctx context.Context, data []*ers.Object, options CreateOptions) (*convert.Result, error) {
	codecs, err := options.fill()
	if err != nil {
		return nil, err
	}
	draft, err := options.form().Create(codecs[0], data...)
	if err != nil {
		return nil, err
	}
	stamped, err := batch.Stamp(ctx, options.TSA, draft)
	if err != nil {
		return nil, err
	}
	return options.finish(ctx, stamped, draft, data)
}
