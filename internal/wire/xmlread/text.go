package xmlread

import (
	"bytes"
	"strings"
)

// chunkBytes is roughly the most that is copied for one token.
const chunkBytes = 32 << 10

var textStops = NewStops("<\r&]")

// text reads a chunk of character data, without copying if nothing in it needs replacing.
func (r *Reader) text() error {
	out := r.scratch[:0]
	for len(out) < chunkBytes {
		ahead := r.buf[r.pos:]
		plain := ahead[:textStops.Span(ahead)]
		r.pos += len(plain)
		stop := r.peek()
		if len(out) == 0 && (stop == 0 || stop == '<') {
			r.emitText(plain)
			return nil
		}
		if len(plain) > 0 {
			out = append(out, plain...)
		}
		if stop == 0 || stop == '<' {
			break
		}
		r.pos++
		switch stop {
		case '\r':
			out = append(out, r.carriageReturn())
		case ']':
			if r.lookingAt("]>") {
				return r.malformed("']]>' in text; write it as ']]&gt;'")
			}
			out = append(out, ']')
		case '&':
			r.need(nameLookahead)
			var err error
			if out, err = r.reference(out); err != nil {
				return err
			}
		}
	}
	r.scratch = out
	r.emitText(out)
	return nil
}

func (r *Reader) emitText(data []byte) {
	if len(data) > 0 {
		r.token.Kind = Text
		r.token.Data = data
	}
}

// carriageReturn returns what a CR that was just consumed stands for (XML 1.0
// section 2.11). In an entity it came from a character reference and stays.
func (r *Reader) carriageReturn() byte {
	if len(r.expanding) > 0 {
		return '\r'
	}
	if r.pos == len(r.buf) {
		r.fill()
	}
	r.acceptByte('\n')
	return '\n'
}

// section is a construct whose content runs uninterpreted up to a delimiter.
type section struct {
	kind Kind
	what string
	stop []byte // may occur only as the start of end
	end  []byte
}

var (
	commentSection  = &section{Comment, "a comment", []byte("--"), []byte("-->")}
	cdataSection    = &section{Text, "a CDATA section", []byte("]]>"), []byte("]]>")}
	procInstSection = &section{ProcInst, "a processing instruction", []byte("?>"), []byte("?>")}
)

func (r *Reader) procInst() error {
	r.need(nameLookahead)
	raw, err := r.name("the target of a processing instruction")
	if err != nil {
		return err
	}
	target := string(raw)
	if strings.EqualFold(target, "xml") {
		return r.malformed("an XML declaration must begin '<?xml version' and stand at the very start of the file")
	}
	if !r.skipSpace() && !r.lookingAt("?>") {
		return r.expected("white space or '?>' after <?" + target)
	}
	return r.beginSection(procInstSection, Name{Local: target})
}

func (r *Reader) beginSection(s *section, name Name) error {
	r.section = s
	r.token.Name = name
	r.token.First = true
	return r.sectionChunk()
}

func (r *Reader) sectionChunk() error {
	s := r.section
	plenty := r.need(2 * len(s.end))
	ahead := r.buf[r.pos:min(r.pos+chunkBytes, len(r.buf))]
	n := bytes.Index(ahead, s.stop)
	whole := n >= 0 && n+len(s.end) <= len(ahead)
	switch {
	case whole && !bytes.HasPrefix(ahead[n:], s.end):
		r.pos += n
		return r.malformed("'--' inside a comment")
	case whole:
		r.pos += len(s.end)
		r.section = nil
	case !plenty:
		r.pos = len(r.buf)
		return r.malformed("the input ends inside " + s.what)
	default:
		n = len(ahead) - len(s.end) // the rest may be the start of the delimiter
		if ahead[n-1] == '\r' && ahead[n] == '\n' {
			n++
		}
	}
	r.pos += n
	r.token.Kind = s.kind
	r.token.Data = r.normalizeLineEnds(ahead[:n])
	r.token.Last = whole
	return nil
}

func (r *Reader) normalizeLineEnds(data []byte) []byte {
	if len(r.expanding) > 0 || bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out := r.scratch[:0]
	for i, c := range data {
		switch {
		case c != '\r':
			out = append(out, c)
		case i+1 == len(data) || data[i+1] != '\n':
			out = append(out, '\n')
		}
	}
	r.scratch = out
	return out
}
