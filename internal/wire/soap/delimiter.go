package soap

import (
	"bytes"
	"io"
	"regexp"
)

// delimiter is a line between the parts of a MIME body, with the line break before it.
type delimiter struct {
	start, end int64
	closes     bool
	endsInCRLF bool
}

// delimiterFinder searches a body, and reads each byte about once.
type delimiterFinder struct {
	body *io.SectionReader
	text []byte // a line feed, two hyphens and the boundary
	// usesCRLF is false if the lines end in a bare LF. A CR before one is then content.
	usesCRLF bool

	window []byte
	offset int64 // of the window
}

// lineRest matches what may follow the boundary in its line.
var lineRest = regexp.MustCompile(`^(?:(--)[ \t]*(?:\r?\n|\r?$)|[ \t]*(\r?)\n)`)

// lineRestBytes is more than any server puts there.
const lineRestBytes = 128

// first finds the opening delimiter, which needs no line break before it.
func (f *delimiterFinder) first() (found delimiter, err error) {
	isThere := false
	if bytes.Equal(start(f.body, int64(len(f.text)-1)), f.text[1:]) {
		found, isThere = f.at(-1)
	}
	if !isThere {
		found, err = f.next(0)
	}
	f.usesCRLF = found.endsInCRLF
	return found, err
}

// next returns the first delimiter from the offset on, or io.EOF.
func (f *delimiterFinder) next(from int64) (delimiter, error) {
	for {
		at, err := f.search(from)
		if err != nil {
			return delimiter{}, err
		}
		if found, isWhole := f.at(at); isWhole {
			return found, nil
		}
		from = at + 1
	}
}

// at reads the line whose text was found at the offset. It may only begin like a delimiter.
func (f *delimiterFinder) at(offset int64) (found delimiter, isWhole bool) {
	end := offset + int64(len(f.text))
	rest := lineRest.FindSubmatch(start(after(f.body, end), lineRestBytes))
	if rest == nil {
		return found, false
	}
	found = delimiter{start: offset, end: end + int64(len(rest[0])), closes: len(rest[1]) > 0, endsInCRLF: len(rest[2]) > 0}
	if f.usesCRLF && bytes.Equal(start(after(f.body, offset-1), 1), []byte("\r")) {
		found.start--
	}
	return found, true
}

func (f *delimiterFinder) search(from int64) (int64, error) {
	for {
		end := f.offset + int64(len(f.window))
		if from < end {
			if i := bytes.Index(f.window[from-f.offset:], f.text); i >= 0 {
				return from + int64(i), nil
			}
		}
		if end == f.body.Size() {
			return 0, io.EOF
		}
		if f.window == nil {
			f.window = make([]byte, min(f.body.Size(), 256<<10))
		}
		from = max(from, end-int64(len(f.text))+1)
		f.offset = from
		f.window = f.window[:min(int64(cap(f.window)), f.body.Size()-from)]
		if n, err := f.body.ReadAt(f.window, from); n < len(f.window) {
			return 0, err
		}
	}
}
