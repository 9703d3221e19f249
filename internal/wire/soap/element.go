package soap

import (
	"io"
	"slices"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Element is an element of a message that can stand as a document of its own.
type Element struct {
	Tag
	// Context is what it inherits from the envelope, and does not override.
	Context []Inherited
	// Lacks names a part that it refers to, and that the message does not have.
	Lacks string

	reader   *Reader
	endsAt   int64
	includes []include
	// hasOther marks content beside the includes, other than white space.
	hasOther bool
}

// Inherited is a namespace declaration or an xml:* attribute of an element's ancestors.
type Inherited struct {
	xmlread.Attr
	Use Use
}

// Use is how an element depends on something that it inherits.
type Use int

// The uses.
const (
	Unused Use = iota
	// Mentioned is for a prefix that stands only in text or in a value, as in xsi:type="p:T".
	Mentioned
	// Needed is for a prefix in a name. The element is not well-formed without it.
	Needed
)

// include is the place of an xop:Include whose part is at hand.
type include struct {
	start, end int64
	part       *part
}

// Usual returns what the element needs or may need of its Context.
func (e *Element) Usual() (attrs []xmlread.Attr) {
	for _, inherited := range e.Context {
		if inherited.Use != Unused {
			attrs = append(attrs, inherited.Attr)
		}
	}
	return attrs
}

// Cut returns the element as a document in UTF-8, with attrs added to its start tag.
func (e *Element) Cut(attrs []xmlread.Attr) *io.SectionReader {
	var added []byte
	for _, a := range attrs {
		added = append(added, " "+a.String()+`="`...)
		added = append(c14n.AppendValue(added, a.Value), '"')
	}
	span := func(start, end int64) *io.SectionReader { return io.NewSectionReader(e.reader.text, start, end-start) }
	done := e.start + int64(len("<"+e.String()))
	pieces := []*io.SectionReader{files.Text(`<?xml version="1.0" encoding="UTF-8"?>` + "\n"), span(e.start, done), files.Text(string(added))}
	for _, at := range e.includes {
		pieces = append(pieces, span(done, at.start), asBase64(at.part.content))
		done = at.end
	}
	return files.Join(append(pieces, span(done, e.endsAt), files.Text("\n"))...)
}

// Attached returns the part of the message that is all of the element's content, or nil.
func (e *Element) Attached() *io.SectionReader {
	if len(e.includes) != 1 || e.hasOther {
		return nil
	}
	return after(e.includes[0].part.content, 0)
}

// contextOf returns what the last of the open elements inherits, the nearest first.
func contextOf(open []Tag) (context []Inherited) {
	seen := map[xmlread.Name]bool{{Prefix: "xmlns", Local: "xml"}: true}
	for i, tag := range slices.Backward(open) {
		for _, a := range tag.attrs {
			isOwn := i == len(open)-1
			undeclares := a.Name == xmlread.Name{Local: "xmlns"} && a.Value == ""
			if a.Inheritable() && !seen[a.Name] && !isOwn && !undeclares {
				context = append(context, Inherited{Attr: a})
			}
			seen[a.Name] = true
		}
	}
	return context
}
