// Package zipfile reads ZIP files so strictly that no other reader can see other
// entries in them, and edits them without touching the entries that stay.
package zipfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
)

// The signatures and sizes of the records (APPNOTE.TXT §4.3).
const (
	localMark      = "PK\x03\x04"
	centralMark    = "PK\x01\x02"
	descriptorMark = "PK\x07\x08"
	endMark        = "PK\x05\x06"
	end64Mark      = "PK\x06\x06"
	locatorMark    = "PK\x06\x07"

	localSize, centralSize, endSize, end64Size, locatorSize = 30, 46, 22, 56, 20

	// wide16 and wide32 stand for a value that is in a ZIP64 field.
	wide16, wide32 = 0xffff, 0xffffffff
)

var le = binary.LittleEndian

// Archive is a ZIP file.
type Archive struct {
	Entries []*Entry // in the order of the central directory
	Comment string

	source    *io.SectionReader
	directory int64 // where the central directory starts
}

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w ZIP file: %w", damage.ErrMalformed, fmt.Errorf(format, args...))
}

func (a *Archive) bytesAt(offset, count int64) ([]byte, error) {
	if offset < 0 || count < 0 || count > a.source.Size()-offset {
		return nil, malformed("it is cut short, or points outside itself")
	}
	b := make([]byte, count)
	if n, err := a.source.ReadAt(b, offset); n < len(b) {
		return nil, err
	}
	return b, nil
}

// List reads the central directory alone. Nothing may be taken from the entries
// before Check has passed.
func List(source *io.SectionReader) (*Archive, error) {
	a := &Archive{source: source}
	count, size, err := a.readEnd()
	switch {
	case err != nil:
		return nil, err
	case count > limits.ZIPEntries:
		return nil, limits.Exceeded("entries in a ZIP file", limits.ZIPEntries)
	case size > limits.ZIPDirectoryBytes:
		return nil, limits.Exceeded("bytes in the directory of a ZIP file", limits.ZIPDirectoryBytes)
	}
	directory, err := a.bytesAt(a.directory, int64(size))
	for err == nil && len(directory) > 0 && uint64(len(a.Entries)) < count {
		e := &Entry{archive: a}
		directory, err = e.readCentral(directory)
		a.Entries = append(a.Entries, e)
	}
	if err == nil && (len(directory) > 0 || uint64(len(a.Entries)) != count) {
		err = malformed("its directory does not hold the %d entries that it announces", count)
	}
	return a, err
}

// readEnd returns the number of entries and the size of the directory.
func (a *Archive) readEnd() (count, size uint64, err error) {
	tailSize := min(a.source.Size(), endSize+wide16)
	tail, err := a.bytesAt(a.source.Size()-tailSize, tailSize)
	if err != nil {
		return 0, 0, err
	}
	at := bytes.LastIndex(tail, []byte(endMark))
	if at < 0 || len(tail)-at < endSize {
		return 0, 0, malformed("it has no end record, so it may be cut short")
	}
	end := tail[at:]
	position := a.source.Size() - tailSize + int64(at)
	if len(end) != endSize+int(le.Uint16(end[20:])) {
		return 0, 0, malformed("its end record is not at its end")
	}
	if disk := le.Uint32(end[4:]); disk != 0 && disk != wide32 || le.Uint16(end[8:]) != le.Uint16(end[10:]) {
		return 0, 0, errors.New("the ZIP file is one of several parts; join them first")
	}
	a.Comment = string(end[endSize:])
	values := [3]uint64{uint64(le.Uint16(end[10:])), uint64(le.Uint32(end[12:])), uint64(le.Uint32(end[16:]))}
	if locator, err := a.bytesAt(position-locatorSize, locatorSize); err == nil && bytes.HasPrefix(locator, []byte(locatorMark)) {
		if position, err = a.readEnd64(int64(le.Uint64(locator[8:])), position-locatorSize, &values); err != nil {
			return 0, 0, err
		}
	}
	if values[1] > uint64(position) || values[2] != uint64(position)-values[1] {
		return 0, 0, malformed("its directory is not where its end record says")
	}
	a.directory = int64(values[2])
	return values[0], values[1], nil
}

// readEnd64 widens the count, size and offset of the directory, and returns where that must end.
func (a *Archive) readEnd64(start, end int64, values *[3]uint64) (int64, error) {
	record, err := a.bytesAt(start, end64Size)
	if err != nil || !bytes.HasPrefix(record, []byte(end64Mark)) || start+end64Size != end {
		return 0, malformed("its ZIP64 end record is damaged")
	}
	for i, wide := range []uint64{wide16, wide32, wide32} {
		value := le.Uint64(record[32+8*i:])
		if values[i] != wide && values[i] != value {
			return 0, malformed("its two end records disagree")
		}
		values[i] = value
	}
	return start, nil
}
