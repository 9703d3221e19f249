package holder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// recordFile is a record whose objects are files of their own.
type recordFile struct {
	contents container.Contents
	wrapper  *wrapper
	// bytes is what WriteTo writes.
	bytes []byte
}

var bothSyntaxes = []ers.Syntax{ers.ASN1, ers.XML}

func newRecordFile(record *ers.Record, data []*ers.Object) *recordFile {
	proof := Proof{Record: record, Syntaxes: bothSyntaxes}
	for _, object := range data {
		proof.Objects = append(proof.Objects, container.Object{Data: object})
	}
	return &recordFile{contents: container.Contents{Records: []Proof{proof}}}
}

// Of returns the holder of a record in memory.
func Of(record *ers.Record, data []*ers.Object) (*Holder, error) {
	if err := record.Err(); err != nil {
		return nil, err
	}
	return &Holder{content: newRecordFile(record, data), source: Source{Data: data}}, nil
}

// Blank returns a holder with one empty place, for the first record of data.
func Blank(system files.System, data []*ers.Object) *Holder {
	return &Holder{content: newRecordFile(nil, data), source: Source{Files: system, Data: data}}
}

// ErrWrapped reports a file that holds more than the bare record.
var ErrWrapped = errors.New("the record is in armour or a wrapper, which replacing it would lose")

func (s Source) openRecord(file []byte, record *ers.Record) (*Holder, error) {
	s, err := s.withData()
	if err != nil {
		return nil, err
	}
	h := &Holder{Path: s.Path, source: s, file: ers.Bytes(s.Path, file)}
	own := newRecordFile(record, slices.Concat(s.Data, s.Members))
	if len(file) != len(record.Bytes()) {
		h.Surplus = "it holds more than the bare record"
		own.wrapper = wrapperOf(file)
	}
	switch {
	case own.wrapper != nil:
		own.bytes = file
		h.KeepsSurplus = holdsOnlyRecord(file, record)
	case h.Surplus != "":
		h.Lossy = ErrWrapped
	}

	h.content = own
	xaip, err := h.openPackage(file, record)
	switch {
	case err != nil:
		return nil, err
	case xaip != nil:
		h.content = &detachedRecord{own, xaip.Container}
		h.close = xaip.Close
		return h, nil
	case own.wrapper != nil:
		h.Remarks = []verify.Finding{remark.New(rule.XAIPNotGiven, record.Syntax,
			"the record's wrapper names a XAIP, and is kept; name that package as the data to have the result checked against it")}
	}
	h.Members = s.Members
	return h, nil
}

// MayLackMembers reports whether nobody has looked for the members of h's group yet.
func (h *Holder) MayLackMembers() bool {
	_, isAlone := h.content.(*recordFile)
	return isAlone && h.source.Beside != nil && len(h.Members) == 0
}

// WithGroup returns h with the members of its group that lie beside its data, or
// h itself if there are no more. The search may hash every file there.
func (h *Holder) WithGroup(ctx context.Context) (*Holder, error) {
	if !h.MayLackMembers() {
		return h, nil
	}
	own, _ := h.content.(*recordFile)
	found, err := h.source.Beside.Members(ctx, h.source, own.record())
	if err != nil || len(found.Members) == 0 && found.Unread == nil {
		return h, err
	}
	members := found.Members
	group := *own
	group.contents = newRecordFile(own.record(), slices.Concat(h.source.Data, members)).contents
	whole := *h
	whole.content = &group
	whole.Members = members
	whole.source.Members = members
	whole.source.Unread = found.Unread
	return &whole, nil
}

// ErrUnreadMember reports a new chain that could leave out a member of its group.
var ErrUnreadMember = errors.New("a new chain must cover the whole group, and a file that is or may be a member cannot be read")

// CheckGroup fails with ErrUnreadMember unless every possible member could be read.
func (h *Holder) CheckGroup() error {
	if h.source.Unread == nil || h.HoldsObjects() {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrUnreadMember, h.source.Unread)
}

func (f *recordFile) record() *ers.Record { return f.contents.Records[0].Record }

func (f *recordFile) data() []*ers.Object { return ObjectsOf(f.contents.Records[0]) }

func (f *recordFile) Contents() *container.Contents { return &f.contents }

func (f *recordFile) verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	return v.Verify(ctx, f.record(), f.data()...)
}

func (f *recordFile) describe() (*verify.Description, error) { return verify.Describe(f.record()) }

func (f *recordFile) WriteTo(w io.Writer) (int64, error) {
	file := f.bytes
	if file == nil {
		file = f.record().Bytes()
	}
	return bytes.NewReader(file).WriteTo(w)
}

func (f *recordFile) splice(edits []container.Edit) (content, error) { return f.replaced(edits) }

// replaced reads a wrapped successor back, so that it is judged as a later reader will find it.
func (f *recordFile) replaced(edits []container.Edit) (_ *recordFile, err error) {
	if len(edits) != 1 || edits[0].Beside {
		return nil, fmt.Errorf("%w: the file holds exactly one", container.ErrNoRoom)
	}
	record := edits[0].Record
	var file []byte
	if f.wrapper != nil {
		if file, err = f.wrapper.around(record); err == nil {
			record, err = anyers.Parse(file)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%w: the result does not fit the wrapper of its source: %w", container.ErrNoRoom, err)
	}
	successor := newRecordFile(record, f.data())
	successor.wrapper = f.wrapper
	successor.bytes = file
	return successor, nil
}
