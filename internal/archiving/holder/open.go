package holder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/verify"
)

// Source is a file that may be a holder, with what is known of its data.
type Source struct {
	Files files.System
	Path  string
	// Name is the path by which the file goes, if it is read from another.
	Name string
	// Data is what a record is for, or what a container refers to outside itself.
	Data []*ers.Object
	// Members are further objects of a record's group, which nobody named.
	Members []*ers.Object
	// Covers are the holders that may cover this one's file.
	Covers []Cover
	// Unread is set if a file that may be one more of the Members could not be read.
	Unread error
	// PassedOver warns of the entries that a directory among the Data does not stand for.
	PassedOver []verify.Finding
	// Others are further files that a successor is made from.
	Others []string
	// DataRoot is where a container's outside files lie, if not beside it.
	DataRoot string
	// Beside, if set, finds what a user who named the file may have left unnamed.
	Beside Neighbours
	// FindContent takes FILE as the detached content of FILE.p7s, as a DataRoot does.
	FindContent bool
	// AsCMS demands a CMS file, which may hold no record yet.
	AsCMS bool
	// ForParcels lets a saved answer do with packages that have no record.
	ForParcels bool
	// Err is why the file is known to be of no use.
	Err error

	// prepare is set if the data will be read anyway. See OpenToVerify.
	prepare func(*Holder) (done func())
}

// Neighbours finds the files that go with a record.
type Neighbours interface {
	// Data returns what the record's name pairs it with.
	Data(Source) ([]*ers.Object, error)
	// StampedBy is Data for a bare time-stamp.
	StampedBy(Source) []*ers.Object
	// Members returns the files that the record covers as a group with the Data.
	Members(context.Context, Source, *ers.Record) (Group, error)
}

// Group is what a search for members has found. Source explains the fields.
type Group struct {
	Members []*ers.Object
	Unread  error
}

// smallFile is the size up to which a file is read whole to see whether it is a record.
const smallFile = 256 << 10

// Open opens the file into its proofs. Its content decides its kind, and a file
// with no proof is an error. Errors name the file.
func (s Source) Open() (*Holder, error) {
	if s.Err != nil {
		return nil, s.Err
	}
	info, _ := s.Files.Stat(s.Path) // reading reports any fault
	h, err := s.open(info != nil && info.Size() > smallFile)
	if err == nil {
		h.Info = info
		h.Remarks = append(h.Remarks, s.PassedOver...)
	}
	return h, err
}

// OpenToVerify is Open for a caller that will hash the data. It may do that at once,
// which tells most files from a XAIP at no cost. expect, if set, first names the
// digests that the caller will need besides.
func (s Source) OpenToVerify(ctx context.Context, expect func(*Holder)) (*Holder, error) {
	s.prepare = func(h *Holder) func() {
		if expect != nil {
			expect(h)
		}
		return h.Contents().Watch(ctx)
	}
	h, err := s.Open()
	if err == nil {
		h.source.prepare = nil
	}
	return h, err
}

func (s Source) open(isLarge bool) (*Holder, error) {
	if s.AsCMS {
		return s.openCMS()
	}
	asContainer := sync.OnceValues(s.openContainer)
	if isLarge {
		if h, err := asContainer(); err == nil {
			return h, nil
		}
	}
	file, record, recordErr := s.readRecord()
	if soap.IsFramed(file) { // a part of an answer may look like a record in armour
		if h, err := asContainer(); !errors.Is(err, container.ErrNotContainer) {
			return h, err
		}
	}
	if recordErr == nil {
		return s.openRecord(file, record)
	}
	other, isOther := errors.AsType[*anyers.NotRecordError](recordErr)
	if !isOther && !limits.WasExceeded(recordErr) {
		return nil, recordErr
	}
	h, err := asContainer()
	switch {
	case err == nil:
		return h, nil
	case isOther && other.TimeStamp:
		if err := s.swapped(other); err != nil {
			return nil, err
		}
		return s.openTimeStamp(file, recordErr)
	case errors.Is(err, container.ErrNotContainer):
		err = recordErr
	case !errors.Is(err, container.ErrNoRecord):
		return nil, err
	}
	return nil, cmp.Or(s.swapped(other), err)
}

func (s Source) readRecord() (file []byte, record *ers.Record, err error) {
	file, err = limits.ReadFrom(s.Files, s.Path, limits.RecordBytes)
	if limits.WasExceeded(err) && s.Files.IsRegular(s.Path) {
		_, err = anyers.ReadFS(s.Files, s.Path) // it tells what so large a file looks like
	}
	if err != nil {
		return nil, nil, err
	}
	if record, err = anyers.Parse(file); err != nil {
		err = fmt.Errorf("%s: %w", s.Path, err)
	}
	return file, record, err
}

// swapped returns the error for a user who named a record after its data, or nil.
func (s Source) swapped(first *anyers.NotRecordError) error {
	if s.Beside == nil || first == nil {
		return nil
	}
	for _, object := range s.Data {
		if !s.Files.IsRegular(object.Path()) {
			continue
		}
		if _, err := anyers.ReadFS(s.Files, object.Path()); err == nil {
			return fmt.Errorf("%s: %v; %s is one, so the arguments seem swapped: name the record first", s.Path, first, object.Path())
		}
	}
	return nil
}

// withData returns s with the data that a record's name pairs it with, if none was named.
func (s Source) withData() (_ Source, err error) {
	if len(s.Data) == 0 && s.Beside != nil {
		s.Data, err = s.Beside.Data(s)
	}
	return s, err
}

// ErrChanged reports a file that is no longer what was worked on.
var ErrChanged = errors.New("another process changed the record meanwhile")

// Opener opens a holder as Source.OpenToVerify does.
type Opener func(ctx context.Context, expect func(*Holder)) (*Holder, error)

// AtHand returns the Opener of a holder that is open already, or of the failure to make it.
func AtHand(h *Holder, err error) Opener {
	return func(context.Context, func(*Holder)) (*Holder, error) { return h, err }
}

// Reopener returns what opens h's file again, without holding on to h. The data
// remembers its digests, and so is not read again.
func (h *Holder) Reopener() Opener {
	s := h.source
	s.Beside = nil
	was := h.Info
	return func(ctx context.Context, expect func(*Holder)) (*Holder, error) {
		again, err := s.OpenToVerify(ctx, expect)
		if err == nil && !files.Unchanged(was, again.Info) {
			again.Close()
			return nil, ErrChanged
		}
		return again, err
	}
}

// Sniff returns the format of a container at path that holds evidence or is
// damaged, with the files outside it that it protects. Those are looked for in
// dataRoot. Of any other file it returns nothing, and mostly reads only the start.
func Sniff(system files.System, path, dataRoot string) (found Sniffed, err error) {
	format, file, err := container.OpenIfEvidence(path, Source{Files: system, DataRoot: dataRoot}.containerOptions())
	if format == "" {
		return found, err
	}
	found.Container = true
	if file == nil { // whoever works on the container reports it
		found.Damaged = true
		return found, nil
	}
	defer file.Close() //nolint:errcheck // only read
	found.OnlyStamps = file.Contents().OnlyStamps
	for _, proof := range file.Contents().Records {
		found.Outside = append(found.Outside, proof.Files...)
	}
	return found, nil
}

// Sniffed is what a look into a file has shown.
type Sniffed struct {
	Container, Damaged, OnlyStamps bool
	Outside                        []string
}
