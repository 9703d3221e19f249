package xmldsig

import (
	"bytes"
	"fmt"
	"io"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Resolver opens what a reference names outside the document. It gets the URI
// as written, which is empty if the reference has none.
type Resolver func(uri string) (io.ReadCloser, error)

// Reference is a ds:Reference.
type Reference struct {
	URI, Type string
	// External says that the data is outside the document.
	External bool
	// Hash is nil if the DigestMethod is unknown.
	Hash *hashalg.Algorithm

	doc                       *Document
	element                   *etree.Element
	transforms                []*etree.Element
	digestMethod, digestValue *etree.Element
	selected                  *selection // once it is known
	dropsOctets               bool
}

// Manifest returns the references of a ds:Manifest.
func (d *Document) Manifest(e *etree.Element) ([]*Reference, error) {
	return d.readReferences(sequenceOf(e))
}

// readReferences reads the rest of parent, which must be references.
func (d *Document) readReferences(parent *sequence) (all []*Reference, err error) {
	elements := parent.oneOrMore("Reference")
	if err := parent.end(); err != nil {
		return nil, err
	}
	d.references += len(elements)
	if d.references > limits.SignatureReferences {
		return nil, limits.Exceeded("references in the signatures of a document", limits.SignatureReferences)
	}
	for _, e := range elements {
		r, err := d.readReference(e)
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
}

func (d *Document) readReference(e *etree.Element) (*Reference, error) {
	uri, hasURI := attribute(e, "URI")
	r := &Reference{URI: uri, Type: Attribute(e, "Type"), External: !hasURI || uri != "" && uri[0] != '#', doc: d, element: e}
	parts := sequenceOf(e)
	if transforms := parts.optional("Transforms"); transforms != nil {
		list := sequenceOf(transforms)
		r.transforms = list.many("Transform")
		if err := list.end(); err != nil {
			return nil, err
		}
	}
	if len(r.transforms) > limits.SignatureTransforms {
		return nil, limits.Exceeded("transforms in a reference", limits.SignatureTransforms)
	}
	r.digestMethod = parts.one("DigestMethod")
	r.digestValue = parts.one("DigestValue")
	r.Hash = hashalg.ByURI(Attribute(r.digestMethod, "Algorithm"))
	return r, parts.end()
}

func (r *Reference) String() string { return fmt.Sprintf("the reference to %.200q", r.URI) }

// Write writes the output of the transforms. If that is a node set, nodeSets
// makes octets of it. external may be nil.
func (r *Reference) Write(w io.Writer, nodeSets c14n.Method, external Resolver) error {
	out, err := r.dereference(external)
	for _, transform := range r.transforms {
		if err == nil {
			out, err = r.apply(transform, out)
		}
	}
	if err == nil {
		err = out.write(w, nodeSets)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r, err)
	}
	return nil
}

// Check compares the output with the DigestValue (§3.2.1).
func (r *Reference) Check(external Resolver) error {
	if r.Hash == nil {
		return fmt.Errorf("%s: %w digest method %.200q", r, ErrUnsupported, Attribute(r.digestMethod, "Algorithm"))
	}
	stated, err := Binary(r.digestValue)
	if err != nil {
		return fmt.Errorf("%s: %w", r, err)
	}
	h := r.Hash.New()
	if err := r.Write(h, c14n.Method{}, external); err != nil {
		return err
	}
	if !bytes.Equal(h.Sum(nil), stated) {
		return fmt.Errorf("%w: %s has another digest than it states", ErrDigest, r)
	}
	return nil
}

// signature returns the nearest enclosing ds:Signature, or nil.
func (r *Reference) signature() *etree.Element {
	e := r.element
	for e != nil && !Is(e, Namespace, "Signature") {
		e = e.Parent()
	}
	return e
}

func (r *Reference) dereference(external Resolver) (data, error) {
	if !r.External {
		nodes, err := r.doc.sameDocument(r.URI)
		return data{nodes: nodes}, err
	}
	if external == nil {
		return data{}, ErrExternal
	}
	return data{open: func() (io.ReadCloser, error) {
		file, err := external(r.URI)
		if err != nil {
			return nil, err
		}
		work := r.doc.work
		name := path.Clean(unescaped(r.URI))
		first := !work.opened[name]
		work.opened[name] = true
		return meteredFile{file, work, first}, nil
	}}, nil
}

func unescaped(uri string) string {
	if plain, err := url.PathUnescape(uri); err == nil {
		return plain
	}
	return uri
}

var idPointer = regexp.MustCompile(`^xpointer\(id\((?:'([^']*)'|"([^"]*)")\)\)$`)

// sameDocument follows §4.4.3.3: only the XPointer forms keep comments.
func (d *Document) sameDocument(uri string) (*nodeSet, error) {
	id := unescaped(strings.TrimPrefix(uri, "#"))
	comments := false
	if uri == "" || id == "xpointer(/)" {
		return d.subtree(d.top, uri != ""), nil
	}
	if match := idPointer.FindStringSubmatch(id); match != nil {
		id = match[1] + match[2]
		comments = true
	} else if strings.Contains(id, "(") {
		return nil, fmt.Errorf("%w XPointer", ErrUnsupported)
	}
	e, err := d.byID(id)
	if err != nil {
		return nil, err
	}
	return d.subtree(e, comments), nil
}
