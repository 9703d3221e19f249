package zipfile

import (
	"bufio"
	"bytes"
	"compress/flate"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"
	"sync/atomic"
)

const (
	stored, deflated = 0, 8

	flagEncrypted, flagDescriptor, flagUTF8 = 1, 1 << 3, 1 << 11

	extraZIP64, extraUnicodePath = 0x0001, 0x7075
	extraUnix                    = 0x756e
)

// Entry is a file or a directory in an archive.
type Entry struct {
	Name string // in UTF-8, with slashes
	Size int64

	archive *Archive
	header
	central []byte // its whole record in the directory
	// start and end bound the local header, the data and any descriptor.
	start, data, end int64
	// deferred tells that the local header leaves the sizes to a descriptor.
	deferred bool
	// sound tells that a reading has reached the end, and found all as stated.
	sound atomic.Bool
}

// header is what the central and the local header both say.
type header struct {
	flags, method uint16
	crc           uint32
	packed, size  int64
	name, extra   []byte
}

// readHeader reads the fields from the flags to the sizes.
func readHeader(b []byte) header {
	return header{flags: le.Uint16(b), method: le.Uint16(b[2:]), crc: le.Uint32(b[8:]), packed: int64(le.Uint32(b[12:])), size: int64(le.Uint32(b[16:]))}
}

// extraField returns the contents of the field with the id, and all the other fields.
func extraField(extra []byte, id uint16) (contents, others []byte) {
	for len(extra) >= 4 {
		size := min(4+int(le.Uint16(extra[2:])), len(extra))
		if le.Uint16(extra) != id {
			others = append(others, extra[:size]...)
		} else if contents == nil {
			contents = extra[4:size]
		}
		extra = extra[size:]
	}
	return contents, append(others, extra...)
}

// widen replaces each of the values that stands for a ZIP64 field.
func (h *header) widen(values ...*int64) bool {
	wide, _ := extraField(h.extra, extraZIP64)
	for _, value := range values {
		if *value != wide32 {
			continue
		}
		if len(wide) < 8 || le.Uint64(wide) > math.MaxInt64>>20 {
			return false
		}
		*value = int64(le.Uint64(wide))
		wide = wide[8:]
	}
	return true
}

func (e *Entry) readCentral(b []byte) (rest []byte, err error) {
	if len(b) < centralSize || !bytes.HasPrefix(b, []byte(centralMark)) {
		return nil, malformed("its directory is damaged")
	}
	nameEnd := centralSize + int(le.Uint16(b[28:]))
	extraEnd := nameEnd + int(le.Uint16(b[30:]))
	size := extraEnd + int(le.Uint16(b[32:]))
	if len(b) < size {
		return nil, malformed("its directory is cut short")
	}
	e.header = readHeader(b[8:])
	e.central = b[:size]
	e.start = int64(le.Uint32(b[42:]))
	e.name = b[centralSize:nameEnd]
	e.extra = b[nameEnd:extraEnd]
	if !e.widen(&e.size, &e.packed, &e.start) {
		return nil, malformed("the ZIP64 field of %.200q is damaged", e.name)
	}
	e.Name = e.decodedName()
	e.Size = e.size
	if e.Name == "" {
		return nil, malformed("the entry %.200q has no name, or two", e.name)
	}
	return b[size:], nil
}

// Comment returns the entry's comment, in no known encoding.
func (e *Entry) Comment() []byte { return e.central[centralSize+len(e.name)+len(e.extra):] }

// IsDir reports whether the entry is a directory.
func (e *Entry) IsDir() bool { return strings.HasSuffix(e.Name, "/") }

// Stored returns the content of an entry that is not compressed, and otherwise
// nil. Its checksum is not checked.
func (e *Entry) Stored() *io.SectionReader {
	if e.method != stored || e.flags&flagEncrypted != 0 {
		return nil
	}
	return e.raw()
}

func (e *Entry) raw() *io.SectionReader {
	return io.NewSectionReader(e.archive.source, e.data, e.packed)
}

// Open returns a reader of the content. It yields no more than Size bytes, and
// ends with an error unless size and checksum are as stated.
func (e *Entry) Open() (io.ReadCloser, error) {
	r := &content{entry: e, left: e.size}
	switch {
	case e.flags&flagEncrypted != 0:
		return nil, fmt.Errorf("the ZIP entry %.200q is encrypted, which ASiC does not allow", e.Name)
	case e.method == stored:
		r.from = e.raw()
		if e.deferred {
			r.from = &descriptorSearch{from: r.from}
		}
	case e.method == deflated:
		r.packed = bufio.NewReaderSize(e.raw(), int(min(e.packed, 64<<10)))
		r.from = flate.NewReader(r.packed)
	default:
		return nil, fmt.Errorf("the ZIP entry %.200q is compressed by method %d, and ASiC allows only deflate", e.Name, e.method)
	}
	return io.NopCloser(r), nil
}

type content struct {
	entry  *Entry
	from   io.Reader
	packed *bufio.Reader // nil if stored
	left   int64
	crc    uint32
}

func (c *content) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.left -= int64(n)
	if c.left < 0 {
		return 0, malformed("the entry %.200q is larger than it says", c.entry.Name)
	}
	c.crc = crc32.Update(c.crc, crc32.IEEETable, p[:n])
	switch {
	case err == nil:
	case err != io.EOF:
		err = malformed("the entry %.200q cannot be unpacked: %v", c.entry.Name, err)
	case c.left > 0 || c.crc != c.entry.crc:
		err = malformed("the entry %.200q does not have its stated size and checksum", c.entry.Name)
	case c.packed != nil:
		// A reader that streams would take what follows for the next entry.
		if _, more := c.packed.Peek(1); more == nil {
			err = malformed("other bytes follow the compressed data of %.200q", c.entry.Name)
		}
	}
	if err == io.EOF {
		c.entry.sound.Store(true)
	}
	return n, err
}

// OpenAsStored returns a reader of the entry's headers and packed content, without
// what an edit of other entries may change: its offset, and the fields that hold that.
func (e *Entry) OpenAsStored() (io.ReadCloser, error) {
	_, extra := extraField(e.extra, extraZIP64)
	central := slices.Concat(e.central[4:6], e.central[8:20], e.central[34:42], extra, e.Comment())
	return io.NopCloser(io.MultiReader(bytes.NewReader(central), io.NewSectionReader(e.archive.source, e.start, e.end-e.start))), nil
}
