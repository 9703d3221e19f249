package xmlread

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

const (
	firstBufferBytes = 4 << 10
	bufferBytes      = 64 << 10
	maxEmptyReads    = 100
)

// input is a window on the document, decoded to UTF-8. It checks characters as
// they arrive, so the tokenizer only ever sees whole, legal ones.
type input struct {
	src       io.Reader // nil if window holds the whole document
	srcErr    error     // what src has ended with
	charset   charset
	bomLength int
	undecoded int64 // bytes of an XML declaration that were read before the charset was known

	window  []byte
	legal   int  // length of the checked part of window
	starved bool // more was asked for than there is

	dropped      int64 // bytes before window
	droppedLines int
	droppedCR    bool // the last dropped byte
}

// read appends to the window. It returns false once the source has ended.
func (in *input) read() bool {
	if in.srcErr != nil {
		return false
	}
	if len(in.window) == cap(in.window) {
		in.window = slices.Grow(in.window, max(len(in.window), firstBufferBytes))
	}
	for range maxEmptyReads {
		n, err := in.src.Read(in.window[len(in.window):cap(in.window)])
		in.window = in.window[:len(in.window)+n]
		in.srcErr = err
		if n > 0 || err != nil {
			return true
		}
	}
	in.srcErr = io.ErrNoProgress
	return true
}

// extend makes the checked part longer, and reports whether it could.
func (in *input) extend() bool {
	for {
		if n := legalPrefix(in.window[in.legal:], in.charset.legacy != nil); n > 0 {
			in.legal += n
			return true
		}
		if utf8.FullRune(in.window[in.legal:]) || !in.read() {
			in.starved = true
			return false
		}
	}
}

// release says that the first n bytes are no longer needed, and returns how
// many it dropped.
func (in *input) release(n int) int {
	// A small window is kept until it is full, since a small document ends within it.
	if in.srcErr != nil || n == 0 || len(in.window) < min(cap(in.window), bufferBytes/2) || len(in.window) < cap(in.window)/2 {
		return 0
	}
	in.droppedLines = in.lineAt(n) - 1
	in.droppedCR = in.window[n-1] == '\r'
	in.dropped += int64(n)
	in.legal -= n
	kept := in.window[n:]
	if cap(in.window) < bufferBytes {
		in.window = make([]byte, 0, bufferBytes)
	}
	in.window = append(in.window[:0], kept...)
	return n
}

// decodeFrom reads everything from offset n of the window on as c.
func (in *input) decodeFrom(n int, c charset) error {
	in.charset = c
	in.legal = n
	in.starved = false
	in.undecoded = in.dropped + int64(n)
	if in.src == nil {
		decoded := append(make([]byte, 0, len(in.window)), in.window[:n]...)
		decoded, _, err := transform.Append(c.decoder(), decoded, in.window[n:])
		if err != nil {
			return fmt.Errorf("decoding %s: %w", c.name, err)
		}
		in.window = decoded
		return nil
	}
	var rest io.Reader = bytes.NewReader(bytes.Clone(in.window[n:]))
	if in.srcErr == nil {
		rest = io.MultiReader(rest, in.src)
	} else if err := in.readFailure(); err != nil {
		return err
	}
	in.window = in.window[:n]
	in.src = transform.NewReader(rest, c.decoder())
	in.srcErr = nil
	return nil
}

// detectCharset settles what the first bytes can, and removes the byte order mark.
func (in *input) detectCharset() error {
	for more := true; more && len(in.window) < 4; {
		more = in.read()
	}
	if name, found := unreadableFamily(in.window); found {
		return fmt.Errorf("%w: the encoding is %s; convert the file to UTF-8", ErrUnsupported, name)
	}
	in.charset, in.bomLength = sniff(in.window)
	in.window = in.window[in.bomLength:]
	if in.charset.isUTF8() {
		return nil
	}
	return in.decodeFrom(0, in.charset)
}

func (in *input) readFailure() error {
	if in.srcErr == nil || in.srcErr == io.EOF {
		return nil
	}
	return fmt.Errorf("reading XML: %w", in.srcErr)
}

// failure says why extend returned false. It is nil at a clean end of input.
func (in *input) failure() error {
	if err := in.readFailure(); err != nil || in.legal == len(in.window) {
		return err
	}
	msg := "bytes that are not valid " + in.charset.name
	if c, _ := utf8.DecodeRune(in.window[in.legal:]); c != utf8.RuneError {
		msg = fmt.Sprintf("character %U is not allowed in XML", c)
	} else if in.charset.order == nil {
		msg += "; check that the XML declaration names the encoding the file is saved in"
	}
	return &SyntaxError{Line: in.lineAt(in.legal), Msg: msg}
}

// lineAt returns the line number at offset n of the window.
func (in *input) lineAt(n int) int {
	before := in.window[:n]
	ends := bytes.Count(before, []byte("\n"))
	if first := bytes.IndexByte(before, '\r'); first >= 0 {
		for i := first; i < n; i++ {
			if before[i] == '\r' && (i+1 == n || before[i+1] != '\n') {
				ends++
			}
		}
	}
	if in.droppedCR && n > 0 && before[0] == '\n' {
		ends--
	}
	return in.droppedLines + ends + 1
}
