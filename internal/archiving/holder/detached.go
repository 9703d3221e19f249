package holder

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/verify"
)

// detachedRecord travels apart from its XAIP. It covers the objects in the
// package, and not the package's file.
type detachedRecord struct {
	*recordFile
	xaip container.Container
}

// openPackage returns the XAIP whose objects the record covers, with the record
// in it. It returns nil if the first of the data is no XAIP, or is one that the
// record covers like any other file.
func (h *Holder) openPackage(file []byte, record *ers.Record) (*container.File, error) {
	s := h.source
	if len(s.Data) == 0 || s.Data[0].Path() == "" {
		return nil, nil
	}
	if s.prepare != nil {
		defer s.prepare(h)()
		// The digests that a source within the record needs are not known yet.
		if record.Source() == nil && coversFile(record, s.Data[0]) {
			return nil, nil
		}
	}
	if !s.mayHoldPackage(s.Data[0].Path()) {
		return nil, nil
	}
	xaip, err := container.Open(s.Data[0].Path(), container.Options{FS: s.Files, Record: file, Data: s.Data[1:], Dir: s.DataRoot})
	switch {
	case errors.Is(err, container.ErrNotContainer), errors.As(err, new(*xmlread.SyntaxError)):
		return nil, nil
	case !coversFile(record, s.Data[0]):
		return xaip, err
	case err == nil:
		return nil, xaip.Close()
	}
	return nil, nil
}

// mayHoldPackage does not open a pipe, whose start could not be read again.
func (s Source) mayHoldPackage(path string) bool {
	if !s.Files.IsRegular(path) {
		return false
	}
	head := s.Files.Head(path, make([]byte, 4<<10))
	return xmlread.LooksLikeXML(head) || soap.IsFramed(head)
}

func coversFile(record *ers.Record, file *ers.Object) bool {
	for _, chain := range record.Chains {
		file.Expect(chain.Form())
	}
	digests, _ := history.ListedAs(file, record.Chains[0].Form()) // a file that cannot be read has none
	return slices.ContainsFunc(digests, func(digest []byte) bool {
		return slices.ContainsFunc(record.Initial().Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) })
	})
}

func (d *detachedRecord) Contents() *container.Contents { return d.xaip.Contents() }

func (d *detachedRecord) verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	return v.VerifyContainer(ctx, d.xaip)
}

func (d *detachedRecord) describe() (*verify.Description, error) {
	return verify.DescribeContainer(d.xaip)
}

// splice keeps the wrapper, whose labels choose the version of the package.
func (d *detachedRecord) splice(edits []container.Edit) (content, error) {
	own, err := d.replaced(edits)
	if err != nil {
		return nil, err
	}
	xaip, err := d.xaip.Splice(container.Edit{Record: own.record()})
	return &detachedRecord{own, xaip}, err
}

// FrozenBy says why a container must keep its bytes for the sake of the records
// that pair with it, which may cover it in a way that no digest of the file shows.
// It returns nothing if each covers only objects within it, which no edit touches.
func (h *Holder) FrozenBy(ctx context.Context, paired []string) string {
	if !h.Embeds {
		return ""
	}
	for _, path := range paired {
		other := Source{Files: h.source.Files, Path: path, Data: append([]*ers.Object{h.File()}, h.source.Data...)}
		if !other.coversOnlyObjects(ctx) {
			return "it is the data of " + path
		}
	}
	return ""
}

func (s Source) coversOnlyObjects(ctx context.Context) bool {
	if !s.Files.IsRegular(s.Path) {
		return false
	}
	h, err := s.Open()
	if err != nil { // the record's own turn reports that
		return false
	}
	defer h.Close()
	if !h.CoversWithin() {
		return false
	}
	_, err = h.Check(ctx, verify.Integrity())
	return err == nil
}
