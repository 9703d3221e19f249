package anyers

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

// The children of TR-ESOR's <evidenceRecord>. Its namespace changes with each
// version of the guideline, so only local names are matched.
const (
	asn1Wrapper = "asn1EvidenceRecord"
	xmlWrapper  = "xmlEvidenceRecord"
)

// rootOf reads no further than the root's start tag.
func rootOf(data []byte) (name, namespace string, err error) {
	r := xmlread.NewReader(bytes.NewReader(data), false)
	for {
		token, err := r.Next()
		if err != nil {
			return "", "", err
		}
		if token.Kind != xmlread.StartElement {
			continue
		}
		for _, a := range token.Attrs {
			if prefix, ok := a.Declares(); ok && prefix == token.Name.Prefix {
				namespace = a.Value
			}
		}
		return token.Name.Local, namespace, nil
	}
}

func unwrap(data []byte) (*ers.Record, error) {
	document, err := xmlread.ParseScreened(data, new(limits.Tally).XMLElement)
	if err != nil {
		return nil, err
	}
	holder := document.Root
	if holder.Tag == "evidenceRecord" {
		children := holder.ChildElements()
		if len(children) != 1 || children[0].Tag != asn1Wrapper && children[0].Tag != xmlWrapper {
			return nil, errors.New("<evidenceRecord> must hold one <" + asn1Wrapper + "> or one <" + xmlWrapper + ">")
		}
		holder = children[0]
	}
	if children := holder.ChildElements(); len(children) > 0 && holder.Tag == xmlWrapper {
		if len(children) == 1 && children[0].Tag == "EvidenceRecord" {
			return standalone(document, children[0])
		}
		// In TR-ESOR's schema the wrapper itself has the type of a record.
		return renamed(document, holder)
	}
	var text []byte
	for _, child := range holder.Child {
		switch child := child.(type) {
		case *etree.CharData:
			text = append(text, child.Data...)
		case *etree.Element:
			return nil, fmt.Errorf("<%s> holds an element where base64 text should be", holder.Tag)
		}
	}
	content, err := b64.Decode(text)
	switch {
	case err != nil:
		return nil, fmt.Errorf("<%s> does not hold base64 text: %w", holder.Tag, err)
	case holder.Tag == xmlWrapper:
		return xmlers.Parse(content)
	}
	return asn1ers.Parse(content)
}

// standalone returns the record e. One that declares its own namespaces is cut
// out as it stands, since that is the document its producer hashed.
func standalone(document *xmlread.Document, e *etree.Element) (*ers.Record, error) {
	span := document.Span(e)
	if record, err := xmlers.Parse(document.Text()[span.Start:span.End]); err == nil {
		return record, nil
	}
	return inContext(e)
}

// inContext returns the record e with all the namespaces that it inherits.
func inContext(e *etree.Element) (*ers.Record, error) {
	var out bytes.Buffer
	if err := (c14n.Method{Kind: c14n.Inclusive10, Comments: true}).Subtree(&out, e, nil); err != nil {
		return nil, err
	}
	return xmlers.Parse(out.Bytes())
}

// renamed returns the record whose fields are the children of holder. No hash
// covers the name of a record's root. The wrapper's own namespace is left
// behind where nothing else needs it.
func renamed(document *xmlread.Document, holder *etree.Element) (*ers.Record, error) {
	first := holder.ChildElements()[0]
	if xmlread.Namespace(first) != xmlers.Namespace {
		return nil, errors.New("<" + xmlWrapper + "> does not hold a record of " + xmlers.Namespace)
	}
	span := document.Span(holder)
	root := etree.NewElement("EvidenceRecord")
	root.Space = first.Space
	for _, a := range holder.Attr {
		if a.Key == "Version" || a.Space == "xmlns" && a.Key != holder.Space {
			root.CreateAttr(a.FullKey(), a.Value)
		}
	}
	declaration := "xmlns"
	if first.Space != "" {
		declaration += ":" + first.Space
	}
	root.CreateAttr(declaration, xmlers.Namespace)
	var out bytes.Buffer
	root.WriteTo(&out, &etree.WriteSettings{CanonicalEndTags: true, CanonicalAttrVal: true})
	endTag := bytes.LastIndex(out.Bytes(), []byte("</"))
	content := document.Text()[span.ContentStart:span.ContentEnd]
	if record, err := xmlers.Parse(bytes.Join([][]byte{out.Bytes()[:endTag], content, out.Bytes()[endTag:]}, nil)); err == nil {
		return record, nil
	}
	holder.Space = root.Space
	holder.Tag = root.Tag
	holder.CreateAttr(declaration, xmlers.Namespace)
	return inContext(holder)
}
