package xades

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
)

// member is one part of a group. The groups of one signature share their
// members, so each is hashed once.
type member struct {
	*ers.Object
	problem error // why its bytes cannot be had
}

var errDigestOnly = errors.New("its file is known only by a digest, which cannot be transformed")

// readError is a failure to read a file, which says nothing about the record.
type readError struct{ error }

func (e readError) Unwrap() error { return e.error }

// newMember returns the member whose bytes write gives. It tries that at once,
// with the usual algorithm, so that a failure can be a finding.
func newMember(name string, write func(io.Writer) error) *member {
	m := &member{Object: ers.Open(name, func() (io.ReadCloser, error) { return piped(write), nil }).Plain()}
	_, m.problem = m.Digest(ers.Form{Hash: ers.SHA256})
	return m
}

// memberOf returns a part of the signature, canonicalised in its place.
func (f *file) memberOf(s *signature, e *etree.Element) *member {
	if f.members[e] == nil {
		name := e.Tag
		if i := slices.Index(s.Objects, e); i >= 0 {
			name = fmt.Sprintf("Object %d", i+1)
		} else if e.Parent() != s.element {
			s.unsigned++
			name = fmt.Sprintf("property %d %s", s.unsigned, e.Tag)
		}
		f.members[e] = newMember(fmt.Sprintf("%s %s", s, name), func(w io.Writer) error { return s.Canonical(w, e) })
	}
	return f.members[e]
}

// outputOf returns the output of r, where a node set is canonicalised as SignedInfo is.
func (s *signature) outputOf(r *reference, number int) *member {
	switch {
	case r.output != nil:
	case r.External && !r.Transformed():
		r.output = &member{Object: r.file.Plain()}
	case r.External && r.file.DigestsOnly():
		r.output = &member{problem: fmt.Errorf("%s: %w", r, errDigestOnly)}
	default:
		r.output = newMember(fmt.Sprintf("%s reference %d", s, number), func(w io.Writer) error {
			method, err := s.Canonicalization()
			if err != nil {
				return err
			}
			return r.Write(w, method, r.open)
		})
	}
	return r.output
}

func (r *reference) open(string) (io.ReadCloser, error) {
	return piped(func(w io.Writer) error {
		if _, err := r.file.WriteTo(w); err != nil {
			return readError{err}
		}
		return nil
	}), nil
}

// pipe reads what a function writes. Closing it waits for the function, so that
// the document is never in use twice at once.
type pipe struct {
	*io.PipeReader
	done chan struct{}
}

func piped(write func(io.Writer) error) io.ReadCloser {
	r, w := io.Pipe()
	p := pipe{r, make(chan struct{})}
	go func() {
		defer close(p.done)
		w.CloseWithError(write(w))
	}()
	return p
}

func (p pipe) Close() error {
	err := p.PipeReader.Close()
	<-p.done
	return err
}

// referredFiles returns the files at hand that s refers to. Some producers list them beside the group.
func (s *signature) referredFiles() (files []*ers.Object) {
	for _, r := range s.references {
		if r.file != nil {
			files = append(files, r.file)
		}
	}
	return files
}
