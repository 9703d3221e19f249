package ers

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/disk/plainfile"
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
// and remembers its digests. It is not safe for concurrent use.
type Object struct {
	Name string

	open     func() (io.ReadCloser, error) // nil if only digests are known
	expected []Form
	digests  map[Form][]byte
	isXML    bool
	caveat   error
}

// Open returns an object whose bytes open supplies.
func Open(name string, open func() (io.ReadCloser, error)) *Object {
	return &Object{Name: name, open: open, digests: map[Form][]byte{}}
}

// File returns the object in the file at path.
func File(path string) *Object {
	return Open(path, func() (io.ReadCloser, error) { return plainfile.Read(path) })
}

// Bytes returns the object with the content.
func Bytes(name string, content []byte) *Object {
	return Open(name, func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil })
}

// Digests returns an object known only by its digests. They are taken as they
// are in every form, so for XML data give those of the canonical form.
func Digests(name string, digests map[Hash][]byte) (*Object, error) {
	o := Open(name, nil)
	for h, digest := range digests {
		if !h.Known() || len(digest) != h.Size() {
			return nil, fmt.Errorf("%d bytes are not a %s digest, which has %d", len(digest), h, h.Size())
		}
		o.digests[Form{Hash: h}] = digest
	}
	return o, nil
}

// Expect names forms that will be asked for, so that one reading serves all.
func (o *Object) Expect(forms ...Form) {
	for _, f := range forms {
		_, knownMethod := c14n.ByURI(f.Canonicalization.URI)
		for _, f := range []Form{f.Plain(), f} {
			usable := f.Hash.Known() && (knownMethod || f == f.Plain())
			if usable && o.known(f) == nil && !slices.Contains(o.expected, f) {
				o.expected = append(o.expected, f)
			}
		}
	}
}

func (o *Object) known(f Form) []byte {
	if o.open == nil || o.digests[f] == nil && o.readAsPlain() {
		f = f.Plain()
	}
	return o.digests[f]
}

// readAsPlain reports whether a reading has shown that there is no canonical form.
func (o *Object) readAsPlain() bool { return len(o.digests) > 0 && !o.isXML }

// Digest returns the object's digest in the form.
func (o *Object) Digest(f Form) ([]byte, error) {
	if digest := o.known(f); digest != nil {
		return digest, nil
	}
	if o.open == nil {
		return nil, fmt.Errorf("%s: %w for %s", o.Name, ErrNoDigest, f.Hash)
	}
	if o.Expect(f); !slices.Contains(o.expected, f) {
		return nil, fmt.Errorf("unknown hash algorithm or canonicalisation: %s %s", f.Hash, f.Canonicalization.URI)
	}
	if err := o.read(); err != nil {
		return nil, err
	}
	return o.known(f), nil
}

// DigestsOnly reports whether the object's bytes are unknown.
func (o *Object) DigestsOnly() bool { return o.open == nil }

// Caveat returns why the object, which looks like XML, was hashed as plain
// bytes in a canonical form, such as a DOCTYPE. Otherwise it returns nil.
func (o *Object) Caveat() error { return o.caveat }

var readers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, 256<<10) }}

func (o *Object) read() error {
	source, err := o.open()
	if err != nil {
		return err
	}
	defer source.Close() //nolint:errcheck // only read
	r := readers.Get().(*bufio.Reader)
	defer readers.Put(r)
	r.Reset(source)
	head, err := r.Peek(512)
	if err != nil && err != io.EOF {
		return err
	}
	isXML := xmlread.LooksLikeXML(head)
	hashes := map[Form]hash.Hash{}
	var plain []io.Writer
	var canonical []c14n.Output
	for _, f := range o.expected {
		if f == f.Plain() {
			hashes[f] = f.Hash.algorithm().New()
			plain = append(plain, hashes[f])
		} else if isXML {
			hashes[f] = f.Hash.algorithm().New()
			method, _ := c14n.ByURI(f.Canonicalization.URI)
			method.Prefixes = f.Canonicalization.Prefixes
			canonical = append(canonical, c14n.Output{Method: method, W: hashes[f]})
		}
	}
	in := &hashingReader{r: r, w: io.MultiWriter(plain...)}
	if len(canonical) > 0 {
		err := c14n.Stream(in, c14n.RefuseDoctype, canonical...)
		if isXML = err == nil; !errors.As(err, new(*xmlread.SyntaxError)) {
			o.caveat = err
		}
	}
	if err := in.drain(); err != nil {
		return err
	}
	for f, h := range hashes {
		if !isXML && f != f.Plain() {
			continue
		}
		o.digests[f] = h.Sum(nil)
	}
	o.isXML, o.expected = isXML, nil
	return nil
}

// hashingReader copies to w all that is read, and keeps a read error apart
// from the parser's own.
type hashingReader struct {
	r   *bufio.Reader
	w   io.Writer
	err error
}

func (h *hashingReader) Read(p []byte) (n int, err error) {
	if h.err == nil {
		n, h.err = h.r.Read(p)
		_, _ = h.w.Write(p[:n]) // hashes do not fail
	}
	return n, h.err
}

func (h *hashingReader) drain() error {
	for h.err == nil {
		var chunk []byte
		chunk, h.err = h.r.Peek(h.r.Size())
		_, _ = h.w.Write(chunk)
		_, _ = h.r.Discard(len(chunk))
	}
	if h.err == io.EOF {
		return nil
	}
	return h.err
}
