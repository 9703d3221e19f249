package xaip

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// change is a model.Patch in the offsets and the encoding of the transcript.
type change struct {
	start, end int64
	text       []byte
}

// Splice implements model.Container. A record beside another gets a credential
// of its own, and no pointer: that would change a manifest that may be protected.
func (o *opened) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(&o.contents, edits); err != nil {
		return nil, err
	}
	var changes []change
	var added bytes.Buffer
	var detached *place
	if n := len(o.places); n > 0 && o.places[n-1].wrapper == nil {
		detached = new(*o.places[n-1])
	}
	taken := map[string]bool{}
	for id := range o.byID {
		taken[id] = true
	}
	for _, e := range edits {
		var err error
		switch at := o.places[e.Index]; {
		case e.Beside:
			err = o.writeCredential(&added, o.versions[e.Index], e.Record, taken)
		case at.wrapper == nil:
			detached.record = e.Record
		default:
			var c change
			c, err = o.replacement(at, e.Record)
			changes = append(changes, c)
		}
		if err != nil {
			return nil, err
		}
	}
	if added.Len() > 0 {
		changes = append(changes, o.addition(added.Bytes()))
	}
	p, err := o.changed(changes)
	if err != nil {
		return nil, err
	}
	return p.open(detached)
}

// changed reads the package anew, as it is with the changes.
func (p *Package) changed(changes []change) (*Package, error) {
	var patches []model.Patch
	for _, c := range changes {
		start, startErr := p.text.FileOffset(c.start)
		end, endErr := p.text.FileOffset(c.end)
		encoded, encodeErr := p.encode(string(c.text))
		if err := cmp.Or(startErr, endErr, encodeErr); err != nil {
			return nil, err
		}
		patches = append(patches, model.Patch{Start: start, End: end, Bytes: encoded})
	}
	source, err := p.source.Patched(patches...)
	if err != nil {
		return nil, err
	}
	result, err := Index(source)
	if err != nil {
		return nil, err
	}
	// No protected byte was touched. Only in UTF-8 is its meaning sure to be untouched too.
	if p.text.IsFile() {
		result.unchanged = p.objects
	}
	return result, nil
}

// encode falls back on character references, unless a comment or the like might hold one.
func (p *Package) encode(text string) ([]byte, error) {
	encoded, err := p.text.Encode(text)
	if err == nil || strings.Contains(text, "<!") || strings.Contains(text, "<?") {
		return encoded, err
	}
	var ascii strings.Builder
	for _, c := range text {
		if c < utf8.RuneSelf && c != '\\' && c != '~' { // Japanese encodings lack these two
			ascii.WriteRune(c)
		} else {
			fmt.Fprintf(&ascii, "&#x%X;", c)
		}
	}
	return p.text.Encode(ascii.String())
}

// replacement changes as little as it can: the content alone, where the tags still fit.
func (o *opened) replacement(at *place, record *ers.Record) (change, error) {
	attrs, content, err := partsOf(record)
	if err != nil {
		return change{}, err
	}
	holder := at.wrapper.lone()
	if at.record != nil && at.record.Syntax == record.Syntax {
		oldAttrs, _, err := partsOf(at.record)
		if top := holder.first(nestedRecord); top.role == nestedRecord {
			holder = top
		}
		if inPlace := record.Syntax == ers.ASN1 || !holder.isBase64; err == nil && inPlace && slices.Equal(attrs, oldAttrs) {
			return change{holder.contentStart, holder.contentEnd, content}, nil
		}
	}
	var out bytes.Buffer
	o.writeHolder(&out, record.Syntax, attrs, content, at.wrapper)
	if holder = at.wrapper.lone(); holder != nil {
		return change{holder.start, holder.end, out.Bytes()}, nil
	}
	return change{}, fmt.Errorf("%s holds no single record that could be replaced", at.wrapper.parent.label())
}

// partsOf returns the attributes and the content of the element that holds the record.
func partsOf(record *ers.Record) ([]xmlread.Attr, []byte, error) {
	if record.Syntax == ers.XML {
		return rootOf(record)
	}
	return nil, base64.StdEncoding.AppendEncode(nil, record.Bytes()), nil
}

// writeHolder writes the child of an <evidenceRecord> that will stand within parent.
func (p *Package) writeHolder(out *bytes.Buffer, syntax ers.Syntax, attrs []xmlread.Attr, content []byte, parent *node) {
	namespace, local := p.namespace, "asn1EvidenceRecord"
	if namespace == namespace12 {
		namespace = ecard
	}
	if syntax == ers.XML {
		local = "xmlEvidenceRecord"
		if _, declared := attribute(attrs, "xmlns"); !declared && defaultNamespace(inScopeAt(parent)) != "" {
			attrs = withAttribute(attrs, declaration("", ""))
		}
	}
	prefix := prefixFor(namespace, attrs)
	writeElement(out, xmlread.Name{Prefix: prefix, Local: local}, withAttribute(attrs, declaration(prefix, namespace)), content)
}

// writeCredential declares its namespace on itself, since a declaration further
// out would change every inclusive canonical form.
func (p *Package) writeCredential(out *bytes.Buffer, version *node, record *ers.Record, taken map[string]bool) error {
	attrs, content, err := partsOf(record)
	if err != nil {
		return err
	}
	if version.id == "" {
		return fmt.Errorf("%s has no VersionID by which a new record could name it", version.label())
	}
	id := unused("ER_"+version.id+"_"+string(record.Syntax), taken)
	taken[id] = true
	labels := []xmlread.Attr{plain("VersionID", version.id)}
	if p.aoid != "" {
		labels = withAttribute(labels, plain("AOID", p.aoid))
	}
	var holder, wrapper bytes.Buffer
	p.writeHolder(&holder, record.Syntax, attrs, content, p.parentOfCredentials())
	writeElement(&wrapper, ownName("evidenceRecord"), labels, holder.Bytes())
	attrs = []xmlread.Attr{declaration(ownPrefix, p.namespace), plain("credentialID", id), plain("relatedObjects", version.id)}
	writeElement(out, ownName("credential"), attrs, wrapper.Bytes())
	return nil
}

// parentOfCredentials returns the last section of credentials, or else the root.
func (p *Package) parentOfCredentials() *node {
	if sections := p.root.all(credentials); len(sections) > 0 {
		return sections[len(sections)-1]
	}
	return p.root
}

// addition puts new credentials after the others, in a new section if need be.
func (p *Package) addition(added []byte) change {
	var out bytes.Buffer
	parent := p.parentOfCredentials()
	switch {
	case parent == p.root:
		before := p.root.all(header, metaSection, dataSection)
		end := before[len(before)-1].end
		writeElement(&out, ownName("credentialsSection"), []xmlread.Attr{declaration(ownPrefix, p.namespace)}, added)
		return change{end, end, out.Bytes()}
	case parent.contentEnd == parent.end: // an empty-element tag
		return change{parent.end - int64(len("/>")), parent.end, slices.Concat([]byte(">"), added, []byte("</"+parent.name.String()+">"))}
	}
	return change{parent.contentEnd, parent.contentEnd, added}
}

const ownPrefix = "xaip"

func ownName(local string) xmlread.Name { return xmlread.Name{Prefix: ownPrefix, Local: local} }

func plain(local, value string) xmlread.Attr {
	return xmlread.Attr{Name: xmlread.Name{Local: local}, Value: value}
}

// unused returns name, with a number if that is taken.
func unused(name string, taken map[string]bool) string {
	candidate := name
	for n := 2; taken[candidate]; n++ {
		candidate = name + "_" + strconv.Itoa(n)
	}
	return candidate
}
