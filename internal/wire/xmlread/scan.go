package xmlread

import (
	"bytes"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/limits"
)

// fill makes more of the document available. Like everything that calls it, it
// invalidates slices of, and offsets into, r.buf.
func (r *Reader) fill() bool {
	if len(r.expanding) > 0 || r.in.starved {
		return false
	}
	r.pos -= r.in.release(r.pos)
	extended := r.in.extend()
	r.buf = r.in.window[:r.in.legal]
	return extended
}

// need tries to make n bytes available.
func (r *Reader) need(n int) bool {
	for len(r.buf)-r.pos < n {
		if !r.fill() {
			return false
		}
	}
	return true
}

// peek returns the next buffered byte, or 0, which no document contains.
func (r *Reader) peek() byte {
	if r.pos < len(r.buf) {
		return r.buf[r.pos]
	}
	return 0
}

func (r *Reader) peekRune() (rune, int) { return utf8.DecodeRune(r.buf[r.pos:]) }

func (r *Reader) lookingAt(s string) bool {
	return r.need(len(s)) && string(r.buf[r.pos:r.pos+len(s)]) == s
}

func (r *Reader) accept(s string) bool {
	if !r.lookingAt(s) {
		return false
	}
	r.pos += len(s)
	return true
}

func (r *Reader) acceptByte(c byte) bool {
	if r.peek() != c {
		return false
	}
	r.pos++
	return true
}

// skipSpace reports whether there was white space to skip.
func (r *Reader) skipSpace() (skipped bool) {
	for r.need(1) && IsSpace(r.buf[r.pos]) {
		pos := r.pos + 1
		for pos < len(r.buf) && IsSpace(r.buf[pos]) {
			pos++
		}
		r.pos = pos
		skipped = true
	}
	return skipped
}

func (r *Reader) requireSpace() error {
	if !r.skipSpace() {
		return r.expected("white space")
	}
	return nil
}

// closeMarkup consumes the end of an end tag or a declaration.
func (r *Reader) closeMarkup() error {
	r.skipSpace()
	if !r.acceptByte('>') {
		return r.expected("'>'")
	}
	return nil
}

// markupStops says where the look-ahead over one piece of markup pauses,
// outside and inside each kind of quotes.
type markupStops struct{ bare, double, single *byteSet }

var (
	// A '<' ends the look-ahead, so that a missing quote is found nearby.
	tagStops         = markupStops{setOf(`"'<>`), setOf(`"<`), setOf(`'<`)}
	declarationStops = markupStops{setOf(`"'<>[`), setOf(`"`), setOf(`'`)}
)

// bufferMarkup reads ahead to the end of the tag or declaration whose opening
// has been consumed, so that its parts can be parsed from r.buf. If the input
// ends first, it leaves the error to that parsing.
func (r *Reader) bufferMarkup(stops *markupStops) error {
	set := stops.bare
	for n := 0; n <= limits.XMLTagBytes; {
		ahead := r.buf[r.pos:]
		n += set.span(ahead[n:])
		switch {
		case n > limits.XMLTagBytes:
			continue
		case n == len(ahead):
			if !r.fill() {
				return nil
			}
			continue
		case ahead[n] != '"' && ahead[n] != '\'':
			return nil
		case set != stops.bare:
			set = stops.bare
		case ahead[n] == '"':
			set = stops.double
		default:
			set = stops.single
		}
		n++
	}
	return r.exceeded("bytes in one XML tag", limits.XMLTagBytes)
}

// nameToken consumes a run of buffered name characters (production 7).
func (r *Reader) nameToken(what string) ([]byte, error) {
	ahead := r.buf[r.pos:]
	n := 0
	for n < len(ahead) && n <= limits.XMLNameBytes {
		if asciiName[ahead[n]] {
			n++
			continue
		}
		if ahead[n] < utf8.RuneSelf {
			break
		}
		c, size := utf8.DecodeRune(ahead[n:])
		if !isNameChar(c) {
			break
		}
		n += size
	}
	if n == 0 {
		return nil, r.expected(what)
	}
	if n > limits.XMLNameBytes {
		return nil, r.exceeded("bytes in an XML name", limits.XMLNameBytes)
	}
	r.pos += n
	return ahead[:n], nil
}

// nameLookahead is enough for the longest name and what may follow it.
const nameLookahead = limits.XMLNameBytes + 2*utf8.UTFMax

// name consumes a buffered Name (production 5).
func (r *Reader) name(what string) ([]byte, error) {
	if first, _ := r.peekRune(); !isNameStart(first) {
		return nil, r.expected(what)
	}
	return r.nameToken(what)
}

// qualifiedName consumes a buffered QName (Namespaces in XML, production 7).
func (r *Reader) qualifiedName(what string) (Name, error) {
	raw, err := r.name(what)
	if err != nil {
		return Name{}, err
	}
	slot := &r.recentNames[(len(raw)*31+int(raw[0])*7+int(raw[len(raw)/2])*3+int(raw[len(raw)-1]))%len(r.recentNames)]
	if slot.written == string(raw) {
		return slot.name, nil
	}
	written := string(raw)
	name := Name{Local: written}
	if colon := bytes.IndexByte(raw, ':'); colon >= 0 {
		local := raw[colon+1:]
		first, _ := utf8.DecodeRune(local)
		if colon == 0 || len(local) == 0 || !isNameStart(first) || bytes.IndexByte(local, ':') >= 0 {
			return Name{}, r.malformed("the name " + written + " is not of the form prefix:name")
		}
		name = Name{Prefix: written[:colon], Local: written[colon+1:]}
	}
	*slot = recentName{written, name}
	return name, nil
}

// recentName saves allocating a name each time it recurs.
type recentName struct {
	written string
	name    Name
}

// openQuote consumes and returns the quote that begins a literal.
func (r *Reader) openQuote(what string) (byte, error) {
	quote := r.peek()
	if quote != '"' && quote != '\'' {
		return 0, r.expected(what + " in quotes")
	}
	r.pos++
	return quote, nil
}

// literal consumes a buffered, quoted string in which nothing is special.
func (r *Reader) literal(what string) (string, error) {
	quote, err := r.openQuote(what)
	if err != nil {
		return "", err
	}
	text, _, closed := bytes.Cut(r.buf[r.pos:], []byte{quote})
	if !closed {
		return "", r.malformed(what + " has no closing quote")
	}
	r.pos += len(text) + 1
	return string(text), nil
}

// equals consumes production 25.
func (r *Reader) equals() bool {
	r.skipSpace()
	found := r.acceptByte('=')
	r.skipSpace()
	return found
}
