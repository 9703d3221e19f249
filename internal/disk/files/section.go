package files

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"sync"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// Section is content that can be read at any offset. It must be closed.
type Section struct {
	*io.SectionReader
	close func() error
}

// Close releases the content.
func (s *Section) Close() error { return s.close() }

// ErrNotRegular reports a directory, a device or a pipe.
var ErrNotRegular = errors.New("not a regular file")

// Section opens a regular file for reading at any offset.
func (s System) Section(path string) (*Section, error) {
	info, err := s.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() { // a pipe would block, and cannot be read twice
		return nil, &fs.PathError{Op: "open", Path: path, Err: ErrNotRegular}
	}
	f, err := s.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err = f.Stat(); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	if random, ok := f.(io.ReaderAt); ok {
		return &Section{io.NewSectionReader(random, 0, info.Size()), f.Close}, nil
	}
	stream := &replayed{source: f}
	release := func() error {
		stream.kept.release()
		return f.Close()
	}
	return &Section{io.NewSectionReader(stream, 0, info.Size()), release}, nil
}

// Spooled returns all that write writes: from memory, or from a temporary file if it is much.
func Spooled(write func(io.Writer) error) (*Section, error) {
	kept := &spool{}
	if err := write(kept); err != nil {
		kept.release()
		return nil, err
	}
	release := func() error {
		kept.release()
		return nil
	}
	return &Section{io.NewSectionReader(kept, 0, kept.size), release}, nil
}

// SpooledAll is Spooled for several streams. Each of the parts reads from the whole.
func SpooledAll(streams []io.Reader) (whole *Section, parts []*io.SectionReader, err error) {
	sizes := make([]int64, len(streams))
	whole, err = Spooled(func(w io.Writer) (err error) {
		for i := 0; i < len(streams) && err == nil; i++ {
			sizes[i], err = io.Copy(w, streams[i])
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	var offset int64
	for _, size := range sizes {
		parts = append(parts, io.NewSectionReader(whole, offset, size))
		offset += size
	}
	return whole, parts, nil
}

// inMemory is how much a spool holds before it takes a temporary file.
const inMemory = 1 << 20

// spool keeps what is written to it.
type spool struct {
	memory []byte
	file   *atomicfile.Spool
	size   int64
}

func (s *spool) Write(p []byte) (n int, err error) {
	hasDisk := runtime.GOOS != "js"
	if s.file == nil && hasDisk && len(s.memory)+len(p) > inMemory {
		if s.file, err = atomicfile.NewSpool(); err != nil {
			return 0, err
		}
		if _, err := s.file.Write(s.memory); err != nil {
			return 0, err
		}
		s.memory = nil
	}
	s.size += int64(len(p))
	if s.file != nil {
		return s.file.Write(p)
	}
	s.memory = append(s.memory, p...)
	return len(p), nil
}

func (s *spool) ReadAt(p []byte, offset int64) (int, error) {
	if s.file != nil {
		return s.file.ReadAt(p, offset)
	}
	return bytes.NewReader(s.memory).ReadAt(p, offset)
}

func (s *spool) release() {
	if s.file != nil {
		s.file.Remove()
	}
}

// replayed reads a stream at any offset, such as an entry of a ZIP file. It reads
// no further than it is asked to, so that looking at the start costs little.
type replayed struct {
	mu     sync.Mutex
	source io.Reader
	kept   spool
	err    error
}

func (r *replayed) ReadAt(p []byte, offset int64) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if lacking := offset + int64(len(p)) - r.kept.size; lacking > 0 && r.err == nil {
		_, r.err = io.CopyN(&r.kept, r.source, lacking)
	}
	if r.err != nil && r.err != io.EOF {
		return 0, r.err
	}
	return r.kept.ReadAt(p, offset)
}
