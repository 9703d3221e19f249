package pki

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
)

// Pool is a set of certificates. The zero value is empty.
type Pool struct {
	All       []*Certificate
	bySubject map[string][]*Certificate
	seen      map[string]bool
}

// Add adds the certificates that the pool does not hold yet.
func (p *Pool) Add(certs ...*Certificate) {
	if p.seen == nil {
		p.seen, p.bySubject = map[string]bool{}, map[string][]*Certificate{}
	}
	for _, c := range certs {
		if !p.Has(c) {
			p.seen[string(c.Raw)] = true
			p.All = append(p.All, c)
			p.bySubject[c.Subject.Key] = append(p.bySubject[c.Subject.Key], c)
		}
	}
}

// Has reports whether the pool holds c.
func (p *Pool) Has(c *Certificate) bool { return p.seen[string(c.Raw)] }

// Path leads from a signer, first, to an anchor, last.
type Path []*Certificate

// BuildPaths returns the paths from leaf to anchors whose every signature
// verifies. If there is none, the error says where the search ended. Times are
// left to the caller, and constraints to CheckConstraints.
func BuildPaths(leaf *Certificate, anchors *Pool, intermediates ...*Pool) ([]Path, error) {
	s := search{anchors: anchors, pools: append([]*Pool{anchors}, intermediates...)}
	s.extend(Path{leaf})
	if len(s.found) == 0 {
		return nil, s.deadEnd
	}
	return s.found, nil
}

type search struct {
	anchors *Pool
	pools   []*Pool
	tried   int
	found   []Path
	deadEnd error // the first one met
}

func (s *search) stop(err error) {
	if s.deadEnd == nil {
		s.deadEnd = err
	}
}

func (s *search) extend(path Path) {
	last := path[len(path)-1]
	if s.anchors.Has(last) {
		s.found = append(s.found, slices.Clone(path))
		return
	}
	if len(path) == limits.PathLength {
		s.stop(limits.Exceeded("certificates in a path", limits.PathLength))
		return
	}
	for i, pool := range s.pools {
		for _, issuer := range pool.bySubject[last.Issuer.Key] {
			triedBefore := slices.ContainsFunc(s.pools[:i], func(p *Pool) bool { return p.Has(issuer) })
			if triedBefore || slices.ContainsFunc(path, issuer.Equal) {
				continue
			}
			if s.tried++; s.tried > limits.PathCandidates {
				s.deadEnd = limits.Exceeded("candidate issuers", limits.PathCandidates)
				return
			}
			if err := last.checkSignature(issuer.Key); err != nil {
				s.stop(fmt.Errorf("%s is not signed by the %s at hand: %w", last, issuer, err))
				continue
			}
			s.extend(append(path, issuer))
		}
	}
	if last.SelfIssued() {
		s.stop(fmt.Errorf("the path ends at %s, which is not a trust anchor", last))
	}
	s.stop(fmt.Errorf("the certificate of %q, which issued %s, is not at hand", last.Issuer.Short(), last))
}

// The kinds of failure of CheckConstraints.
var (
	ErrNotCA      = errors.New("may not issue certificates")
	ErrPathLength = errors.New("allows fewer CAs below it than the path has")
	ErrExtension  = errors.New("has a critical extension that cannot be evaluated")
	ErrNames      = errors.New("name constraints are violated")
)

// CheckConstraints applies RFC 5280 §6.1.4 to p. The anchor's own constraints
// count too (RFC 5937); a version 1 anchor can state none, and is taken as a CA.
func (p Path) CheckConstraints() error {
	below := 0 // CAs between the signer and the certificate at hand
	for i, c := range p {
		if c.unknownExtension != "" {
			return fmt.Errorf("%s %w: %s", c, ErrExtension, c.unknownExtension)
		}
		if i == 0 {
			continue
		}
		oldAnchor := i == len(p)-1 && c.version == 1
		if !c.isCA && !oldAnchor || !c.allows(usageCertSign) {
			return fmt.Errorf("%s %w", c, ErrNotCA)
		}
		if c.maxPathLength >= 0 && below > c.maxPathLength {
			return fmt.Errorf("%s %w", c, ErrPathLength)
		}
		for j, subject := range p[:i] {
			if j > 0 && subject.SelfIssued() {
				continue
			}
			if err := c.checkNames(subject); err != nil {
				return fmt.Errorf("%w: %v", ErrNames, err)
			}
		}
		if !c.SelfIssued() {
			below++
		}
	}
	return nil
}
