package xaip

import (
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// object is what a protected pointer leads to (annex F §3.1.2).
type object struct {
	model.Object        // without Data if there is nothing to hash
	missing      string // what is not at hand
	file         string // outside the package
	problem      *model.Finding

	made      *node // the element that is hashed, or that stands for the file
	isElement bool  // Data is its canonical form
	isNet     bool  // Data is the content alone, which check sums are over
}

func (o *object) fail(broken rule.Rule, format string, args ...any) {
	finding := model.Found(broken, format, args...)
	o.problem = &finding
}

// resolve returns the object with the ID. Versions that share it read it once.
func (p *Package) resolve(id string) (*object, error) {
	if o := p.objects[id]; o != nil {
		return o, nil
	}
	if len(p.objects) == limits.XAIPObjects {
		return nil, limits.Exceeded("protected objects in a XAIP package", limits.XAIPObjects)
	}
	o := &object{}
	p.objects[id] = o
	n := p.byID[id]
	switch {
	case n == nil:
		o.fail(rule.XAIPObjectMalformed, "a protected pointer names %.100q, and no object of the package has that ID", id)
		return o, nil
	case n.role == placeholder:
		o.missing = id + " (of the package that this delta updates)"
		n.mark(textUsed)
		return o, nil
	case n.role == dataObject || n.role == metaObject:
		p.resolveContent(o, n)
		// No record covers an object's own check sum, so it can only warn.
		if n.first(checkSum).role == checkSum && o.isNet && o.made.role != reference {
			digest := checkSumOf(n, "the check sum of "+id)
			digest.Advisory = true
			n.first(checkSum).markChecked()
			o.Declared = append(o.Declared, digest)
		}
	case n.role == credential:
		p.resolveCredential(o, n)
	case n.role == value:
		p.decoded(o, id, n)
	default:
		p.element(o, id, n)
	}
	if o.Data == nil && o.missing == "" && o.problem.Rule.Effect != rule.Refutes {
		o.missing = id // so that no renewal goes ahead without it
	}
	if o.made == nil {
		n.mark(judged)
		return o, nil
	}
	if earlier := p.unchanged[id]; earlier != nil {
		o.Object = earlier.Object
	}
	return o, p.charge(o.made.end - o.made.start + o.made.inheritedBytes())
}

func (p *Package) resolveContent(o *object, n *node) {
	contents := n.all(binary, xmlContent)
	var content, only *node
	if len(contents) == 1 {
		content = contents[0]
		only = contents[0].lone()
	}
	metadataIsHashedWhole := p.namespace == namespace12 || content == nil || content.role == xmlContent
	switch {
	case len(contents) > 1:
		o.fail(rule.XAIPObjectMalformed, "%s has %d contents, where there must be one", n.id, len(contents))
	case only != nil && only.role == reference:
		p.external(o, n.id, only)
	case n.role == metaObject && metadataIsHashedWhole:
		p.element(o, n.id, n)
	case content == nil:
		o.fail(rule.XAIPObjectMalformed, "%s has neither <binaryData> nor <xmlData>", n.id)
	case content.role == binary:
		p.decoded(o, n.id, content)
	case only == nil:
		o.fail(rule.XAIPObjectUnsupported, "the <xmlData> of %s is not one element, and no rule says how else it is hashed", n.id)
	default:
		p.element(o, n.id, only)
		o.isNet = true
	}
}

func (p *Package) resolveCredential(o *object, n *node) {
	var found []*node
	n.walk(func(d *node) {
		if d.role == value || d.role == asn1Record {
			found = append(found, d)
		}
	})
	switch only := n.first(xmlContent).lone(); {
	case len(found) > 1:
		o.fail(rule.XAIPObjectMalformed, "the credential %s has %d values, and a pointer can protect only one", n.id, len(found))
	case len(found) == 1:
		p.decoded(o, n.id, found[0])
		if p.method.known && o.Data != nil && p.namespace == namespace12 {
			// BSI's verifier for 1.2 hashed every credential whole.
			m := p.method.Method
			whole := model.Variant{Dialect: dialect.XAIPReserialised, Data: p.canonical(n, m, nil).named(n.id)}
			o.Variants = append(p.reserialised(n.id, n, m), whole)
		}
	case only != nil && only.role == reference:
		p.external(o, n.id, only)
	default:
		p.element(o, n.id, n)
	}
}

func (p *Package) decoded(o *object, id string, n *node) {
	if part := n.included(); part != nil {
		p.attached(o, id, part)
		return
	}
	if !n.isBase64 {
		o.fail(rule.XAIPObjectMalformed, "the <%s> of %s is damaged: %v", n.name.Local, id, b64.ErrMalformed)
		return
	}
	n.mark(textUsed)
	o.Data = p.characters(n, true).named(id)
	o.made = n
	o.isNet = true
}

func (p *Package) element(o *object, id string, n *node) {
	m := p.method.Method
	if !p.method.known {
		o.fail(rule.CanonicalizationUnknown, "%s is hashed under the package's canonicalisation method %.200q, which is not known", id, p.method.uri)
		return
	}
	o.Data = p.canonical(n, m, nil).named(id)
	o.made = n
	o.isElement = true
	if !p.method.declared { // annex F means C14N 1.0, but BSI's verifier takes the exclusive method
		m = c14n.Method{Kind: c14n.Exclusive}
		o.Variants = []model.Variant{{Data: p.canonical(n, m, nil).named(id)}}
	}
	n.markHashed(m)
	if p.namespace == namespace12 {
		o.Variants = append(o.Variants, p.reserialised(id, n, m)...)
	}
}

func (p *Package) reserialised(id string, n *node, m c14n.Method) (variants []model.Variant) {
	for i, s := range styles {
		if !s.rewritten || p.usualPrefixes {
			variants = append(variants, model.Variant{Dialect: dialect.XAIPReserialised, Data: p.canonical(n, m, &styles[i]).named(id)})
		}
	}
	return variants
}
