package archive

import (
	"cmp"
	"context"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/work/parallel"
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
	Force      bool // replace existing records
	// Blind keeps each record of CreateFiles free of the other entries' digests.
	Blind bool
	// Verifier checks each result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

func (o *CreateOptions) fill() (codecs []ers.Codec, err error) {
	o.Hash, o.Verifier = cmp.Or(o.Hash, ers.SHA256), cmp.Or(o.Verifier, verify.Integrity())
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

func (o *CreateOptions) finish(ctx context.Context, record *ers.Record, data []*ers.Object) (_ *convert.Result, err error) {
	if len(o.Validation) > 0 {
		if record, err = record.WithValidation(o.Validation); err != nil {
			return nil, err
		}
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
	draft, err := ers.Create(codecs[0], options.Hash, data...)
	if err != nil {
		return nil, err
	}
	record, err := draft.Stamp(ctx, options.TSA)
	if err != nil {
		return nil, err
	}
	return options.finish(ctx, record, data)
}

// DataFiles returns an Entry for each file below dir that is not a record.
func DataFiles(dir string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for pair := range layout.DataFiles(dir) {
			if !yield(Entry{Data: []*ers.Object{ers.File(filepath.Join(dir, pair.Data[0]))}, Err: pair.Err}) {
				return
			}
		}
	}
}

// creation is one record to be.
type creation struct {
	name, output string
	data         []*ers.Object
	draft        *ers.Draft
	err          error
}

// CreateFiles writes a record for each entry, all under one time-stamp, and
// calls each for every file written or failed. An entry with no Record is
// written beside its first data object; with both syntaxes, Record's suffix is
// adapted. If the error is the authority's, nothing was written.
func CreateFiles(ctx context.Context, entries iter.Seq[Entry], options CreateOptions, each func(convert.Outcome)) error {
	codecs, err := options.fill()
	if err != nil {
		return err
	}
	mode := atomicfile.New
	if options.Force {
		mode = atomicfile.Replace
	}
	batch := ers.Batch{Blind: options.Blind}
	var pending []creation
	for drafted := range parallel.Map(ctx, entries, window, func(e Entry) []creation { return options.draft(e, codecs) }, nil) {
		for _, c := range drafted {
			if c.err != nil {
				each(convert.NewOutcome(c.name, "", nil, c.err))
				continue
			}
			batch.Add(c.draft)
			pending = append(pending, c)
		}
	}
	if err := cmp.Or(ctx.Err(), batch.Stamp(ctx, options.TSA)); err != nil {
		return err
	}
	return commit(ctx, pending, func(c creation) write {
		var result *convert.Result
		record, err := batch.Finish(c.draft)
		if err == nil {
			result, err = options.finish(ctx, record, c.data)
		}
		return stage(c.name, c.output, mode, result, err)
	}, func(_ creation, outcome convert.Outcome) { each(outcome) })
}

func (o *CreateOptions) draft(e Entry, codecs []ers.Codec) (drafted []creation) {
	if len(e.Data) == 0 {
		return []creation{{name: e.Record, err: cmp.Or(e.Err, ers.ErrNoData)}}
	}
	for _, codec := range codecs {
		for _, object := range e.Data {
			object.Expect(ers.Form{Hash: o.Hash, Canonicalization: codec.Canonicalization()})
		}
	}
	for i, codec := range codecs {
		c := creation{output: e.Record, data: e.Data, err: e.Err}
		if suffix := layout.Suffix(o.Syntaxes[i] == ers.XML); e.Record == "" {
			c.output = e.Data[0].Name + suffix
		} else if len(codecs) > 1 {
			stem, _ := layout.Stem(e.Record)
			c.output = stem + suffix
		}
		c.name = c.output
		if _, err := os.Lstat(c.output); c.err == nil && err == nil && (!o.Force || slices.ContainsFunc(e.Data, sameFileAs(c.output))) {
			c.err = &atomicfile.WriteError{Path: c.output, Err: fs.ErrExist}
		}
		if c.err == nil {
			c.draft, c.err = ers.Create(codec, o.Hash, e.Data...)
		}
		drafted = append(drafted, c)
	}
	return drafted
}

// sameFileAs keeps even a forced record from replacing its own data.
func sameFileAs(path string) func(*ers.Object) bool {
	return func(object *ers.Object) bool { return layout.SameFile(path, object.Name) }
}
