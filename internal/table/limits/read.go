package limits

import (
	"bytes"
	"fmt"
	"io"
	"sync"

	"github.com/erskit/erskit/internal/disk/files"
)

// smallFile holds most records, which are so read without asking for their size.
const smallFile = 256 << 10

var scratches = sync.Pool{New: func() any { return new([smallFile]byte) }}

// ReadFile is ReadFrom for a file on the disk.
func ReadFile(path string, limit int64) ([]byte, error) { return ReadFrom(files.Disk, path, limit) }

// ReadFrom returns the content of a file of at most limit bytes. A larger one
// is refused after its first block. Errors name the file.
func ReadFrom(system files.System, path string, limit int64) ([]byte, error) {
	f, err := system.Read(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	scratch := scratches.Get().(*[smallFile]byte)
	defer scratches.Put(scratch)
	n, err := io.ReadFull(f, scratch[:])
	content := bytes.NewBuffer(bytes.Clone(scratch[:n]))
	size := int64(n)
	switch err {
	case io.EOF, io.ErrUnexpectedEOF:
	case nil:
		if info, err := system.Stat(path); err == nil { // reading reports any fault
			size = info.Size()
		}
		if size > limit {
			break
		}
		content.Grow(max(int(size)-n, 0) + bytes.MinRead)
		if _, err := content.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
			return nil, err
		}
	default:
		return nil, err
	}
	if max(size, int64(content.Len())) > limit {
		return nil, fmt.Errorf("%s: %w", path, Exceeded("bytes in a file of this kind", limit))
	}
	return content.Bytes(), nil
}
