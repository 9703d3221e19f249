package generator

import (
	endian "encoding/binary"
	"hash/crc32"
	"slices"
)

// entry is a file in a ZIP.
type entry struct {
	name    string
	content []byte
	// deflated uses one block of the kind that does not compress, whose bytes no library can change.
	deflated bool
	// streamed puts the checksum and the sizes after the content.
	streamed bool
	// unlisted leaves it out of the directory.
	unlisted bool
	// stored, if set, stands in for the data, and surplus is added to the stated size.
	stored  []byte
	surplus int
	// mode is that of Unix. localFlags and localExtra go into the local header alone.
	mode, localFlags int
	localExtra       []byte
	// unicodePath, if set, is given in both headers, which then do not declare UTF-8.
	unicodePath string
	// modeInField, if set, is given in an ASi Unix field of both headers, and not in the attributes.
	modeInField int
}

func u16(values ...int) (b []byte) {
	for _, n := range values {
		b = endian.LittleEndian.AppendUint16(b, uint16(n))
	}
	return b
}

func u32(n int) []byte { return endian.LittleEndian.AppendUint32(nil, uint32(n)) }

func checksum(b []byte) []byte { return endian.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(b)) }

func deflated(b []byte) []byte { return slices.Concat([]byte{1}, u16(len(b), ^len(b)), b) }

// unicodePathField follows APPNOTE.TXT §4.6.9.
func unicodePathField(name, path string) []byte {
	const id, version = 0x7075, 1
	return slices.Concat(u16(id, 5+len(path)), []byte{version}, checksum([]byte(name)), []byte(path))
}

// unixField is the ASi Unix field of Info-ZIP, with no device, user or group.
func unixField(mode int) []byte {
	const id = 0x756e
	content := u16(mode, 0, 0, 0, 0)
	return slices.Concat(u16(id, 4+len(content)), checksum(content), content)
}

// zipped follows PKWARE's APPNOTE.TXT §4.3.
func zipped(comment string, entries ...entry) []byte {
	const (
		version        = 20
		utf8, streamed = 1 << 11, 1 << 3
		onUnix         = 3 << 8
		deflate        = 8
		firstOf1980    = 1<<5 | 1
	)
	var body, directory []byte
	count := 0
	for _, e := range entries {
		stored := either(e.deflated, deflated(e.content), e.content)
		if e.stored != nil {
			stored = e.stored
		}
		extra := either(e.unicodePath == "", nil, unicodePathField(e.name, e.unicodePath))
		if e.modeInField != 0 {
			extra = unixField(e.modeInField)
		}
		kind := func(flags int) []byte {
			return u16(version, flags|either(extra == nil, utf8, 0)|either(e.streamed, streamed, 0), either(e.deflated, deflate, 0), 0, firstOf1980)
		}
		sizes := slices.Concat(checksum(e.content), u32(len(stored)), u32(len(e.content)+e.surplus))
		if !e.unlisted {
			count++
			directory = slices.Concat(directory, []byte("PK\x01\x02"), u16(version|either(e.mode|e.modeInField == 0, 0, onUnix)), kind(0), sizes,
				u16(len(e.name), len(extra), 0, 0, 0, 0, e.mode), u32(len(body)), []byte(e.name), extra)
		}
		body = slices.Concat(body, []byte("PK\x03\x04"), kind(e.localFlags), either(e.streamed, make([]byte, len(sizes)), sizes),
			u16(len(e.name), len(extra)+len(e.localExtra)), []byte(e.name), extra, e.localExtra, stored, either(e.streamed, slices.Concat([]byte("PK\x07\x08"), sizes), nil))
	}
	return slices.Concat(body, directory, []byte("PK\x05\x06"), u16(0, 0, count, count), u32(len(directory)), u32(len(body)), u16(len(comment)), []byte(comment))
}
