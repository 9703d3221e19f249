package zipfile

import (
	"bytes"
	"context"
	"errors"
	"io"
)

// ReadRest reads to its end each entry that no reading has yet shown to be sound,
// directories too. Any of them could hide another entry behind its content.
func (a *Archive) ReadRest(ctx context.Context) error {
	var buffer []byte
	for _, e := range a.Entries {
		if e.sound.Load() {
			continue
		}
		if buffer == nil {
			buffer = make([]byte, 32<<10)
		}
		if err := e.drain(ctx, buffer); err != nil {
			return err
		}
	}
	return nil
}

func (e *Entry) drain(ctx context.Context, buffer []byte) error {
	r, err := e.Open()
	for err == nil {
		if err = ctx.Err(); err == nil {
			_, err = r.Read(buffer)
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}

// descriptorSearch passes on stored content whose size follows it. A reader that
// streams ends such content at the first descriptor that fits, so none may be within.
type descriptorSearch struct {
	from   io.Reader
	window []byte // the end of what was read
	offset int64  // of window in the content
}

func (s *descriptorSearch) Read(p []byte) (int, error) {
	const sizeStart, sizeEnd = 8, 12 // after the signature and the checksum
	n, err := s.from.Read(p)
	s.window = append(s.window, p[:n]...)
	for at := 0; ; at++ {
		found := bytes.Index(s.window[at:], []byte(descriptorMark))
		at += found
		if found < 0 || at+sizeEnd > len(s.window) {
			break
		}
		if le.Uint32(s.window[at+sizeStart:]) == uint32(s.offset+int64(at)) {
			return 0, errors.New("it holds a descriptor of its own first part, where a reader that streams would end it")
		}
	}
	done := max(len(s.window)-sizeEnd+1, 0)
	s.offset += int64(done)
	s.window = append(s.window[:0], s.window[done:]...)
	return n, err
}
