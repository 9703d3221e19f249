package xmlers

import (
	"encoding/base64"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// estimate is about the size of a record with the values so far.
func (w writer) estimate() int {
	const frame, markupPerValue = 1 << 10, 120
	size := frame
	for _, value := range w.values {
		size += markupPerValue + len(value)*4/3
	}
	return size
}

// appendElement is etree's WriteTo, but for the values, which it writes without
// a copy or a search for characters to escape.
func (w writer) appendElement(out []byte, e *etree.Element) []byte {
	out = appendName(append(out, '<'), e.Space, e.Tag)
	for _, a := range e.Attr {
		out = append(appendName(append(out, ' '), a.Space, a.Key), `="`...)
		out = append(c14n.AppendValue(out, a.Value), '"')
	}
	value := w.values[e]
	if len(e.Child) == 0 && len(value) == 0 {
		return append(out, "/>"...)
	}
	out = base64.StdEncoding.AppendEncode(append(out, '>'), value)
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.Element:
			out = w.appendElement(out, child)
		case *etree.CharData:
			out = c14n.AppendText(out, child.Data)
		case *etree.Comment:
			out = append(out, "<!--"+child.Data+"-->"...)
		case *etree.ProcInst:
			out = append(out, "<?"+child.Target...)
			if child.Inst != "" {
				out = append(out, " "+child.Inst...)
			}
			out = append(out, "?>"...)
		}
	}
	return append(appendName(append(out, "</"...), e.Space, e.Tag), '>')
}

func appendName(out []byte, prefix, local string) []byte {
	if prefix != "" {
		out = append(append(out, prefix...), ':')
	}
	return append(out, local...)
}
