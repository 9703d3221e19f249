package c14n

import (
	"bytes"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// LoosePrefixes follows a document, and finds the prefixes that text or a value
// uses, as in xsi:type="p:T", where no hashed name does. The exclusive method
// leaves their namespaces out, so those could be changed under the same digest.
type LoosePrefixes struct {
	// InScope returns the namespace of a prefix at the present place, or "".
	InScope func(prefix string) string
	Found   func(prefix string)

	shown xmlread.Scope // what the names of the open, hashed elements use
	marks []int
	word  []byte // the name characters that ended the last chunk of text
}

// Start takes a start tag. Its names count for its content only if it is hashed.
func (l *LoosePrefixes) Start(name xmlread.Name, attrs []xmlread.Attr, hashed bool) {
	mark := l.shown.Len()
	l.marks = append(l.marks, mark)
	l.word = l.word[:0]
	if !hashed && !slices.ContainsFunc(attrs, mayUsePrefix) {
		return
	}
	l.show(name.Prefix)
	for _, a := range attrs {
		l.show(a.Prefix)
	}
	for _, a := range attrs {
		if !mayUsePrefix(a) {
			continue
		}
		l.word = l.word[:0]
		if a.Leading != nil {
			for _, piece := range *a.Leading {
				l.Text([]byte(piece))
			}
		}
		l.Text([]byte(a.Value))
	}
	l.word = l.word[:0]
	if !hashed {
		l.shown.Truncate(mark)
	}
}

func mayUsePrefix(a xmlread.Attr) bool {
	_, declares := a.Declares()
	return !declares && (a.Leading != nil || strings.Contains(a.Value, ":"))
}

func (l *LoosePrefixes) show(prefix string) {
	if l.isLoose(prefix) {
		l.shown.Bind(prefix, l.InScope(prefix))
	}
}

func (l *LoosePrefixes) isLoose(prefix string) bool {
	if prefix == "" || prefix == "xml" || prefix == "xmlns" {
		return false
	}
	return l.InScope(prefix) != l.shown.Lookup(prefix)
}

// Text takes a chunk of text.
func (l *LoosePrefixes) Text(data []byte) {
	for {
		before, after, found := bytes.Cut(data, []byte(":"))
		l.word = appendLastWord(l.word, before)
		if !found {
			return
		}
		if prefix := string(l.word); l.isLoose(prefix) {
			l.Found(prefix)
		}
		l.word = l.word[:0]
		data = after
	}
}

// End takes an end tag.
func (l *LoosePrefixes) End() {
	last := len(l.marks) - 1
	l.shown.Truncate(l.marks[last])
	l.marks = l.marks[:last]
	l.word = l.word[:0]
}

// Binds reports whether m shows the namespace of a prefix that no name uses.
func (m Method) Binds(prefix string) bool {
	return m.Kind != Exclusive || slices.Contains(strings.Fields(m.Prefixes), prefix)
}
