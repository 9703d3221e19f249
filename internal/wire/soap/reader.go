package soap

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Reader walks the elements of a message. After Child has returned one, the caller
// either asks for its children in turn, or ends it with Text, Skip or Take.
// A failure stops it, and Finish reports that. It must be closed.
type Reader struct {
	*message
	source *io.SectionReader
	tokens *xmlread.Reader
	open   []Tag
	err    error

	size int64 // of the file
	// included counts the bytes of parts that elements refer to, and includes those references.
	included, includes int64
	text               *xmlread.Transcript // once it has finished
}

// Tag is the start tag of an element.
type Tag struct {
	Namespace string
	xmlread.Name
	attrs      []xmlread.Attr
	start, end int64
}

// Attribute returns the value of one that has no prefix, or "".
func (t Tag) Attribute(local string) string {
	i := slices.IndexFunc(t.attrs, func(a xmlread.Attr) bool { return a.Name == xmlread.Name{Local: local} })
	if i < 0 {
		return ""
	}
	return strings.Trim(t.attrs[i].Value, xmlread.Space)
}

// IsSOAP reports whether the element is the one of that name in either version of SOAP.
func (t Tag) IsSOAP(local string) bool {
	return t.Local == local && (t.Namespace == Namespace11 || t.Namespace == Namespace12)
}

// NewReader returns a Reader that stands before the root element.
func NewReader(file *io.SectionReader) (*Reader, error) {
	m, err := readMessage(file)
	if err != nil {
		return nil, err
	}
	r := &Reader{message: m, source: m.document(), size: file.Size()}
	r.tokens = xmlread.NewSectionReader(after(r.source, 0)) // SOAP forbids a DOCTYPE
	r.tokens.AllowLongTags()
	return r, nil
}

// Close releases what the elements read from.
func (r *Reader) Close() error {
	if r.decoded == nil {
		return nil
	}
	return r.decoded.Close()
}

// next returns nil at the end, and after a failure.
func (r *Reader) next() *xmlread.Token {
	if r.err != nil {
		return nil
	}
	var token *xmlread.Token
	token, r.err = r.tokens.Next()
	return token
}

// Child returns the next child of the present element, which then is the present
// one. At the end of an element it returns false, and goes back to the parent.
func (r *Reader) Child() (Tag, bool) {
	for token := r.next(); token != nil; token = r.next() {
		switch token.Kind {
		case xmlread.StartElement:
			tag := r.tagOf(token)
			r.open = append(r.open, tag)
			return tag, r.err == nil
		case xmlread.EndElement:
			r.leave()
			return Tag{}, false
		}
	}
	return Tag{}, false
}

// Children yields what Child returns.
func (r *Reader) Children(yield func(Tag) bool) {
	for tag, found := r.Child(); found && yield(tag); {
		tag, found = r.Child()
	}
}

func (r *Reader) tagOf(token *xmlread.Token) Tag {
	tag := Tag{Namespace: r.tokens.Namespace(token.Name.Prefix), Name: token.Name}
	tag.start, tag.end = r.tokens.TagSpan()
	if tag.end-tag.start > limits.SOAPTagBytes {
		r.Fail(limits.Exceeded("bytes in a tag of a SOAP envelope", limits.SOAPTagBytes))
		return tag
	}
	tag.attrs = slices.Clone(token.Attrs)
	return tag
}

func (r *Reader) leave() { r.open = r.open[:len(r.open)-1] }

// Fail stops the Reader.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Err returns what has stopped the Reader, if that was not the end of the message.
func (r *Reader) Err() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}

// rest gives visit the tokens up to and with the end of the present element.
func (r *Reader) rest(visit func(token *xmlread.Token, depth int)) {
	for depth := 0; depth >= 0; {
		token := r.next()
		switch {
		case token == nil:
			return
		case token.Kind == xmlread.StartElement:
			depth++
		case token.Kind == xmlread.EndElement:
			depth--
		}
		visit(token, depth)
	}
	r.leave()
}

// Skip passes over the present element.
func (r *Reader) Skip() { r.rest(func(*xmlread.Token, int) {}) }

// wordsKept is how many bytes Text returns at most.
const wordsKept = 1000

// Text returns the first words within the present element, as one line.
func (r *Reader) Text() string {
	var text []byte
	r.rest(func(token *xmlread.Token, _ int) {
		piece := []byte(" ") // markup parts words
		if token.Kind == xmlread.Text {
			piece = token.Data
		}
		text = append(text, piece[:min(len(piece), 4*wordsKept-len(text))]...)
	})
	line := strings.Join(strings.Fields(string(text)), " ")
	return strings.ToValidUTF8(line[:min(len(line), wordsKept)], "")
}

// Finish reads to the end of the message. Only then can its elements be cut out.
func (r *Reader) Finish() (err error) {
	for r.err == nil {
		r.next()
	}
	if err := r.Err(); err != nil {
		return err
	}
	r.text, err = r.tokens.Transcript(r.source)
	return err
}

// Unused returns the Content-IDs of the parts that no element which was taken refers to.
func (r *Reader) Unused() (ids []string) {
	for _, p := range r.attached {
		if !p.isUsed {
			ids = append(ids, p.contentID)
		}
	}
	return ids
}
