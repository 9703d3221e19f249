package zipfile

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/internal/table/limits"
)

// Key returns the form in which two names of the same file are equal.
func Key(name string) string { return norm.NFC.String(path.Clean(name)) }

// Check refuses an archive that two readers could read differently, one that
// could write outside a directory, and one that expands too far.
func (a *Archive) Check() error {
	named := map[string]*Entry{}
	var total int64
	for _, e := range a.Entries {
		if err := e.checkName(); err != nil {
			return err
		}
		for _, name := range e.readings() {
			if other := named[Key(name)]; other != nil && other != e {
				return malformed("it has two entries of the name %.200q", name)
			}
			named[Key(name)] = e
		}
		total += e.size
	}
	if total > limits.ZIPExpansionBytes && total/limits.ZIPExpansion > a.source.Size() {
		return limits.Exceeded("times by which a ZIP file may expand", limits.ZIPExpansion)
	}
	var position int64
	for _, e := range a.inFileOrder() {
		if e.start != position {
			return malformed("entries overlap, or bytes that its directory does not list stand before %.200q", e.Name)
		}
		if err := e.readLocal(); err != nil {
			return err
		}
		position = e.end
	}
	if position != a.directory {
		return malformed("its last entry does not end where its directory starts")
	}
	return nil
}

func (a *Archive) inFileOrder() []*Entry {
	return slices.SortedFunc(slices.Values(a.Entries), func(x, y *Entry) int { return cmp.Compare(x.start, y.start) })
}

func (e *Entry) checkName() error {
	hasDrive := len(e.Name) > 2 && e.Name[1:3] == ":/"
	switch {
	case strings.HasPrefix(e.Name, "/") || hasDrive || slices.Contains(strings.Split(e.Name, "/"), "..") || strings.Contains(e.Name, "\x00"):
		return fmt.Errorf("the ZIP entry %.200q leads outside the container, so it is refused", e.Name)
	case isLink(le.Uint16(e.central[40:])) || isLink(e.modeInField()):
		return fmt.Errorf("the ZIP entry %.200q is a symbolic link, so the container is refused", e.Name)
	case e.IsDir() && e.size > 0:
		return malformed("the directory %.200q has content", e.Name)
	case e.method == stored && e.flags&flagEncrypted == 0 && e.size != e.packed:
		return malformed("the entry %.200q has two sizes", e.Name)
	}
	return nil
}

func isLink(mode uint16) bool {
	const fileType, symbolicLink = 0o170000, 0o120000
	return mode&fileType == symbolicLink
}

// modeInField returns the mode in the ASi Unix field, or 0. unzip takes that
// where the attributes have none.
func (h *header) modeInField() uint16 {
	const modeStart = 4 // after a checksum
	field, _ := extraField(h.extra, extraUnix)
	if len(field) < modeStart+2 {
		return 0
	}
	return le.Uint16(field[modeStart:])
}

// readLocal demands that the local header, and any descriptor, say what the directory says.
func (e *Entry) readLocal() error {
	disagree := malformed("the local and the central header of %.200q disagree", e.Name)
	fixed, err := e.archive.bytesAt(e.start, localSize)
	if err != nil || !bytes.HasPrefix(fixed, []byte(localMark)) {
		return cmp.Or(err, disagree)
	}
	nameSize := int64(le.Uint16(fixed[26:]))
	rest, err := e.archive.bytesAt(e.start+localSize, nameSize+int64(le.Uint16(fixed[28:])))
	if err != nil {
		return err
	}
	local := readHeader(fixed[6:])
	local.name = rest[:nameSize]
	local.extra = rest[nameSize:]
	e.data = e.start + localSize + int64(len(rest))
	e.end = e.data + e.packed
	if !local.widen(&local.size, &local.packed) {
		return disagree
	}
	encryptionDiffers := (local.flags^e.flags)&flagEncrypted != 0
	if !bytes.Equal(local.name, e.name) || local.method != e.method || encryptionDiffers {
		return disagree
	}
	if len(local.unicodePaths()) > 0 && local.decodedName() != e.Name {
		return disagree
	}
	e.deferred = local.flags&flagDescriptor != 0
	for _, pair := range [][2]int64{{int64(local.crc), int64(e.crc)}, {local.packed, e.packed}, {local.size, e.size}} {
		if pair[0] != pair[1] && (!e.deferred || pair[0] != 0) {
			return disagree
		}
	}
	if e.deferred && !e.readDescriptor() {
		return disagree
	}
	return nil
}

// readDescriptor passes over a descriptor in any of its forms. The next record must follow.
func (e *Entry) readDescriptor() bool {
	found, err := e.archive.bytesAt(e.end, min(26, e.archive.source.Size()-e.end))
	crc := le.AppendUint32(nil, e.crc)
	short := le.AppendUint32(le.AppendUint32(slices.Clone(crc), uint32(e.packed)), uint32(e.size))
	long := le.AppendUint64(le.AppendUint64(crc, uint64(e.packed)), uint64(e.size))
	for _, form := range []string{descriptorMark + string(short), descriptorMark + string(long), string(short), string(long)} {
		if err == nil && strings.HasPrefix(string(found), form+"PK") {
			e.end += int64(len(form))
			return true
		}
	}
	return false
}
