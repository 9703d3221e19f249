package s4server

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
)

// A payload is what follows the Result in an answer.
type payload struct {
	declarations []declaration // to add to the envelope
	xml          []byte
	parts        []part
}

type part struct {
	id      string
	content []byte
}

var attributePattern = regexp.MustCompile(`\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')`)

// newPayload joins the root elements of the sources, for an envelope that has the given declarations.
func newPayload(sources [][]byte, envelope []declaration, mtom bool) (*payload, error) {
	p := &payload{}
	for _, source := range sources {
		d, err := parse(source)
		if err != nil {
			return nil, err
		}
		edits := p.takeDeclarations(d, envelope)
		if mtom {
			edits = append(edits, p.takeParts(d)...)
		}
		p.xml = append(p.xml, d.edited(d.root(), edits...)...)
	}
	return p, nil
}

// takeDeclarations returns the edits that remove the root's declarations where the envelope can have them.
func (p *payload) takeDeclarations(d *document, envelope []declaration) (edits []edit) {
	root := d.root()
	places := attributePattern.FindAllIndex(d.source[root.start:root.contentStart], -1)
	for i, a := range root.Attr {
		// gSOAP's table cannot hold a default namespace.
		if a.Name.Space != "xmlns" {
			continue
		}
		uri, bound := lookUp(slices.Concat(envelope, p.declarations), a.Name.Local)
		if bound && uri != a.Value {
			continue
		}
		if !bound {
			p.declarations = append(p.declarations, declaration{prefix: a.Name.Local, uri: a.Value})
		}
		edits = append(edits, edit{start: root.start + places[i][0], end: root.start + places[i][1]})
	}
	return edits
}

// takeParts returns the edits that replace canonical Base64 by references to
// parts. A receiver could not restore any other text (XOP §3.1).
func (p *payload) takeParts(d *document) (edits []edit) {
	for _, e := range d.named("binaryData", "asn1EvidenceRecord") {
		text := d.content(e)
		content, err := base64.StdEncoding.Strict().AppendDecode(nil, text)
		isCanonical := err == nil && !bytes.ContainsAny(text, "\r\n")
		if !isCanonical || len(content) == 0 {
			continue
		}
		id := fmt.Sprintf("part-%d@s4server.invalid", len(p.parts)+1)
		p.parts = append(p.parts, part{id: "<" + id + ">", content: content})
		include := fmt.Sprintf(`<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:%s"/>`, id)
		edits = append(edits, edit{start: e.contentStart, end: e.contentEnd, text: include})
	}
	return edits
}
