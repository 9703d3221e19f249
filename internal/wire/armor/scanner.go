package armor

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/b64"
)

const (
	begin, end, dashes = "-----BEGIN", "-----END", "-----"
	space              = " \t\r\n"
	// window is how far into a stream the first BEGIN line is looked for.
	window = 64 << 10
)

// Frame is the text around the base64 of one block.
type Frame struct {
	Label         string // empty for bare base64
	Before, After []byte
	// Prose is what Before holds besides the BEGIN line and white space.
	Prose []byte

	lineEnd string
	width   int // zero for one line
}

// Scanner reads the blocks of a text: PEM-style ones whatever their label, or
// else the whole text as base64. A block may be of any size.
type Scanner struct {
	r       *bufio.Reader
	charset encoding.Encoding // nil for UTF-8
	pem     bool
	partial bool // the text is only the start of a file
	blocks  int
	kept    int // bytes of text outside the blocks
	pending []byte
}

// NewScanner returns a Scanner of text in UTF-8, or in UTF-16 with a byte order mark.
func NewScanner(text io.Reader) *Scanner {
	s := &Scanner{r: bufio.NewReaderSize(text, window)}
	switch mark, _ := s.r.Peek(2); string(mark) {
	case "\xff\xfe":
		s.charset = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case "\xfe\xff":
		s.charset = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	if s.charset != nil {
		s.r = bufio.NewReaderSize(transform.NewReader(s.r, s.charset.NewDecoder()), window)
	}
	head, _ := s.r.Peek(window) // Next meets any failure again
	s.pem = bytes.Contains(head, []byte(begin))
	return s
}

// Next decodes a block into w. After the last it returns io.EOF, with the rest
// of the text in the Frame's Before.
func (s *Scanner) Next(w io.Writer) (f Frame, err error) {
	s.blocks++
	if s.blocks == 1 && s.startsWith("\ufeff") {
		f.Before = s.take(len("\ufeff"))
	}
	if !s.pem {
		if s.blocks > 1 {
			return f, io.EOF
		}
		if err = s.body(&f, w); err == nil && s.startsWith("-") {
			err = errors.New("it holds a hyphen")
		}
		if err != nil {
			err = fmt.Errorf("it is text, but neither base64 nor PEM: %w", err)
		}
		return f, err
	}
	if err := s.opening(&f); err != nil {
		return f, err
	}
	if err := s.body(&f, w); err != nil {
		return f, fmt.Errorf("PEM block %d is damaged: %w", s.blocks, err)
	}
	if !s.startsWith(end) {
		return f, fmt.Errorf("PEM block %d has no END line", s.blocks)
	}
	f.After = append(f.After, s.take(len(end))...)
	if label := bytes.Index(s.line(), []byte(dashes)); label >= 0 {
		f.After = append(f.After, s.take(label+len(dashes))...)
	}
	return f, nil
}

func (s *Scanner) startsWith(text string) bool {
	head, _ := s.r.Peek(len(text))
	return string(head) == text
}

// line returns the start of the current line, and leaves it unread.
func (s *Scanner) line() []byte {
	head, _ := s.r.Peek(1 << 10)
	if at := bytes.IndexByte(head, '\n'); at >= 0 {
		return head[:at+1]
	}
	return head
}

// take reads bytes that have been peeked at.
func (s *Scanner) take(count int) []byte {
	text, _ := s.r.Peek(count)
	_, _ = s.r.Discard(len(text))
	return bytes.Clone(text)
}

func (s *Scanner) keep(kept *[]byte, text []byte) error {
	s.kept += len(text)
	if s.kept > limits.RecordBytes {
		return limits.Exceeded("bytes of text around base64", limits.RecordBytes)
	}
	*kept = append(*kept, text...)
	return nil
}

// opening reads through the BEGIN line and any header lines (RFC 1421).
func (s *Scanner) opening(f *Frame) error {
	var text []byte
	for !bytes.HasSuffix(text, []byte(begin)) {
		chunk, err := s.r.ReadSlice(begin[len(begin)-1])
		if err := s.keep(&text, chunk); err != nil {
			return err
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			f.Before = append(f.Before, text...)
			f.Prose = bytes.Trim(text, space)
			return err
		}
	}
	label, _, found := bytes.Cut(s.line(), []byte(dashes))
	if !found {
		return fmt.Errorf("the BEGIN line of PEM block %d is damaged", s.blocks)
	}
	f.Label = string(bytes.TrimSpace(label))
	f.Prose = bytes.Clone(bytes.Trim(text[:len(text)-len(begin)], space))
	f.Before = append(append(f.Before, text...), s.take(len(label)+len(dashes))...)
	for {
		line := s.line()
		isHeader := bytes.Contains(line, []byte(":")) && !bytes.Contains(line, []byte(end))
		if len(line) == 0 || !isHeader && len(bytes.Trim(line, space)) > 0 {
			return nil
		}
		f.Prose = append(f.Prose, bytes.Trim(line, space)...)
		if err := s.keep(&f.Before, s.take(len(line))); err != nil {
			return err
		}
	}
}

// body decodes base64 up to a hyphen, or to the end of the text.
func (s *Scanner) body(f *Frame, w io.Writer) error {
	s.pending = s.pending[:0]
	f.lineEnd = "\n"
	padded := false
	for started, last := false, false; !last; {
		chunk, err := s.r.ReadSlice('-')
		switch {
		case err == nil:
			chunk = chunk[:len(chunk)-1]
			last = true
			_ = s.r.UnreadByte() // it was just read
		case err == io.EOF:
			last = true
		case !errors.Is(err, bufio.ErrBufferFull):
			return err
		}
		if !started {
			text := bytes.TrimLeft(chunk, space)
			if err := s.keep(&f.Before, chunk[:len(chunk)-len(text)]); err != nil {
				return err
			}
			chunk = text
			started = len(text) > 0
			if started {
				f.measure(text, last && !s.pem)
			}
		}
		text := bytes.TrimRight(chunk, space)
		if len(text) > 0 {
			s.kept -= len(f.After)
			f.After = f.After[:0]
		}
		if err := s.keep(&f.After, chunk[len(text):]); err != nil {
			return err
		}
		if padded, err = s.decode(w, text, padded, last); err != nil {
			return err
		}
	}
	return nil
}

// decode writes the whole groups of four that text completes.
func (s *Scanner) decode(w io.Writer, text []byte, padded, last bool) (bool, error) {
	for _, c := range text {
		if c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			s.pending = append(s.pending, c)
		}
	}
	whole := len(s.pending) &^ 3
	if last && !s.partial {
		whole = len(s.pending)
	}
	if whole == 0 {
		return padded, nil
	}
	if padded {
		return padded, errors.New("text follows the padding")
	}
	decoded, err := b64.Decode(s.pending[:whole])
	if err != nil {
		return padded, err
	}
	padded = s.pending[whole-1] == '='
	s.pending = append(s.pending[:0], s.pending[whole:]...)
	_, err = w.Write(decoded)
	return padded, err
}

// measure learns the breaking of lines from the first. A bare text of one line stays one line.
func (f *Frame) measure(text []byte, bareAndWhole bool) {
	line, rest, found := bytes.Cut(text, []byte("\n"))
	if !found || bareAndWhole && len(bytes.Trim(rest, space)) == 0 {
		return
	}
	f.width = len(line)
	if bytes.HasSuffix(line, []byte("\r")) {
		f.width--
		f.lineEnd = "\r\n"
	}
}
