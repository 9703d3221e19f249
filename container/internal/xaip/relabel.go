package xaip

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// relabelled returns attrs with namespace declared in place of the package's own.
func (p *Package) relabelled(attrs []xmlread.Attr, namespace string) []xmlread.Attr {
	if namespace == p.namespace {
		return attrs
	}
	attrs = slices.Clone(attrs)
	for i, a := range attrs {
		if _, declares := a.Declares(); declares && a.Value == p.namespace {
			attrs[i].Value = namespace
		}
	}
	return attrs
}

// explainer returns the Explain of a record of the group. It looks for an element
// that the record covers only in the namespace of another version of XAIP.
func (p *Package) explainer(g *group, record *ers.Record) func(context.Context) ([]model.Finding, error) {
	if record == nil || !p.method.known {
		return nil
	}
	return func(ctx context.Context) ([]model.Finding, error) {
		initial := record.Initial()
		if !initial.Hash.Known() {
			return nil, nil
		}
		leaves := initial.Leaves()
		isListed := func(object *ers.Object) (bool, error) {
			defer object.Watch(ctx)()
			digest, err := object.Digest(ers.Form{Hash: initial.Hash})
			return slices.ContainsFunc(leaves, func(leaf []byte) bool { return bytes.Equal(leaf, digest) }), err
		}
		for _, id := range slices.Sorted(maps.Keys(g.ids)) {
			namespace, err := p.formerNamespace(id, isListed)
			if err != nil {
				return nil, err
			}
			if namespace != "" {
				return []model.Finding{model.Found(rule.XAIPRelabelled,
					"the record covers %s only in the namespace %s, so the package was relabelled after it was time-stamped; verify it as the archive first stored it",
					id, namespace)}, nil
			}
		}
		return nil, nil
	}
}

// formerNamespace returns the other namespace in which alone the object is listed, or "".
func (p *Package) formerNamespace(id string, isListed func(*ers.Object) (bool, error)) (string, error) {
	o := p.objects[id]
	if o.Data == nil {
		return "", nil
	}
	listed, err := isListed(o.Data)
	if listed || err != nil {
		return "", err
	}
	n := p.byID[id]
	if o.isElement {
		n = o.made
	} else if n.role != metaObject && n.role != credential { // which XAIP 1.2 hashed whole
		return "", nil
	}
	// The package's own comes first, since an element that does not use the namespace is the same in all.
	others := slices.DeleteFunc([]string{namespace13, namespace12, namespace11}, func(other string) bool { return other == p.namespace })
	for _, namespace := range append([]string{p.namespace}, others...) {
		for _, open := range p.readingsIn(namespace, n) {
			switch listed, err := isListed(open.named(id)); {
			case err != nil, listed && namespace == p.namespace:
				return "", err
			case listed:
				return namespace, nil
			}
		}
	}
	return "", nil
}

// readingsIn returns each way in which n may have been hashed in the namespace.
func (p *Package) readingsIn(namespace string, n *node) (readings []opener) {
	methods := []c14n.Method{p.method.Method}
	if !p.method.declared {
		methods = append(methods, c14n.Method{Kind: c14n.Exclusive})
	}
	for _, m := range methods {
		readings = append(readings, p.canonicalIn(namespace, n, m, nil))
		for i := range styles {
			readings = append(readings, p.canonicalIn(namespace, n, m, &styles[i]))
		}
	}
	return readings
}
