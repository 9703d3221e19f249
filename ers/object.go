package ers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Canonicalization is the method by which an XML record hashes XML.
type Canonicalization struct {
	URI      string
	Prefixes string // the PrefixList of the exclusive method, if any
}

// Form is one way to hash a data object. With a zero Canonicalization, and for
// data that is not XML, the plain bytes are hashed.
type Form struct {
	Hash             Hash
	Canonicalization Canonicalization
}

// Plain returns the form that hashes the bytes as they are.
func (f Form) Plain() Form { return Form{Hash: f.Hash} }

// ErrNoDigest reports an object that is known only by digests of other algorithms.
var ErrNoDigest = errors.New("no digest was given")

// Object is a data object. It is read when a digest is first needed, streamed,
// and remembers its digests. A later reading fails if it finds other bytes. An
// Object is not safe for concurrent use.
type Object struct {
	Name string
	// Folder is where container.Pack puts the object, as a path with slashes. It is empty for the top.
	Folder string

	open    func() (io.ReadCloser, error) // nil if only digests are known
	compute func(Hash) ([]byte, error)    // see Computed
	shown   *Object                       // by a view that Plain made
	path    string
	ctx     context.Context // see Watch

	// A slice, since a run holds many objects and each has few forms.
	digests []digest

	noCanonicalForm bool // as a reading has shown
	tables          xmlread.Tables
	caveat          error
	redecoded       []*Object
}

// digest is an object's digest in one form.
type digest struct {
	Form
	value []byte      // nil while it is only expected
	notes *c14n.Notes // of a canonical form
}

// Open returns an object whose bytes open supplies.
func Open(name string, open func() (io.ReadCloser, error)) *Object {
	return &Object{Name: name, open: open}
}

// Computed returns an object that has no bytes of its own, and whose digest by
// each algorithm is what compute returns: one leaf that stands for several parts.
func Computed(name string, compute func(Hash) ([]byte, error)) *Object {
	return &Object{Name: name, compute: compute, noCanonicalForm: true}
}

// File returns the object in the file at path.
func File(path string) *Object { return FileIn(nil, path) }

// FileIn is File for a file of fsys. With a nil fsys it is one of the disk.
func FileIn(fsys fs.FS, path string) *Object {
	system := files.From(fsys)
	o := Open(path, func() (io.ReadCloser, error) { return system.Read(path) })
	o.path = path
	return o
}

// Plain returns a view of the object that is never canonicalised, for a
// container whose format says what is hashed. The two share their readings.
func (o *Object) Plain() *Object {
	return &Object{Name: o.Name, Folder: o.Folder, open: o.open, compute: o.compute, path: o.path, shown: o, noCanonicalForm: true}
}

// Path returns the path that was given to File or FileIn, or "" for any other object.
func (o *Object) Path() string { return o.path }

// Bytes returns the object with the content.
func Bytes(name string, content []byte) *Object {
	return Open(name, func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil })
}

// Digests returns an object known only by its digests. They are taken as they
// are in every form, so for XML data give those of the canonical form.
func Digests(name string, digests map[Hash][]byte) (*Object, error) {
	o := &Object{Name: name, noCanonicalForm: true}
	for h, value := range digests {
		if !h.Known() || len(value) != h.Size() {
			return nil, fmt.Errorf("%d bytes are not a %s digest, which has %d", len(value), h, h.Size())
		}
		o.digests = append(o.digests, digest{Form: Form{Hash: h}, value: value})
	}
	return o, nil
}

// Expect names forms that will be asked for, so that one reading serves all.
func (o *Object) Expect(forms ...Form) {
	for _, f := range forms {
		switch {
		case o.shown != nil:
			o.shown.Expect(f.Plain())
		case o.open == nil || o.find(f) != nil || !f.Hash.Known():
		default:
			if o.find(f.Plain()) == nil {
				o.digests = append(o.digests, digest{Form: f.Plain()})
			}
			if _, known := c14n.ByURI(f.Canonicalization.URI); known && !o.noCanonicalForm {
				o.digests = append(o.digests, digest{Form: f})
			}
		}
	}
}

// find returns the digest that answers for the form, or nil.
func (o *Object) find(f Form) *digest {
	if o.noCanonicalForm {
		f = f.Plain()
	}
	for i := range o.digests {
		if o.digests[i].Form == f {
			return &o.digests[i]
		}
	}
	return nil
}

// Digest returns the object's digest in the form.
func (o *Object) Digest(f Form) ([]byte, error) {
	if o.shown != nil {
		return o.shown.Digest(f.Plain())
	}
	if d := o.find(f); d != nil && d.value != nil {
		return d.value, nil
	}
	o.Expect(f)
	switch {
	case o.compute != nil && f.Hash.Known():
		value, err := o.compute(f.Hash)
		if err == nil {
			o.digests = append(o.digests, digest{Form: f.Plain(), value: value})
		}
		return value, err
	case o.DigestsOnly():
		return nil, fmt.Errorf("%s: %w for %s", o.Name, ErrNoDigest, f.Hash)
	case o.find(f) == nil:
		return nil, fmt.Errorf("unknown hash algorithm or canonicalisation: %s %s", f.Hash, f.Canonicalization.URI)
	}
	if _, err := o.read(nil); err != nil {
		return nil, err
	}
	return o.find(f).value, nil
}

// DigestsOnly reports whether the object is known only by digests that were given.
func (o *Object) DigestsOnly() bool { return o.open == nil && o.compute == nil }

// WriteTo copies the object's bytes to w, and in the same reading computes the
// digests that are expected. After success, every digest that the object has
// given or will give is that of what was written.
func (o *Object) WriteTo(w io.Writer) (int64, error) {
	if o.shown != nil {
		return o.shown.WriteTo(w)
	}
	if o.open == nil {
		return 0, fmt.Errorf("%s is known only by its digests", o.Name)
	}
	if len(o.digests) == 0 { // to hold later readings to this one
		o.Expect(Form{Hash: SHA256})
	}
	return o.read(w)
}

// Watch makes readings of the object fail once ctx ends, until stop is called.
// Functions that take a context and objects do this themselves.
func (o *Object) Watch(ctx context.Context) (stop func()) {
	if o.shown != nil {
		return o.shown.Watch(ctx)
	}
	earlier := o.ctx
	o.ctx = ctx
	return func() { o.ctx = earlier }
}
