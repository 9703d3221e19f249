// Package xmlread is a strict, streaming, namespace-aware reader of XML 1.0.
// It keeps what canonicalisation needs and encoding/xml loses, and it never
// loads an external entity or DTD.
//
// Most callers need only Parse. Reader is for documents too large to hold.
package xmlread

import (
	"io"
)

// Name is an element or attribute name as written.
type Name struct{ Prefix, Local string }

func (n Name) String() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

// Attr is an attribute or a namespace declaration, with its value normalised.
type Attr struct {
	Name
	Value string
	// Leading holds, in pieces, what comes before Value in a very long value.
	// It is nil unless the Reader allows long tags.
	Leading *[]string
}

// Kind is the kind of a Token.
type Kind int

// An empty-element tag yields StartElement and EndElement. CDATA is Text.
const (
	StartElement Kind = iota + 1
	EndElement
	Text
	Comment
	ProcInst
)

// Token is a piece of a document. Text, comments and processing instructions
// come in chunks, which may split a character.
type Token struct {
	Kind  Kind
	Name  Name // of an element; Local is the target of a processing instruction
	Attrs []Attr
	Data  []byte

	// First and Last mark the outer chunks of a comment or processing
	// instruction. The first is empty only if the whole is.
	First, Last bool
}

// Reader splits a document into tokens and checks that it is well-formed.
type Reader struct {
	in  input
	buf []byte // the checked window of in, or the entity being expanded
	pos int

	checkOnly    bool // ordinary attributes are delivered without their values
	applyDoctype bool
	tables       Tables
	longTags     bool // see AllowLongTags
	longTagSeen  bool
	fragment     bool // prefixes may be declared outside the input
	dtd          *dtd
	expanding    []expansion

	started, rootSeen bool
	selfClosed        bool     // an EndElement is due
	section           *section // has chunks still to come
	open              []openElement
	scope             Scope

	token       Token
	tagStart    int64 // offset of the latest tag
	scratch     []byte
	recentNames [64]recentName
	err         error
}

// NewReader returns a Reader of src. If applyDoctype, it processes the internal
// subset of a DOCTYPE; otherwise it fails at one with ErrDoctype.
func NewReader(src io.Reader, applyDoctype bool) *Reader {
	return &Reader{in: input{src: src}, applyDoctype: applyDoctype}
}

// NewSectionReader returns a Reader that refuses a DOCTYPE, with a buffer that fits src.
func NewSectionReader(src *io.SectionReader) *Reader {
	r := parsers.Get().(*Reader)
	r.in = input{src: src, window: make([]byte, 0, min(src.Size()+1, bufferBytes))}
	return r
}

// NewElementReader returns a Reader of one element, in UTF-8, of a document that
// has been read before. It takes the element's prefixes as declared.
func NewElementReader(element *io.SectionReader) *Reader {
	r := NewSectionReader(element)
	r.in.charset = utf8Charset
	r.started = true
	r.fragment = true
	return r
}

// Namespace returns the URI of prefix at the start tag just returned, or "".
func (r *Reader) Namespace(prefix string) string { return r.scope.Lookup(prefix) }

// AllowLongTags raises the limit on a start tag to limits.XMLDataTagBytes. The
// caller must then heed Attr.Leading.
func (r *Reader) AllowLongTags() { r.longTags = true }

// UseTables chooses other tables than Xmllint, before the first token.
func (r *Reader) UseTables(t Tables) { r.tables = t }

// TablesMatter reports whether other Tables read the document's encoding otherwise.
func (r *Reader) TablesMatter() bool { return r.in.charset.disputed }

// SawLongTag reports whether a tag so far has needed AllowLongTags.
func (r *Reader) SawLongTag() bool { return r.longTagSeen }

// TagSpan returns where the tag just returned begins and ends, as offsets into
// the document in UTF-8 without a byte order mark. The EndElement of an
// empty-element tag is the empty span at its end.
func (r *Reader) TagSpan() (start, end int64) { return r.tagStart, r.bytesRead() }

// Next returns the next token, which is valid until the next call, or io.EOF
// after a whole, well-formed document. It passes over the XML declaration, the
// DOCTYPE and white space outside the root element.
func (r *Reader) Next() (*Token, error) {
	for r.err == nil {
		r.token.Kind = 0
		r.err = r.step()
		if r.err == nil && r.token.Kind != 0 {
			return &r.token, nil
		}
	}
	return nil, r.err
}

// step advances, and sets r.token if what it passed is one.
func (r *Reader) step() error {
	switch {
	case !r.started:
		r.started = true
		return r.begin()
	case r.selfClosed:
		r.selfClosed = false
		r.tagStart = r.bytesRead()
		r.closeElement()
		return nil
	case r.section != nil:
		r.token.First = false
		return r.sectionChunk()
	case len(r.open) == 0:
		return r.outsideRoot()
	case r.need(1):
		if r.peek() == '<' {
			return r.markup()
		}
		return r.text()
	case len(r.expanding) > 0:
		return r.leaveEntity()
	}
	return r.malformed("the input ends before <" + r.open[len(r.open)-1].name.String() + "> is closed")
}

func (r *Reader) outsideRoot() error {
	r.skipSpace()
	switch {
	case r.peek() == 0 && !r.rootSeen:
		return r.malformed("there is no root element")
	case r.peek() == 0:
		if err := r.in.failure(); err != nil {
			return err
		}
		return io.EOF
	case r.peek() == '<':
		return r.markup()
	case r.rootSeen:
		return r.malformed("text after the root element")
	}
	return r.malformed("text before the root element")
}

// markup reads what begins with '<'.
func (r *Reader) markup() error {
	r.need(2)
	r.tagStart = r.bytesRead()
	r.pos++
	switch {
	case r.acceptByte('/'):
		return r.endTag()
	case r.acceptByte('?'):
		return r.procInst()
	case !r.acceptByte('!'):
		return r.startTag()
	case r.accept("--"):
		return r.beginSection(commentSection, Name{})
	case r.accept("[CDATA["):
		if len(r.open) == 0 {
			return r.malformed("a CDATA section outside the root element")
		}
		return r.beginSection(cdataSection, Name{})
	case r.accept("DOCTYPE"):
		return r.doctype()
	}
	return r.expected("a comment, CDATA section or DOCTYPE after '<!'")
}
