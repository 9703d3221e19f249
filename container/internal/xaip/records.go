package xaip

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
)

// group is what one version protects, as each of its records sees it.
type group struct {
	model.Record // with the objects and the findings on them
	ids          map[string]bool
	size         int
	refuted      bool // by one of the findings
}

// pointers returns the distinct IDs that a version protects, nested units included.
func pointers(version *node) (ids []string, set map[string]bool) {
	set = map[string]bool{}
	version.walk(func(n *node) {
		if n.role == pointer && !set[n.text] {
			ids = append(ids, n.text)
			set[n.text] = true
		}
	})
	return ids, set
}

// Findings on a version's objects beyond this many would say nothing new.
const findingsPerVersion = 20

func (p *Package) groupOf(version *node) (*group, error) {
	ids, set := pointers(version)
	version.walk(func(n *node) {
		if n.role == pointer {
			n.mark(textUsed)
		}
	})
	g := &group{ids: set, size: len(ids)}
	g.Whole = true
	digests := assigned(version)
	incomplete := false
	for _, id := range ids {
		o, err := p.resolve(id)
		if err != nil {
			return nil, err
		}
		incomplete = incomplete || o.missing != ""
	}
	for _, id := range ids {
		o := *p.objects[id]
		// BSI's verifier stops at an absent file, and says indeterminate. Such a record is
		// never good, so indentation is left to be judged once the group is complete.
		if incomplete && o.isElement {
			unindented := model.Variant{Data: p.canonical(o.made, p.method.Method, &style{}).named(id)}
			o.Variants = append(slices.Clip(o.Variants), unindented)
		}
		g.add(&o, digests[id])
		g.size += len(digests[id])
	}
	switch {
	case len(ids) == 0:
		g.Findings = append(g.Findings, model.Found(rule.XAIPObjectMalformed, "version %s has no protected pointer", version.id))
	case !set[version.id] && !set[p.header.id]:
		g.Findings = append(g.Findings, model.Found(rule.XAIPManifestUnprotected,
			"the manifest of version %s is not protected, so its retention period and its sender are not proved", version.id))
	}
	return g, nil
}

func (g *group) add(o *object, assigned []model.Digest) {
	if o.problem != nil {
		if refutes := o.problem.Rule.Effect == rule.Refutes; len(g.Findings) < findingsPerVersion || refutes && !g.refuted {
			g.Findings = append(g.Findings, *o.problem)
			g.refuted = g.refuted || refutes
		}
	}
	if o.missing != "" {
		g.Missing = append(g.Missing, o.missing)
	}
	if o.file != "" {
		g.Files = append(g.Files, o.file)
	}
	if o.Data != nil {
		member := o.Object
		if o.isNet {
			member.Declared = append(slices.Clip(member.Declared), assigned...)
		}
		g.Objects = append(g.Objects, member)
	}
}

// listRecords fills in the records, but for what covers them.
func (o *opened) listRecords() error {
	versions := o.header.all(manifest)
	size := 0
	o.groups = map[*node]*group{}
	for _, at := range o.places {
		record := model.Record{}
		name := "the detached record"
		if at.wrapper != nil {
			name = at.wrapper.parent.label()
		}
		version, findings := o.versionOf(at, versions)
		o.versions = append(o.versions, version)
		if version != nil {
			g, err := o.group(version)
			if err != nil {
				return err
			}
			size += g.size
			if size > limits.XAIPPointers {
				return limits.Exceeded("protected objects in a XAIP package, counted for each record", limits.XAIPPointers)
			}
			record = g.Record
			record.Explain = o.explainer(g, at.record)
			name = fmt.Sprintf("version %s, %s", version.label(), name)
		}
		if errors.Is(at.unreadable, errAttached) {
			findings = append(findings, model.Found(rule.XAIPRecordAbsent, "%v; export the package with all its content inline", at.unreadable))
		} else if at.unreadable != nil {
			findings = append(findings, model.Found(rule.RecordUnreadable, "the credential holds no readable record: %v", at.unreadable))
		}
		record.Name = name
		record.Record = at.record
		record.Findings = append(findings, record.Findings...)
		record.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
		record.Beside = version != nil && at.wrapper != nil
		record.InXML = at.wrapper != nil
		o.contents.Records = append(o.contents.Records, record)
	}
	return nil
}

func (o *opened) group(version *node) (g *group, err error) {
	g = o.groups[version]
	if g != nil {
		return g, nil
	}
	if g, err = o.groupOf(version); err != nil {
		return nil, err
	}
	o.groups[version] = g
	return g, nil
}

// successors is how many later records are asked whether they take over from one.
// The first that does is enough, and asking all would take cubic time.
const successors = 8

// freeze notes which records some version protects. That version's own record
// may be kept apart from the package, so it need not be at hand.
func (o *opened) freeze() {
	protector := map[string]*node{}
	for _, version := range o.header.all(manifest) {
		ids, _ := pointers(version)
		for _, id := range ids {
			protector[id] = version
		}
	}
	for i, at := range o.places {
		if at.wrapper == nil || at.wrapper.parent.id == "" || protector[at.wrapper.parent.id] == nil {
			continue
		}
		id := at.wrapper.parent.id
		record := &o.contents.Records[i]
		record.Frozen = "version " + protector[id].label() + " protects it"
		compared := 0
		for j, version := range o.versions {
			later := o.groups[version]
			if j == i || later == nil || !later.ids[id] || o.places[j].record == nil {
				continue
			}
			record.CoveredBy = append(record.CoveredBy, j)
			if j < i || compared == successors {
				continue
			}
			compared++
			if later.includes(o.groups[o.versions[i]]) {
				record.RenewedBy = append(record.RenewedBy, j)
			}
		}
	}
}

func (g *group) includes(other *group) bool {
	if other == nil || len(other.ids) > len(g.ids) {
		return false
	}
	for id := range other.ids {
		if !g.ids[id] {
			return false
		}
	}
	return true
}
