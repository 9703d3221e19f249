package layout

import (
	"io"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/internal/disk/plainfile"
)

var heads = sync.Pool{New: func() any { return new([4 << 10]byte) }}

// startsLikeRecord reads only the start of a regular file.
func startsLikeRecord(path string) bool {
	f, err := plainfile.Read(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	head := heads.Get().(*[4 << 10]byte)
	defer heads.Put(head)
	n, _ := io.ReadFull(f, head[:]) // most files of this kind are shorter
	return anyers.LooksLikeRecord(head[:n])
}

func holdsRecords(string) bool { return false }
