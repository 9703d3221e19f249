// Package holder opens any file with evidence in it: a record, bare or wrapped,
// a XAIP's detached record, a bare time-stamp, or a container.
//
// Each kind is one implementation of content. Nothing above this package knows
// the kind, so a promise that is made for one holds for all.
package holder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/verify"
)

// Proof is a record in its place, with the objects that it must cover and with
// whatever has frozen it.
type Proof = container.Record

// Holder is an open file with its proofs. It is never changed, and is not safe
// for concurrent use. Close it when it and its successors are done with.
type Holder struct {
	Path string
	// Info is the state of the file when it was opened, or nil if it has none.
	Info fs.FileInfo
	// Embeds tells that the records stand among other content, so that the file
	// keeps its name and that content whatever becomes of them.
	Embeds bool
	// Members are the objects that the record covers although nobody named them.
	Members []*ers.Object
	// Fixed is why no successor can be written, or nil.
	Fixed error
	// Surplus says what the file is worth keeping for beyond its records, if a
	// successor may lack that.
	Surplus string
	// KeepsSurplus tells that a successor from Splice has all of that.
	KeepsSurplus bool
	// Lossy is why a successor must not take this very file's place, or nil.
	Lossy error
	// Remarks are what to tell whoever writes a successor.
	Remarks []verify.Finding

	// CMS is the file in its own terms, if it was opened as such.
	CMS *cms.Container

	content content
	source  Source
	file    *ers.Object // see File
	close   func() error
}

// content is all that differs between the kinds of holder.
type content interface {
	io.WriterTo
	Contents() *container.Contents
	verify(context.Context, *verify.Verifier) (*verify.Report, error)
	describe() (*verify.Description, error)
	splice([]container.Edit) (content, error)
}

// Contents tells what the file holds besides its proofs. Its Format is empty if
// the objects are all files of their own.
func (h *Holder) Contents() *container.Contents { return h.content.Contents() }

// Proofs returns the proofs, each before those that cover it. Callers must not change them.
func (h *Holder) Proofs() []Proof { return h.Contents().Records }

// IsBlank reports whether h was made to receive its first record.
func (h *Holder) IsBlank() bool {
	proofs := h.Proofs()
	if h.Embeds {
		return h.CMS != nil && len(proofs) == 0
	}
	return proofs[0].Record == nil
}

// HoldsObjects reports whether what the proofs cover lies within a container.
func (h *Holder) HoldsObjects() bool { return h.Contents().Format != "" }

// CoversWithin reports whether h is a file apart from the container that is its
// first data. That container may then change outside the objects that h covers.
func (h *Holder) CoversWithin() bool { return h.HoldsObjects() && !h.Embeds }

// ErrCoversWithin reports such a holder, where the record of a whole file is needed.
var ErrCoversWithin = errors.New("it covers the objects within its package, where the record of a whole file is needed")

// ErrEmbedded reports a container, where the file of one record is needed.
var ErrEmbedded = errors.New("it is a container, where the file of one record is needed")

// Sole returns the one proof of a file that is there for a record alone.
func (h *Holder) Sole() (Proof, error) {
	switch {
	case h.Fixed != nil:
		return Proof{}, h.Fixed
	case h.Embeds:
		return Proof{}, fmt.Errorf("%s: %w", h.Path, ErrEmbedded)
	}
	return h.Proofs()[0], nil
}

// Verify judges all proofs, as continued by the Covers of their Source. The error
// is about input that cannot be read, or is that of ctx.
func (h *Holder) Verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	return h.content.verify(ctx, h.under(ctx, v))
}

// Check is Verify for a caller that will act on the proofs: if the report has an
// Obstacle, the error is a *verify.RefusedError.
func (h *Holder) Check(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	report, err := h.Verify(ctx, v)
	if err == nil && report.Obstacle() != nil {
		err = &verify.RefusedError{Report: report}
	}
	return report, err
}

// ReportOn returns the part of a holder's report that is about the proof with the index.
func ReportOn(report *verify.Report, index int) *verify.Report {
	if report.Embedded == nil {
		return report
	}
	return report.Embedded[index]
}

// Describe lists what the file holds, and judges nothing.
func (h *Holder) Describe() (*verify.Description, error) { return h.content.describe() }

// Splice returns the successor with the edits, and with every other byte as it
// was. That reads from h, and is not verified.
func (h *Holder) Splice(edits ...container.Edit) (*Holder, error) {
	if h.Fixed != nil {
		return nil, h.Fixed
	}
	edited, err := h.content.splice(edits)
	if err != nil {
		return nil, err
	}
	source := h.source
	source.Covers = nil // they cover the old bytes
	return &Holder{Path: h.Path, Embeds: h.Embeds, Members: h.Members, content: edited, source: source}, nil
}

// WriteTo writes the file. Armour around a record is left out.
func (h *Holder) WriteTo(w io.Writer) (int64, error) { return h.content.WriteTo(w) }

// File returns the bytes of the file that h was opened from.
func (h *Holder) File() *ers.Object {
	if h.file == nil {
		h.file = ers.FileIn(h.source.Files, h.Path)
	}
	return h.file
}

// IsStream reports whether h was read from no file, and so has no name of its own.
func (h *Holder) IsStream() bool { return h.source.Files.Holds(h.Path) }

// Inputs returns the files on the disk that h depends on. No output may replace one.
func (h *Holder) Inputs() []string {
	inputs := append([]string{h.Path}, h.source.Others...)
	for _, object := range slices.Concat(h.source.Data, h.Members) {
		inputs = append(inputs, object.Path())
	}
	for _, proof := range h.Proofs() {
		inputs = append(inputs, proof.Files...)
	}
	for i, path := range inputs {
		inputs[i] = h.source.Files.OnDisk(path)
	}
	return slices.DeleteFunc(inputs, func(path string) bool { return path == "" })
}

// Close releases the file. It may be called again.
func (h *Holder) Close() {
	if h.close != nil {
		_ = h.close() // it was only read
	}
}

// DataOf returns what a new chain for the proof must cover. If some of that is
// missing it returns nothing, since the chain would drop it.
func DataOf(proof Proof) ([]*ers.Object, error) {
	if len(proof.Missing) > 0 {
		return nil, nil
	}
	return proof.Data()
}

// ObjectsOf returns the objects of a proof in their standard reading, and reads none.
func ObjectsOf(proof Proof) (data []*ers.Object) {
	for _, object := range proof.Objects {
		data = append(data, object.Data)
	}
	return data
}
