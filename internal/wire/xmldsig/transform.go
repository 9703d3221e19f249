package xmldsig

import (
	"errors"
	"fmt"
	"io"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const (
	base64Transform    = Namespace + "base64"
	envelopedTransform = Namespace + "enveloped-signature"
	xpathTransform     = "http://www.w3.org/TR/1999/REC-xpath-19991116"
	filter2Transform   = "http://www.w3.org/2002/06/xmldsig-filter2"
)

// data is what passes between transforms. One field is set. Octets are made only
// when they are needed, so that the usual references need no memory for them.
type data struct {
	nodes   *nodeSet
	open    func() (io.ReadCloser, error) // a file
	produce func(io.Writer) error
}

func (d data) write(w io.Writer, nodeSets c14n.Method) error {
	switch {
	case d.nodes != nil:
		return d.nodes.canonical(w, nodeSets)
	case d.produce != nil:
		return d.produce(w)
	}
	return d.read(func(r io.Reader) error {
		_, err := io.Copy(w, r)
		return err
	})
}

func (d data) read(consume func(io.Reader) error) error {
	file, err := d.open()
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	return consume(file)
}

func (r *Reference) apply(transform *etree.Element, in data) (data, error) {
	method, canonicalises := canonicalizationOf(transform)
	algorithm := Attribute(transform, "Algorithm")
	switch {
	case algorithm == base64Transform:
		return data{produce: in.decodeBase64}, nil
	case canonicalises && in.open != nil:
		return data{produce: func(w io.Writer) error {
			return unsupportedXML(in.read(func(file io.Reader) error {
				var notes c14n.Notes
				err := c14n.Stream(file, c14n.RefuseDoctype, c14n.Output{Method: method, W: w, Notes: &notes})
				dropped := notes.Comments || len(notes.Prefixes) > 0
				r.dropsOctets = r.dropsOctets || dropped
				return err
			}))
		}}, nil
	case !canonicalises && !isFilter(transform):
		return data{}, fmt.Errorf("%w transform %.200q", ErrUnsupported, algorithm)
	}
	nodes, err := r.nodesOf(in)
	if err != nil {
		return data{}, err
	}
	if canonicalises {
		return data{produce: func(w io.Writer) error { return nodes.canonical(w, method) }}, nil
	}
	nodes, err = r.filter(transform, nodes)
	return data{nodes: nodes}, err
}

// nodesOf parses octets, if that is what in holds (§4.4.3.2).
func (r *Reference) nodesOf(in data) (*nodeSet, error) {
	if in.nodes != nil {
		return in.nodes, nil
	}
	var octets held
	if err := in.write(&octets, c14n.Method{}); err != nil {
		return nil, err
	}
	parsed, err := xmlread.Parse(octets)
	if err != nil {
		return nil, unsupportedXML(err)
	}
	doc, err := NewDocument(parsed.Root)
	if err != nil {
		return nil, err
	}
	doc.work = r.doc.work
	doc.parsedBy = r
	return doc.subtree(doc.top, true), nil
}

// unsupportedXML marks the errors of XML that may well be what was signed.
func unsupportedXML(err error) error {
	if errors.Is(err, xmlread.ErrDoctype) || errors.Is(err, xmlread.ErrUnsupported) {
		return fmt.Errorf("%w content: %w", ErrUnsupported, err)
	}
	return err
}

func (d data) decodeBase64(w io.Writer) (err error) {
	var text held
	if d.nodes != nil {
		d.nodes.noteDropped(d.nodes.textExtent())
		err = d.nodes.text(&text, d.nodes.roots...)
	} else {
		err = d.write(&text, c14n.Method{})
	}
	if err != nil {
		return err
	}
	decoded, err := b64.Decode(text)
	if err != nil {
		return fmt.Errorf("the input of its Base64 transform is not Base64: %w", err)
	}
	_, err = w.Write(decoded)
	return err
}

func isFilter(transform *etree.Element) bool {
	algorithm := Attribute(transform, "Algorithm")
	return algorithm == envelopedTransform || algorithm == xpathTransform || algorithm == filter2Transform
}

// filter applies a transform from nodes to nodes.
func (r *Reference) filter(transform *etree.Element, in *nodeSet) (*nodeSet, error) {
	switch Attribute(transform, "Algorithm") {
	case envelopedTransform:
		return in.filtered(filter{subtract, map[*etree.Element]bool{r.signature(): true}})
	case xpathTransform:
		expression := Child(transform, Namespace, "XPath")
		if expression == nil {
			return nil, fmt.Errorf("%w signature: an XPath transform needs one XPath", damage.ErrMalformed)
		}
		f, err := in.doc.booleanFilter(expression)
		if err != nil {
			return nil, err
		}
		return in.filtered(f)
	}
	filters, err := in.doc.filters(Children(transform, filter2Transform, "XPath"))
	if err != nil {
		return nil, err
	}
	return in.filtered(filters...)
}

// filters reads the parameters of XPath Filter 2.0.
func (d *Document) filters(expressions []*etree.Element) (all []filter, err error) {
	switch {
	case len(expressions) == 0:
		return nil, fmt.Errorf("%w signature: an XPath filter has no XPath", damage.ErrMalformed)
	case len(expressions) > limits.SignatureTransforms:
		return nil, limits.Exceeded("filters in a transform", limits.SignatureTransforms)
	}
	for _, e := range expressions {
		f := filter{operation: operation(Attribute(e, "Filter"))}
		if f.operation != intersect && f.operation != subtract && f.operation != union {
			return nil, fmt.Errorf("%w signature: %.100q is no XPath filter", damage.ErrMalformed, f.operation)
		}
		if f.selected, err = d.selectPaths(e, Text(e)); err != nil {
			return nil, err
		}
		all = append(all, f)
	}
	return all, nil
}
