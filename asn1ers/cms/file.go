package cms

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Open reads a container from a file in DER, BER, PEM or base64. Text is
// decoded into a temporary file. Close it when it and its edits are done with.
func Open(path string) (_ *Container, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var decoded *atomicfile.Spool
	release := func() error {
		if decoded != nil {
			decoded.Remove()
		}
		return f.Close()
	}
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", path, errors.Join(err, release()))
		}
	}()
	source, err := whole(f)
	if err != nil {
		return nil, err
	}
	form, err := unarmor(source, func() (w io.Writer, err error) {
		decoded, err = atomicfile.NewSpool()
		return decoded, err
	})
	if err == nil && form.text {
		source, err = whole(decoded.File)
	}
	if err != nil {
		return nil, err
	}
	c, err := open(source, form)
	if err != nil {
		return nil, err
	}
	c.release = release
	return c, nil
}

func whole(f *os.File) (*io.SectionReader, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(f, 0, info.Size()), nil
}

// Close releases the file of a container that Open returned.
func (c *Container) Close() error {
	release := c.release
	if c.release = nil; release == nil {
		return nil
	}
	return release()
}

// armor is the text form that a container came in, and is written back in.
type armor struct {
	text          bool
	before, after []byte // all around the base64
	lineEnd       []byte
	width         int // zero for one line
}

// armorWindow is how far from each end of a file the armour is looked for.
const armorWindow = 16 << 10

// unarmor decodes source, if it is text, into what create returns.
func unarmor(source *io.SectionReader, create func() (io.Writer, error)) (armor, error) {
	head, tail := make([]byte, min(source.Size(), armorWindow)), make([]byte, min(source.Size(), armorWindow))
	tailStart := source.Size() - int64(len(tail))
	if len(head) == 0 {
		return armor{}, errors.New("it is empty")
	}
	_, headErr := source.ReadAt(head, 0)
	if _, err := source.ReadAt(tail, tailStart); err != nil || headErr != nil || head[0] == byte(ber.Sequence) {
		return armor{}, errors.Join(headErr, err)
	}
	a := armor{text: true, lineEnd: []byte("\n")}
	start, end := len(head)-len(bytes.TrimLeft(head, "\ufeff \t\r\n")), len(tail)
	if begin := bytes.Index(head, []byte("-----BEGIN")); begin >= 0 {
		label, _, _ := bytes.Cut(head[begin+len("-----BEGIN"):], []byte("-")) // other blocks may follow
		start, end = begin+bytes.IndexByte(head[begin:], '\n')+1, bytes.LastIndex(tail, slices.Concat([]byte("-----END"), label))
	}
	if end = len(bytes.TrimRight(tail[:max(end, 0)], " \t\r\n")); tailStart+int64(end) <= int64(start) {
		return a, errors.New("it is not DER, and its text has no body or no END line")
	}
	a.before, a.after = head[:start], tail[end:]
	body := io.NewSectionReader(source, int64(start), tailStart+int64(end-start))
	if line, _, found := bytes.Cut(head[start:], a.lineEnd); found && (int64(len(line)) < body.Size() || bytes.Contains(a.before, []byte("-----"))) {
		if a.width = len(line); bytes.HasSuffix(line, []byte("\r")) {
			a.width, a.lineEnd = a.width-1, []byte("\r\n")
		}
	}
	w, err := create()
	if err != nil {
		return a, err
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	if _, err := buffered.ReadFrom(base64.NewDecoder(base64.StdEncoding, bufio.NewReaderSize(body, 64<<10))); err != nil {
		return a, fmt.Errorf("it is neither DER, PEM nor base64: %w", err)
	}
	return a, buffered.Flush()
}

// WriteTo writes the container, in the PEM or base64 form that it was read in, if any.
func (c *Container) WriteTo(w io.Writer) (int64, error) {
	counted := &counter{w: w}
	out := bufio.NewWriterSize(counted, 64<<10)
	if !c.armor.text {
		err := errors.Join(c.root.write(out), out.Flush())
		return counted.n, err
	}
	_, _ = out.Write(c.armor.before) // Flush reports any failure
	encoder := base64.NewEncoder(base64.StdEncoding, &lines{w: out, armor: c.armor})
	err := errors.Join(c.root.write(encoder), encoder.Close())
	_, _ = out.Write(c.armor.after)
	err = errors.Join(err, out.Flush())
	return counted.n, err
}

type counter struct {
	w io.Writer
	n int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.n += int64(n)
	return n, err
}

// lines breaks text as the armour had it.
type lines struct {
	w      *bufio.Writer
	armor  armor
	column int
}

func (l *lines) Write(p []byte) (written int, err error) {
	for l.armor.width > 0 && len(p)-written > l.armor.width-l.column {
		_, _ = l.w.Write(p[written : written+l.armor.width-l.column]) // the last write reports any failure
		_, _ = l.w.Write(l.armor.lineEnd)
		written, l.column = written+l.armor.width-l.column, 0
	}
	n, err := l.w.Write(p[written:])
	l.column += n
	return written + n, err
}
