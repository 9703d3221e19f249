package inventory

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
)

// ErrDamaged reports an inventory that cannot be read whole.
var ErrDamaged = errors.New("the inventory is damaged")

// writeFile writes entries that are in order.
func writeFile(w io.Writer, entries iter.Seq2[*entry, error]) error {
	out := bufio.NewWriterSize(w, 64<<10)
	var checksum uint32
	put := func(line []byte) {
		checksum = crc32.Update(checksum, crc32.IEEETable, line)
		_, _ = out.Write(fmt.Appendf(line, "\t%08x\n", checksum)) // Flush reports any failure
	}
	_, _ = out.WriteString(firstLine + "\n" + legend + "\n")
	var line []byte
	for e, err := range entries {
		if err != nil {
			return err
		}
		line = e.appendTo(line[:0])
		put(line)
	}
	put([]byte(lastLine))
	return out.Flush()
}

// fileReader gives the entries of one file, and none that it has not checked.
type fileReader struct {
	path     string
	lines    *bufio.Scanner
	number   int
	checksum uint32
	// head is the entry that is next, or nil at the end.
	head *entry
}

func newFileReader(path string, r io.Reader) (*fileReader, error) {
	f := &fileReader{path: path, lines: bufio.NewScanner(r)}
	f.lines.Buffer(make([]byte, 32<<10), limits.InventoryLineBytes)
	line, err := f.line()
	if err != nil {
		return nil, err
	}
	switch first := strings.TrimPrefix(string(line), "\uFEFF"); {
	case first == firstLine:
		return f, f.advance()
	case strings.HasPrefix(first, "erskit inventory "):
		return nil, fmt.Errorf("%s: line 1: %.40q is a format that this release does not know; use a later one", path, first)
	}
	return nil, f.damaged(fmt.Errorf("it should be %q", firstLine))
}

func (f *fileReader) damaged(why error) error {
	return fmt.Errorf("%s: line %d: %w: %w", f.path, f.number, ErrDamaged, why)
}

func (f *fileReader) line() ([]byte, error) {
	f.number++
	if f.lines.Scan() {
		return f.lines.Bytes(), nil
	}
	return nil, f.damaged(cmp.Or(f.lines.Err(), errors.New("the file is cut short")))
}

// checkedLine returns the next line that is no comment, without its checksum.
func (f *fileReader) checkedLine() (string, error) {
	line, err := f.line()
	for err == nil && bytes.HasPrefix(line, []byte("#")) {
		line, err = f.line()
	}
	if err != nil {
		return "", err
	}
	end := max(bytes.LastIndexByte(line, '\t'), 0)
	f.checksum = crc32.Update(f.checksum, crc32.IEEETable, line[:end])
	stated, err := strconv.ParseUint(string(bytes.TrimSpace(line[end:])), 16, 32)
	if err != nil || uint32(stated) != f.checksum {
		return "", f.damaged(errors.New("it was changed, or a line before it is missing"))
	}
	return string(line[:end]), nil
}

func (f *fileReader) advance() error {
	line, err := f.checkedLine()
	if err != nil {
		return err
	}
	if line == lastLine {
		f.head = nil
		if _, err := f.line(); err == nil {
			return f.damaged(errors.New("it stands after the end"))
		}
		return nil
	}
	e, err := parseEntry(line)
	if err == nil && f.head != nil && f.head.compare(e.key) >= 0 {
		err = errors.New("it is out of order")
	}
	if err != nil {
		return f.damaged(err)
	}
	f.head = e
	return nil
}
