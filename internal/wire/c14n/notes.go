package c14n

import (
	"slices"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Notes says what a canonical form does not show of its document.
type Notes struct {
	// Comments is set if comments were left out.
	Comments bool
	// Prefixes has the first few prefixes, "" for the default namespace, that
	// could be bound otherwise under the same canonical form.
	Prefixes []string
	// LongTag is set if a tag is longer than limits.XMLTagBytes.
	LongTag bool
	// TablesMatter is set if implementations differ on the character encoding.
	TablesMatter bool
	// UnusualStart is set if the first byte after any UTF-8 byte-order mark is not "<".
	UnusualStart bool
}

const notedPrefixes = 4

func (n *Notes) addPrefix(prefix string) {
	if len(n.Prefixes) < notedPrefixes && !slices.Contains(n.Prefixes, prefix) {
		n.Prefixes = append(n.Prefixes, prefix)
	}
}

// watch finds the bindings that the exclusive method leaves out: those that no
// name uses, and those that text or a value uses where they are not rendered.
type watch struct {
	notes        *Notes
	declarations []declaration  // in scope, outermost first
	inForce      map[string]int // by prefix, one more than the index in declarations
	unrendered   int            // how many of them their own tag did not render
	word         []byte         // the name characters that ended the last chunk of text
}

type declaration struct {
	prefix     string
	depth      int
	shadows    int // its predecessor in inForce
	unrendered bool
	used       bool
}

func (w *watch) startTag(name xmlread.Name, r *renderer, rendered *xmlread.Scope) {
	for _, prefix := range r.declared {
		d := declaration{prefix: prefix, depth: len(r.marks), shadows: w.inForce[prefix]}
		d.unrendered = r.scope.Lookup(prefix) != rendered.Lookup(prefix)
		if d.unrendered {
			w.unrendered++
		}
		if w.inForce == nil {
			w.inForce = map[string]int{}
		}
		w.declarations = append(w.declarations, d)
		w.inForce[prefix] = len(w.declarations)
	}
	if w.unrendered == 0 {
		return
	}
	w.use(name.Prefix)
	for i := range r.attributes {
		a := &r.attributes[i]
		if a.Prefix != "" {
			w.use(a.Prefix)
		}
		w.word = w.word[:0]
		if a.Leading != nil {
			for _, piece := range *a.Leading {
				watchContent(w, piece, &r.scope, rendered)
			}
		}
		watchContent(w, a.Value, &r.scope, rendered)
	}
	w.word = w.word[:0]
}

func (w *watch) use(prefix string) {
	if n := w.inForce[prefix]; n > 0 {
		w.declarations[n-1].used = true
	}
}

func (w *watch) endTag(depth int) {
	w.word = w.word[:0]
	first := len(w.declarations)
	for first > 0 && w.declarations[first-1].depth == depth {
		first--
	}
	for _, d := range w.declarations[first:] {
		w.inForce[d.prefix] = d.shadows
		if d.shadows == 0 {
			delete(w.inForce, d.prefix)
		}
		if d.unrendered {
			w.unrendered--
			if !d.used {
				w.notes.addPrefix(d.prefix)
			}
		}
	}
	w.declarations = w.declarations[:first]
}

// watchContent looks for what may be a qualified name, as in xsi:type="p:T".
func watchContent[T characters](w *watch, data T, scope, rendered *xmlread.Scope) {
	if w.unrendered == 0 {
		return
	}
	for i := range len(data) {
		if data[i] != ':' {
			continue
		}
		w.word = appendLastWord(w.word, data[:i])
		if n := w.inForce[string(w.word)]; n > 0 && len(w.word) > 0 {
			if prefix := w.declarations[n-1].prefix; scope.Lookup(prefix) != rendered.Lookup(prefix) {
				w.notes.addPrefix(prefix)
			}
		}
	}
	w.word = appendLastWord(w.word, data)
}

// appendLastWord returns the name characters that end word followed by data,
// or some of them if they are too many for a name.
func appendLastWord[T characters](word []byte, data T) []byte {
	start := len(data)
	for start > 0 && len(data)-start <= limits.XMLNameBytes && inPrefix(data[start-1]) {
		start--
	}
	if start > 0 || len(word) > limits.XMLNameBytes {
		word = word[:0]
	}
	return append(word, data[start:]...)
}

func inPrefix(c byte) bool {
	isLetter := 'a' <= c|0x20 && c|0x20 <= 'z'
	isDigit := '0' <= c && c <= '9'
	isPunctuation := c == '_' || c == '-' || c == '.'
	return c >= utf8.RuneSelf || isLetter || isDigit || isPunctuation
}
