package xades

import (
	"errors"
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// group is what the records of one property cover.
type group struct {
	elements       []*etree.Element // the members that are parts of the signature
	objects        []model.Object   // one, or none if a member is not at hand
	missing, files []string
	excerpted      []string // those of files that no member has whole
	findings       []model.Finding
}

func (f *file) groupOf(p *property) (g group, err error) {
	s := p.signature
	problem := s.problem
	if problem == nil {
		_, problem = s.Canonicalization()
	}
	if problem != nil {
		return g, g.note(s, problem)
	}
	g.elements = partsBefore(p)
	if len(s.references)+len(g.elements) > limits.XAdESMembers {
		return g, limits.Exceeded("members in the group of a XAdES record", limits.XAdESMembers)
	}
	var members []*member
	for i, r := range s.references {
		switch {
		case r.External && r.file == nil:
			g.missing = appendNew(g.missing, r.fileName())
			continue
		case r.External:
			g.files = appendNew(g.files, r.fileName())
		}
		members = append(members, s.outputOf(r, i+1))
	}
	for _, e := range g.elements {
		members = append(members, f.memberOf(s, e))
	}
	var parts []*ers.Object
	for _, m := range members {
		if m.problem != nil {
			return g, g.note(s, m.problem)
		}
		parts = append(parts, m.Object)
	}
	g.noteExcerpts(s)
	if len(g.missing) == 0 {
		g.objects = []model.Object{{Data: collapsed(p.groupName(), parts), Members: parts}}
	}
	return g, nil
}

// noteExcerpts finds the files of which the transforms have passed on only a part.
func (g *group) noteExcerpts(s *signature) {
	whole := map[string]bool{}
	for _, r := range s.references {
		if r.External && !r.DropsOctets() {
			whole[r.fileName()] = true
		}
	}
	for _, name := range g.files {
		if !whole[name] {
			g.excerpted = append(g.excerpted, name)
			g.findings = append(g.findings, model.Found(rule.DataPartlyCovered,
				"the record covers only the part of %s that the transforms of %s pass on; the rest could have been changed unnoticed", name, s))
		}
	}
}

func (p *property) groupName() string {
	if earlier := slices.Index(p.signature.properties, p); earlier > 0 {
		return fmt.Sprintf("%s, layer %d", p.signature, earlier+1)
	}
	return p.signature.String()
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

// partsBefore returns the parts of the signature that p covers. Only the Object
// that holds p is left out, so that another cannot hide behind QualifyingProperties.
func partsBefore(p *property) []*etree.Element {
	s := p.signature
	parts := []*etree.Element{s.SignedInfo, s.SignatureValue}
	if s.KeyInfo != nil {
		parts = append(parts, s.KeyInfo)
	}
	unsigned := p.element.Parent().ChildElements()
	parts = append(parts, unsigned[:slices.Index(unsigned, p.element)]...)
	for _, object := range s.Objects {
		if !xmldsig.Within(p.element, object) {
			parts = append(parts, object)
		}
	}
	return parts
}

// note makes a finding of why a member cannot be had. It returns the problem
// if that lies with the reading, and not with the signature.
func (g *group) note(s *signature, problem error) error {
	switch {
	case limits.WasExceeded(problem), errors.As(problem, new(readError)), errors.Is(problem, xmldsig.ErrDuplicateID):
		return fmt.Errorf("%s: %w", s, problem)
	case errors.Is(problem, xmldsig.ErrUnsupported), errors.Is(problem, xmlread.ErrUnsupported), errors.Is(problem, errDigestOnly):
		g.findings = append(g.findings, model.Found(rule.XAdESUnsupported, "what the record covers cannot be worked out: %s: %v", s, problem))
	default:
		g.findings = append(g.findings, model.Found(rule.XAdESDamaged, "what the record covers is no longer whole: %s: %v", s, problem))
	}
	return nil
}

// collapsed returns the one leaf that stands for the members: the digest of
// their sorted digests, all by the algorithm of the chain that asks.
func collapsed(name string, members []*ers.Object) *ers.Object {
	return ers.Computed(name, func(h ers.Hash) ([]byte, error) {
		digests := make([][]byte, len(members))
		for i, m := range members {
			var err error
			if digests[i], err = m.Digest(ers.Form{Hash: h}); err != nil {
				return nil, err
			}
		}
		return h.Node(digests...), nil
	})
}
