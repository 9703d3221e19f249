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

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

var readers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, 256<<10) }}

// read computes the expected digests, and copies the bytes to w unless it is nil.
func (o *Object) read(w io.Writer) (int64, error) {
	source, err := o.open()
	if err != nil {
		return 0, err
	}
	defer source.Close() //nolint:errcheck // only read
	r := readers.Get().(*bufio.Reader)
	defer readers.Put(r)
	r.Reset(source)
	head, err := r.Peek(512)
	if err != nil && err != io.EOF {
		return 0, err
	}
	in := &hashingReader{r: r, copy: w, ended: err == io.EOF}
	looksLikeXML := xmlread.LooksLikeXML(head)
	var canonical []*rendering
	if o.witness != "" {
		in.sums.add(Form{Hash: o.witness})
	}
	for _, f := range o.expected {
		if f == f.Plain() {
			in.sums.add(f)
		} else if looksLikeXML {
			canonical = addRendering(canonical, f)
		}
	}
	failure := render(in, canonical)
	if err := in.drain(); err != nil {
		return in.count, err
	}
	if err := o.keep(in.sums); err != nil {
		return in.count, err
	}
	if failure != nil && !errors.As(failure, new(*xmlread.SyntaxError)) {
		o.caveat = failure
	}
	if o.expected = nil; !looksLikeXML || failure != nil {
		o.noCanonicalForm = true
		return in.count, nil
	}
	o.keepCanonical(canonical)
	return in.count, nil
}

// keep stores plain digests, unless the first, the witness, shows other bytes than before.
func (o *Object) keep(plain sums) error {
	for i, s := range plain {
		digest := s.Sum(nil)
		if i == 0 && o.witness != "" && !bytes.Equal(digest, o.digests[s.form]) {
			return fmt.Errorf("%s changed while it was in use", o.Name)
		}
		o.digests[s.form] = digest
		if o.witness == "" || o.witness.Size() < SHA256.Size() {
			o.witness = s.form.Hash
		}
	}
	return nil
}

func (o *Object) keepCanonical(all []*rendering) {
	for _, r := range all {
		for _, s := range r.sums {
			o.digests[s.form] = s.Sum(nil)
		}
		if o.notes == nil {
			o.notes = map[Canonicalization]*c14n.Notes{}
		}
		o.notes[r.method] = &r.notes
	}
}

// sums is a writer to several hashes.
type sums []sum

type sum struct {
	hash.Hash
	form Form
}

func (all *sums) add(f Form) {
	if !slices.ContainsFunc(*all, func(s sum) bool { return s.form == f }) {
		*all = append(*all, sum{f.Hash.algorithm().New(), f})
	}
}

func (all *sums) Write(p []byte) (int, error) {
	for _, s := range *all {
		s.Write(p)
	}
	return len(p), nil
}

// rendering is one canonical form, with all the hashes that are wanted of it.
type rendering struct {
	method Canonicalization
	sums   sums
	notes  c14n.Notes
}

func addRendering(all []*rendering, f Form) []*rendering {
	i := slices.IndexFunc(all, func(r *rendering) bool { return r.method == f.Canonicalization })
	if i < 0 {
		i, all = len(all), append(all, &rendering{method: f.Canonicalization})
	}
	all[i].sums.add(f)
	return all
}

func render(in io.Reader, all []*rendering) error {
	if len(all) == 0 {
		return nil
	}
	outs := make([]c14n.Output, len(all))
	for i, r := range all {
		method, _ := c14n.ByURI(r.method.URI)
		method.Prefixes = r.method.Prefixes
		outs[i] = c14n.Output{Method: method, W: &r.sums, Notes: &r.notes}
	}
	return c14n.Stream(in, c14n.RefuseDoctype, outs...)
}

// hashingReader hashes and copies all that is read, and keeps an error of
// reading or copying apart from the parser's own.
type hashingReader struct {
	r     *bufio.Reader
	ended bool // r has all that is left in its buffer
	sums  sums
	copy  io.Writer // or nil
	count int64
	err   error
}

// next consumes at most n bytes, which are valid until the next call.
func (h *hashingReader) next(n int) []byte {
	if h.err == nil && h.r.Buffered() == 0 {
		if h.err = io.EOF; !h.ended {
			_, h.err = h.r.Peek(1)
		}
	}
	if h.err != nil {
		return nil
	}
	chunk, _ := h.r.Peek(min(n, h.r.Buffered()))
	_, _ = h.r.Discard(len(chunk))
	_, _ = h.sums.Write(chunk)
	if h.copy != nil {
		if _, err := h.copy.Write(chunk); err != nil {
			h.err = fmt.Errorf("copying: %w", err)
			return nil
		}
	}
	h.count += int64(len(chunk))
	return chunk
}

func (h *hashingReader) Read(p []byte) (int, error) {
	n := copy(p, h.next(len(p)))
	return n, h.err
}

func (h *hashingReader) drain() error {
	for h.err == nil {
		h.next(h.r.Size())
	}
	if h.err == io.EOF {
		return nil
	}
	return h.err
}
