package holder

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// wrapper is the <evidenceRecord> of TR-ESOR that labels a record with its package
// and version. Without it the record would be judged against the latest version.
type wrapper struct {
	labels []xmlread.Attr
	// The namespaces of the wrapper and of its child differ in XAIP 1.2.
	outer, inner string
}

// wrapperOf returns the wrapper in the content of a record's file, or nil.
func wrapperOf(file []byte) (w *wrapper) {
	if !xmlread.LooksLikeXML(file) {
		return nil
	}
	tokens := xmlread.NewSectionReader(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	defer tokens.Recycle()
	for {
		t, err := tokens.Next()
		switch {
		case err != nil:
			return w
		case t.Kind != xmlread.StartElement:
			continue
		case w != nil:
			w.inner = tokens.Namespace(t.Name.Prefix)
			return w
		}
		labels := slices.DeleteFunc(slices.Clone(t.Attrs), func(a xmlread.Attr) bool { return !isLabel(a) })
		if len(labels) == 0 {
			return nil
		}
		namespace := tokens.Namespace(t.Name.Prefix)
		w = (&wrapper{labels, namespace, namespace})
		if t.Name.Local != "evidenceRecord" {
			return w
		}
	}
}

// holdsOnlyRecord reports whether around would write all that a wrapped file says.
func holdsOnlyRecord(file []byte, record *ers.Record) bool {
	tokens := xmlread.NewSectionReader(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	defer tokens.Recycle()
	depth := 0
	isForeign := func(a xmlread.Attr) bool {
		_, declares := a.Declares()
		isOfRecord := record.Syntax == ers.XML && a.Name == xmlread.Name{Local: "Version"}
		isKept := isOfRecord || depth == 1 && isLabel(a)
		return !declares && !isKept
	}
	const recordDepth = 2 // all below the wrapper's child is the record
	for {
		t, err := tokens.Next()
		if err != nil {
			return err == io.EOF
		}
		switch t.Kind {
		case xmlread.StartElement:
			depth++
			if depth <= recordDepth && slices.ContainsFunc(t.Attrs, isForeign) {
				return false
			}
		case xmlread.EndElement:
			depth--
		case xmlread.Text: // an XML record in Base64 may have a prolog, which around leaves out
			isRecord := depth > recordDepth || depth == recordDepth && record.Syntax == ers.ASN1
			if !isRecord && len(bytes.Trim(t.Data, xmlread.Space)) > 0 {
				return false
			}
		default:
			if depth <= recordDepth {
				return false
			}
		}
	}
}

func isLabel(a xmlread.Attr) bool {
	return a.Prefix == "" && (a.Local == "AOID" || a.Local == "VersionID")
}

// around returns the file that holds record as the wrapper held its own.
func (w *wrapper) around(record *ers.Record) ([]byte, error) {
	local := "asn1EvidenceRecord"
	content := base64.StdEncoding.AppendEncode(nil, record.Bytes())
	var attrs []xmlread.Attr
	if record.Syntax == ers.XML { // the child has the type of a record's root
		document, err := xmlread.Parse(record.Bytes())
		if err != nil {
			return nil, err
		}
		for _, a := range document.Root.Attr {
			attrs = append(attrs, xmlread.Attr{Name: xmlread.Name{Prefix: a.Space, Local: a.Key}, Value: a.Value})
		}
		span := document.Span(document.Root)
		local = "xmlEvidenceRecord"
		content = document.Text()[span.ContentStart:span.ContentEnd]
	}
	outer := element(w.outer, "evidenceRecord", w.labels, element(w.inner, local, attrs, content))
	return fmt.Appendf(nil, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s\n", outer), nil
}

func element(namespace, local string, attrs []xmlread.Attr, content []byte) []byte {
	name := xmlread.Name{Local: local}
	if namespace != "" {
		name.Prefix = "esor"
		declaration := xmlread.Attr{Name: xmlread.Name{Prefix: "xmlns", Local: name.Prefix}, Value: namespace}
		others := slices.DeleteFunc(slices.Clone(attrs), func(a xmlread.Attr) bool { return a.Name == declaration.Name })
		attrs = slices.Insert(others, 0, declaration)
	}
	out := []byte("<" + name.String())
	for _, a := range attrs {
		out = fmt.Appendf(out, ` %s="%s"`, a.Name, c14n.AppendValue(nil, a.Value))
	}
	return fmt.Appendf(out, ">%s</%s>", content, name)
}
