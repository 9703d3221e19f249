package zipfile

import (
	"bytes"
	"compress/flate"
	"hash/crc32"
	"io"
	"slices"
	"time"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/internal/disk/files"
)

// Change puts a file in place of Old, or at the end if Old is nil.
type Change struct {
	Old     *Entry
	Name    string
	Content []byte
}

// Edited returns the checked archive with the changes. Every other entry keeps
// its bytes and its order, and is not copied.
func (a *Archive) Edited(changes []Change) *io.SectionReader {
	var parts []*io.SectionReader
	var offset int64
	centrals := map[*Entry][]byte{}
	replaced := map[*Entry]Change{}
	var added [][]byte
	put := func(part *io.SectionReader, e *Entry) []byte {
		central := e.centralAt(offset)
		parts = append(parts, part)
		offset += part.Size()
		return central
	}
	for _, c := range changes {
		replaced[c.Old] = c
	}
	for _, e := range a.inFileOrder() {
		if c, ok := replaced[e]; ok {
			centrals[e] = put(c.encode())
		} else {
			centrals[e] = put(io.NewSectionReader(a.source, e.start, e.end-e.start), e)
		}
	}
	for _, c := range changes {
		if c.Old == nil {
			added = append(added, put(c.encode()))
		}
	}
	var directory []byte
	for _, e := range a.Entries {
		directory = append(directory, centrals[e]...)
	}
	directory = append(directory, slices.Concat(added...)...)
	end := endRecords(len(a.Entries)+len(added), int64(len(directory)), offset, a.Comment)
	return files.Join(append(parts, model.Section(directory), model.Section(end))...)
}

// encode returns the local header with the data, and the entry for the directory.
func (c Change) encode() (*io.SectionReader, *Entry) {
	var packed bytes.Buffer
	method := uint16(deflated)
	if c.Old != nil && c.Old.method == stored {
		method = stored
		packed.Write(c.Content)
	} else {
		w, _ := flate.NewWriter(&packed, flate.DefaultCompression) // nothing fails in memory
		_, _ = w.Write(c.Content)
		_ = w.Close()
	}
	const version, madeOnUnix, readableFile = 20, 3 << 8, 0o100644 << 16
	common := le.AppendUint16(le.AppendUint16(le.AppendUint16(nil, version), flagUTF8), method)
	common = le.AppendUint32(le.AppendUint32(common, DOSTime(time.Now())), crc32.ChecksumIEEE(c.Content))
	common = le.AppendUint32(le.AppendUint32(common, uint32(packed.Len())), uint32(len(c.Content)))
	common = le.AppendUint16(le.AppendUint16(common, uint16(len(c.Name))), 0)
	central := slices.Concat([]byte(centralMark), le.AppendUint16(nil, madeOnUnix|version), common, make([]byte, 6),
		le.AppendUint32(nil, readableFile), make([]byte, 4), []byte(c.Name))
	e := &Entry{}
	_, _ = e.readCentral(central) // it was just written
	return model.Section(slices.Concat([]byte(localMark), common, []byte(c.Name), packed.Bytes())), e
}

// DOSTime returns the date in the upper half, and the time in the lower.
func DOSTime(t time.Time) uint32 {
	return uint32(max(t.Year()-1980, 0)<<25 | int(t.Month())<<21 | t.Day()<<16 | t.Hour()<<11 | t.Minute()<<5 | t.Second()/2)
}

// centralAt returns the entry's record in the directory, for a local header at the offset.
func (e *Entry) centralAt(offset int64) []byte {
	record := slices.Clone(e.central)
	if le.Uint32(record[42:]) != wide32 && offset < wide32 {
		le.PutUint32(record[42:], uint32(offset))
		return record
	}
	extra := le.AppendUint16(le.AppendUint16(nil, extraZIP64), 24)
	for _, value := range []int64{e.size, e.packed, offset} {
		extra = le.AppendUint64(extra, uint64(value))
	}
	_, others := extraField(e.extra, extraZIP64)
	extra = append(extra, others...)
	for _, field := range []int{20, 24, 42} {
		le.PutUint32(record[field:], wide32)
	}
	le.PutUint16(record[6:], max(le.Uint16(record[6:]), version64))
	le.PutUint16(record[30:], uint16(len(extra)))
	nameEnd := centralSize + len(e.name)
	return slices.Concat(record[:nameEnd], extra, record[nameEnd+len(e.extra):])
}

// version64 is the version that a reader of ZIP64 fields needs.
const version64 = 45

func endRecords(count int, size, offset int64, comment string) (b []byte) {
	if count >= wide16 || offset >= wide32 {
		b = le.AppendUint64([]byte(end64Mark), end64Size-12)
		b = le.AppendUint64(le.AppendUint16(le.AppendUint16(b, version64), version64), 0)
		for _, value := range []int64{int64(count), int64(count), size, offset} {
			b = le.AppendUint64(b, uint64(value))
		}
		b = le.AppendUint32(le.AppendUint64(le.AppendUint32(append(b, locatorMark...), 0), uint64(offset+size)), 1)
	}
	b = le.AppendUint32(append(b, endMark...), 0)
	b = le.AppendUint16(le.AppendUint16(b, uint16(min(count, wide16))), uint16(min(count, wide16)))
	b = le.AppendUint32(le.AppendUint32(b, uint32(size)), uint32(min(offset, wide32)))
	return append(le.AppendUint16(b, uint16(len(comment))), comment...)
}
