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
// Replacing a detached record changes the contents, and not the file.
func (o *opened) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(&o.contents, edits); err != nil {
		return nil, err
	}
	var changes []change
	var detached []*place
	if len(o.places) == 1 && o.places[0].wrapper == nil {
		detached = []*place{new(*o.places[0])}
	}
	taken := map[string]bool{}
	for id := range o.byID {
		taken[id] = true
	}
	for _, e := range edits {
		var c change
		var err error
		at := o.places[e.Index]
		switch {
		case e.Beside:
			c, err = o.addition(at.wrapper.parent.parent, o.versions[e.Index], e.Record, taken)
		case detached != nil:
			detached[0].record = e.Record
			continue
		default:
			c, err = o.replacement(at, e.Record)
		}
		if err != nil {
			return nil, err
		}
		changes = append(changes, c)
	}
	p, err := o.changed(changes)
	if err != nil {
		return nil, err
	}
	edited, err := p.open(detached, detached == nil)
	if err != nil {
		return nil, err
	}
	return edited, nil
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
	// No protected byte has changed, so the digests still hold. That is certain
	// only in UTF-8: in other encodings an edit may change how later bytes are read.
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
	namespace := p.namespace
	local := "asn1EvidenceRecord"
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

// addition ends the section with a new credential. That declares its namespace
// on itself, since a declaration further out would change every inclusive canonical form.
func (p *Package) addition(section, version *node, record *ers.Record, taken map[string]bool) (change, error) {
	attrs, content, err := partsOf(record)
	if err != nil {
		return change{}, err
	}
	if version.id == "" {
		return change{}, fmt.Errorf("%s has no VersionID by which a new record could name it", version.label())
	}
	id := unused("ER_"+version.id+"_"+string(record.Syntax), taken)
	taken[id] = true
	labels := []xmlread.Attr{plain("VersionID", version.id)}
	if p.aoid != "" {
		labels = withAttribute(labels, plain("AOID", p.aoid))
	}
	var holder, wrapper, out bytes.Buffer
	p.writeHolder(&holder, record.Syntax, attrs, content, section)
	writeElement(&wrapper, ownName("evidenceRecord"), labels, holder.Bytes())
	attrs = []xmlread.Attr{declaration(ownPrefix, p.namespace), plain("credentialID", id), plain("relatedObjects", version.id)}
	writeElement(&out, ownName("credential"), attrs, wrapper.Bytes())
	return change{section.contentEnd, section.contentEnd, out.Bytes()}, nil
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
