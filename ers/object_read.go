package ers

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/table/limits"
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
	in := &hashingReader{ctx: o.ctx, r: r, copy: w, ended: err == io.EOF}
	witness := o.witness()
	if witness != nil {
		in.sums.add(witness)
	}
	looksLikeXML := xmlread.LooksLikeXML(head)
	startsUnusually := !isTagFirst(head)
	var canonical []*rendering
	forms := 0
	for i := range o.digests {
		switch d := &o.digests[i]; {
		case d.Form == d.Plain() && d.value == nil:
			in.sums.add(d)
		case d.Form == d.Plain() || !looksLikeXML:
		case forms == limits.XMLForms: // each is a pass over the data, and a record chooses them
			return 0, fmt.Errorf("%s: %w", o.Name, limits.Exceeded("ways to canonicalise and hash one XML data object", limits.XMLForms))
		default:
			forms++
			if d.value == nil {
				canonical = addRendering(canonical, d)
			}
		}
	}
	failure := render(in, o.tables, canonical)
	if err := in.drain(); err != nil {
		return in.count, err
	}
	if witness != nil && !bytes.Equal(in.sums[0].Sum(nil), witness.value) {
		return in.count, fmt.Errorf("%s changed while it was in use", o.Name)
	}
	in.sums.keep(nil)
	if failure != nil && !errors.As(failure, new(*xmlread.SyntaxError)) {
		o.caveat = failure
	}
	if !looksLikeXML || failure != nil {
		o.noCanonicalForm = true
		// The copy frees their room, since a run holds many objects.
		o.digests = slices.Clone(slices.DeleteFunc(o.digests, func(d digest) bool { return d.Form != d.Plain() }))
		return in.count, nil
	}
	for _, r := range canonical {
		r.notes.UnusualStart = startsUnusually
		r.sums.keep(r.notes)
	}
	return in.count, nil
}

// witness returns a plain digest from an earlier reading, which this one must
// repeat: the first that is as long as SHA-256, or else the last. It may be nil.
func (o *Object) witness() (found *digest) {
	for i := range o.digests {
		if d := &o.digests[i]; d.value != nil && d.Form == d.Plain() {
			found = d
			if len(d.value) >= SHA256.Size() {
				break
			}
		}
	}
	return found
}

// sums is a writer to several hashes.
type sums []sum

type sum struct {
	hash.Hash
	of *digest
}

func (all *sums) add(d *digest) { *all = append(*all, sum{d.Hash.algorithm().New(), d}) }

func (all *sums) keep(notes *c14n.Notes) {
	for _, s := range *all {
		s.of.value = s.Sum(nil)
		s.of.notes = notes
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
	notes  *c14n.Notes
}

func addRendering(all []*rendering, d *digest) []*rendering {
	i := slices.IndexFunc(all, func(r *rendering) bool { return r.method == d.Canonicalization })
	if i < 0 {
		i = len(all)
		all = append(all, &rendering{method: d.Canonicalization, notes: &c14n.Notes{}})
	}
	all[i].sums.add(d)
	return all
}

func render(in io.Reader, tables xmlread.Tables, all []*rendering) error {
	if len(all) == 0 {
		return nil
	}
	outs := make([]c14n.Output, len(all))
	for i, r := range all {
		method, _ := c14n.ByURI(r.method.URI)
		method.Prefixes = r.method.Prefixes
		outs[i] = c14n.Output{Method: method, W: &r.sums, Notes: r.notes}
	}
	tokens := xmlread.NewReader(in, false)
	tokens.UseTables(tables)
	return c14n.StreamTokens(tokens, outs...)
}

// hashingReader hashes and copies all that is read, and keeps an error of
// reading or copying apart from the parser's own.
type hashingReader struct {
	ctx   context.Context // or nil
	r     *bufio.Reader
	ended bool // r has all that is left in its buffer
	sums  sums
	copy  io.Writer // or nil
	count int64
	err   error
}

// next consumes at most n bytes, which are valid until the next call.
func (h *hashingReader) next(n int) []byte {
	if h.err == nil && h.ctx != nil {
		h.err = h.ctx.Err()
	}
	if h.err == nil && h.r.Buffered() == 0 {
		h.err = io.EOF
		if !h.ended {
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

// isTagFirst reports whether XML starts with "<" in an encoding of single bytes.
func isTagFirst(head []byte) bool {
	head = bytes.TrimPrefix(head, []byte("\xef\xbb\xbf"))
	return len(head) > 1 && head[0] == '<' && head[1] != 0
}
