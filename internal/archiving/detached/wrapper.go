package detached

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/verify"
)

// Wrapper is the <evidenceRecord> of TR-ESOR that labels a record with its package
// and version. Without it the record would be judged against the latest version.
// A nil Wrapper stands for a file with no such labels.
type Wrapper struct {
	labels []xmlread.Attr
	// The namespaces of the wrapper and of its child differ in XAIP 1.2.
	outer, inner string
}

// WrapperOf returns the wrapper in the content of a record's file.
func WrapperOf(file []byte) (w *Wrapper) {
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
		labels := slices.DeleteFunc(slices.Clone(t.Attrs), func(a xmlread.Attr) bool {
			return a.Prefix != "" || a.Local != "AOID" && a.Local != "VersionID"
		})
		if len(labels) == 0 {
			return nil
		}
		namespace := tokens.Namespace(t.Name.Prefix)
		w = (&Wrapper{labels, namespace, namespace})
		if t.Name.Local != "evidenceRecord" {
			return w
		}
	}
}

// WrapperAt is WrapperOf for the file at path.
func WrapperAt(path string) *Wrapper { return WrapperOf(readRegular(path)) }

// Around returns the file that holds record as the wrapper held its own.
func (w *Wrapper) Around(record *ers.Record) ([]byte, error) {
	if w == nil {
		return record.Bytes(), nil
	}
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
	wrapper := element(w.outer, "evidenceRecord", w.labels, element(w.inner, local, attrs, content))
	return fmt.Appendf(nil, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s\n", wrapper), nil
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

// Output is a verified record that was made from that of a Pair, and is to be written.
type Output struct {
	Path    string
	Record  *ers.Record
	Wrapper *Wrapper
	// InPackage tells that Record was verified with the pair's Objects, and not with its Data.
	InPackage bool
}

// File returns the content of the output's file, which it has judged as a later
// reader will, and what the user must be told.
func (p Pair) File(ctx context.Context, v *verify.Verifier, o Output) (content []byte, findings []verify.Finding, err error) {
	if o.Wrapper == nil && !o.InPackage {
		return o.Record.Bytes(), nil, nil
	}
	if p.content, err = o.Wrapper.Around(o.Record); err == nil {
		p.Record, err = anyers.Parse(p.content)
	}
	if err != nil {
		return nil, nil, &atomicfile.WriteError{Path: o.Path, Err: fmt.Errorf("the result does not fit the wrapper of its source: %w", err)}
	}
	if !o.InPackage {
		p.Data = nil
		findings = []verify.Finding{renewal.Remark(rule.XAIPNotGiven, o.Record.Syntax,
			"the record's wrapper names a XAIP, and is kept; name that package as the data to have the result checked against it")}
	}
	report, err := p.Verify(ctx, v)
	if err != nil {
		return nil, nil, err
	}
	if obstacle := report.Obstacle(); obstacle != nil {
		return nil, nil, &atomicfile.WriteError{Path: o.Path, Err: fmt.Errorf("as a file, the result would not prove the version of the package that its source does: %s", obstacle)}
	}
	return p.content, findings, nil
}
