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
}

func u16(values ...int) (b []byte) {
	for _, n := range values {
		b = endian.LittleEndian.AppendUint16(b, uint16(n))
	}
	return b
}

func u32(n int) []byte { return endian.LittleEndian.AppendUint32(nil, uint32(n)) }

// zipped follows PKWARE's APPNOTE.TXT §4.3.
func zipped(comment string, entries ...entry) []byte {
	const (
		version        = 20
		utf8, streamed = 1 << 11, 1 << 3
		deflate        = 8
		firstOf1980    = 1<<5 | 1
	)
	var body, directory []byte
	count := 0
	for _, e := range entries {
		stored := either(e.deflated, slices.Concat([]byte{1}, u16(len(e.content), ^len(e.content)), e.content), e.content)
		kind := u16(version, utf8|either(e.streamed, streamed, 0), either(e.deflated, deflate, 0), 0, firstOf1980)
		sizes := slices.Concat(u32(int(crc32.ChecksumIEEE(e.content))), u32(len(stored)), u32(len(e.content)))
		if !e.unlisted {
			count++
			directory = slices.Concat(directory, []byte("PK\x01\x02"), u16(version), kind, sizes, u16(len(e.name), 0, 0, 0, 0), u32(0), u32(len(body)), []byte(e.name))
		}
		body = slices.Concat(body, []byte("PK\x03\x04"), kind, either(e.streamed, make([]byte, len(sizes)), sizes), u16(len(e.name), 0), []byte(e.name),
			stored, either(e.streamed, slices.Concat([]byte("PK\x07\x08"), sizes), nil))
	}
	return slices.Concat(body, directory, []byte("PK\x05\x06"), u16(0, 0, count, count), u32(len(directory)), u32(len(body)), u16(len(comment)), []byte(comment))
}
