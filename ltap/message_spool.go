package ltap

import (
	"bufio"
	"errors"
	"io"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// spool keeps the data of one message on the disk, in a file that has no name
// and is opened only when it is needed.
type spool struct {
	open func() (*atomicfile.Spool, error)

	file     *atomicfile.Spool
	buffered *bufio.Writer
	size     int64
}

func spoolIn(dir string) *spool {
	return &spool{open: func() (*atomicfile.Spool, error) { return atomicfile.NewSpoolIn(dir) }}
}

// keep appends what write writes, and returns it.
func (s *spool) keep(write func(io.Writer) error) (_ *io.SectionReader, err error) {
	if s.file == nil {
		if s.file, err = s.open(); err != nil {
			return nil, err
		}
		s.buffered = bufio.NewWriterSize(s, 256<<10)
	}
	start := s.size
	if err = write(s.buffered); err == nil {
		err = s.buffered.Flush()
	}
	return io.NewSectionReader(s.file, start, s.size-start), err
}

func (s *spool) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	s.size += int64(n)
	if err != nil {
		err = &atomicfile.WriteError{Path: "the temporary file " + s.file.Name(), Err: errors.Unwrap(err)}
	}
	return n, err
}

// clear gives the room on the disk back. The spool can be used again.
func (s *spool) clear() {
	if s.file != nil {
		s.file.Remove()
	}
	*s = spool{open: s.open}
}
