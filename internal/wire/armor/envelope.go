package armor

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/erskit/erskit/internal/table/limits"
)

// Envelope is the text that a value came in, so that it can go back into it.
type Envelope struct {
	// Others are the blocks after the first.
	Others []Block
	// Prose is the text outside all blocks.
	Prose []byte

	first   Frame
	rest    []byte
	charset encoding.Encoding
}

// Block is a decoded block.
type Block struct {
	Label string
	Bytes []byte
}

// Open decodes the first block of text into w.
func Open(text io.Reader, w io.Writer) (*Envelope, error) {
	s := NewScanner(text)
	first, err := s.Next(w)
	if err != nil {
		return nil, err
	}
	e := &Envelope{Prose: first.Prose, first: first, charset: s.charset}
	if e.rest, err = io.ReadAll(io.LimitReader(s.r, limits.RecordBytes+1)); err != nil {
		return nil, err
	}
	if len(e.rest) > limits.RecordBytes {
		return nil, limits.Exceeded("bytes of text around base64", limits.RecordBytes)
	}
	for s.r.Reset(bytes.NewReader(e.rest)); err == nil; {
		var block bytes.Buffer
		var f Frame
		f, err = s.Next(&block)
		e.Prose = append(e.Prose, f.Prose...)
		if err == nil {
			e.Others = append(e.Others, Block{f.Label, block.Bytes()})
		}
		if len(e.Others) > limits.CMSItems {
			return nil, limits.Exceeded("PEM blocks around a container", limits.CMSItems)
		}
	}
	if err != io.EOF {
		return nil, err
	}
	return e, nil
}

// Seal writes the text again, with what write supplies as its first block.
func (e *Envelope) Seal(w io.Writer, write func(io.Writer) error) error {
	finish := func() error { return nil }
	if e.charset != nil {
		encoder := transform.NewWriter(w, e.charset.NewEncoder())
		w = encoder
		finish = encoder.Close
	}
	out := bufio.NewWriterSize(w, window)
	_, _ = out.Write(e.first.Before) // Flush reports any failure
	encoder := base64.NewEncoder(base64.StdEncoding, &lines{w: out, frame: e.first})
	err := errors.Join(write(encoder), encoder.Close())
	_, _ = out.Write(slices.Concat(e.first.After, e.rest))
	return errors.Join(err, out.Flush(), finish())
}

// lines breaks text as a frame had it.
type lines struct {
	w      *bufio.Writer
	frame  Frame
	column int
}

func (l *lines) Write(p []byte) (written int, err error) {
	for width := l.frame.width; width > 0 && len(p)-written > width-l.column; {
		_, _ = l.w.Write(p[written : written+width-l.column]) // the last write reports any failure
		_, _ = l.w.WriteString(l.frame.lineEnd)
		written += width - l.column
		l.column = 0
	}
	n, err := l.w.Write(p[written:])
	l.column += n
	return written + n, err
}
