package xmlread

import (
	"fmt"
	"io"
	"sort"

	"golang.org/x/text/transform"

	"github.com/erskit/erskit/internal/table/limits"
)

// Transcript is random access to a document as a Reader's offsets count it: in
// UTF-8, without a byte order mark. It is not safe for concurrent use.
type Transcript struct {
	file      *io.SectionReader
	charset   charset
	bomLength int64

	marks        []mark // where decoding can start, and last the end; nil for UTF-8
	held         int    // the block in raw and decoded, or -1
	raw, decoded []byte
}

// mark is one place, by its offsets in the file and in the transcript.
type mark struct{ file, text int64 }

const blockBytes = 8 << 10

// Transcript returns that of file, which r has read to its end. Unless the file
// is in UTF-8, that takes another pass over it.
func (r *Reader) Transcript(file *io.SectionReader) (*Transcript, error) {
	return r.in.transcript(file)
}

func (in *input) transcript(file *io.SectionReader) (*Transcript, error) {
	t := &Transcript{file: file, charset: in.charset, bomLength: int64(in.bomLength), held: -1}
	if t.IsFile() {
		return t, nil
	}
	size := int64(blockBytes)
	if t.charset.shifts { // it can only be decoded from its start
		if size = file.Size(); size > limits.RecordBytes {
			return nil, limits.Exceeded("bytes in a document in the encoding "+t.charset.name, limits.RecordBytes)
		}
	}
	at := mark{t.bomLength + in.undecoded, in.undecoded}
	for t.marks = append(t.marks, at); at.file < file.Size(); t.marks = append(t.marks, at) {
		read, err := t.decode(at.file, min(at.file+size, file.Size()), at.file+size >= file.Size())
		if err != nil {
			return nil, err
		}
		at = mark{at.file + int64(read), at.text + int64(len(t.decoded))}
	}
	return t, nil
}

// IsFile reports whether the file is in UTF-8, and so its own transcript.
func (t *Transcript) IsFile() bool { return t.charset.isUTF8() }

// decode fills raw and decoded from the file, and returns how much of it is whole characters.
func (t *Transcript) decode(start, end int64, whole bool) (int, error) {
	if size := int(end - start); cap(t.raw) < size {
		t.raw = make([]byte, size)
		t.decoded = make([]byte, 3*size) // no encoding grows more
	}
	t.raw = t.raw[:end-start]
	t.held = -1
	if n, err := t.file.ReadAt(t.raw, start); n < len(t.raw) {
		return 0, fmt.Errorf("reading XML: %w", err)
	}
	written, read, err := t.charset.decoder().Transform(t.decoded[:cap(t.decoded)], t.raw, whole)
	if read == 0 || err != nil && err != transform.ErrShortSrc {
		return 0, fmt.Errorf("%w: the text at byte %d cannot be decoded as %s", ErrUnsupported, start, t.charset.name)
	}
	t.decoded = t.decoded[:written]
	return read, nil
}

// seek holds the block that has the offset, and returns its start. At the end it returns io.EOF.
func (t *Transcript) seek(offset int64) (mark, error) {
	i := sort.Search(len(t.marks), func(i int) bool { return t.marks[i].text > offset }) - 1
	switch {
	case i < 0:
		return mark{}, fmt.Errorf("offset %d is in the XML declaration", offset)
	case i == len(t.marks)-1:
		return t.marks[i], io.EOF
	case i != t.held:
		if _, err := t.decode(t.marks[i].file, t.marks[i+1].file, true); err != nil {
			return mark{}, err
		}
		if int64(len(t.decoded)) != t.marks[i+1].text-t.marks[i].text {
			return mark{}, fmt.Errorf("the file changed near byte %d while it was in use", t.marks[i].file)
		}
		t.held = i
	}
	return t.marks[i], nil
}

// ReadAt implements io.ReaderAt, for what follows the XML declaration.
func (t *Transcript) ReadAt(p []byte, offset int64) (n int, err error) {
	if t.IsFile() {
		return t.file.ReadAt(p, t.bomLength+offset)
	}
	for n < len(p) {
		block, err := t.seek(offset + int64(n))
		if err != nil {
			return n, err
		}
		n += copy(p[n:], t.decoded[offset+int64(n)-block.text:])
	}
	return n, nil
}

// FileOffset returns where in the file the character at offset begins.
func (t *Transcript) FileOffset(offset int64) (int64, error) {
	if t.IsFile() || offset <= t.marks[0].text {
		return t.bomLength + offset, nil
	}
	block, err := t.seek(offset)
	if err != nil && err != io.EOF {
		return 0, err
	}
	if offset == block.text {
		return block.file, nil
	}
	before := make([]byte, offset-block.text)
	written, read, _ := t.charset.decoder().Transform(before, t.raw, true) // it stops when before is full
	if err != nil || written != len(before) {
		return 0, fmt.Errorf("%w: offset %d has no place in the encoding %s", ErrUnsupported, offset, t.charset.name)
	}
	return block.file + int64(read), nil
}

// Encode returns text in the file's encoding.
func (t *Transcript) Encode(text string) ([]byte, error) {
	if t.IsFile() {
		return []byte(text), nil
	}
	encoded, _, err := transform.Bytes(t.charset.encoder(), []byte(text))
	if err == nil {
		if again, _, err := transform.Bytes(t.charset.decoder(), encoded); err == nil && string(again) == text {
			return encoded, nil
		}
	}
	return nil, fmt.Errorf("%w: the text to insert has a character that %s lacks", ErrUnsupported, t.charset.name)
}
