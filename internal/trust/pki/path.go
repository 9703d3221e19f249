package pki

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
)

// Path leads from a signer, first, to an anchor, last.
type Path []*Certificate

// Anchor returns the last certificate.
func (p Path) Anchor() *Certificate { return p[len(p)-1] }

// Finder builds paths from the certificates at hand.
type Finder struct {
	Anchors *Pool
	Stores  []*Store
	Work    *Work
}

// Named yields each certificate at hand whose subject has this Name.Key.
func (f *Finder) Named(subject string) iter.Seq[*Certificate] {
	return func(yield func(*Certificate) bool) {
		for _, c := range f.Anchors.bySubject[subject] {
			if !f.Work.Spend(1) || !yield(c) {
				return
			}
		}
		for i, store := range f.Stores {
			for _, c := range store.Certificates.bySubject[subject] {
				met := f.Anchors.Has(c) || slices.ContainsFunc(f.Stores[:i], func(s *Store) bool { return s.Certificates.Has(c) })
				if !f.Work.Spend(1) || !met && !yield(c) {
					return
				}
			}
		}
	}
}

// Salvaged returns the certificates with this Name.Key that were found amid
// damage. No path leads through them, but they may have signed a revocation.
func (f *Finder) Salvaged(subject string) (found []*Certificate) {
	for _, store := range f.Stores {
		if store.salvage != nil {
			found = append(found, store.salvage.Certificates.bySubject[subject]...)
		}
	}
	f.Work.Spend(len(found))
	return found
}

// Twins returns the other certificates at hand for c's key, some perhaps twice.
func (f *Finder) Twins(c *Certificate) []*Certificate {
	twins := slices.Clone(f.Anchors.WithKeyOf(c))
	for _, store := range WithSalvage(f.Stores) {
		twins = slices.Concat(twins, store.Certificates.WithKeyOf(c), store.inResponses.WithKeyOf(c))
	}
	if !f.Work.Spend(len(twins)) {
		return nil
	}
	return slices.DeleteFunc(twins, c.Equal)
}

// Paths returns all paths from leaf to the anchors whose every signature
// verifies. If there is none, the error says where the search ended. Times are
// left to the caller, and constraints to Path.CheckConstraints.
func (f *Finder) Paths(leaf *Certificate) ([]Path, error) {
	s := search{Finder: f}
	s.extend(Path{leaf})
	switch {
	case len(s.found) > 0:
		return s.found, nil
	case f.Work.Err() != nil:
		return nil, f.Work.Err()
	}
	return nil, s.deadEnd()
}

type search struct {
	*Finder
	found   []Path
	deadEnd func() error // the first one met
}

func (s *search) stop(why func() error) {
	if s.deadEnd == nil {
		s.deadEnd = why
	}
}

func (s *search) extend(path Path) {
	last := path.Anchor()
	if s.Anchors.Has(last) {
		// An anchor below its root may lie under another anchor, too.
		s.accept(slices.Clone(path))
		if last.SelfIssued() {
			return
		}
	}
	if len(path) == limits.PathLength {
		s.stop(func() error { return limits.Exceeded("certificates in a path", limits.PathLength) })
		return
	}
	for issuer := range s.Named(last.Issuer.Key) {
		if issuer.Equal(path[0]) || slices.ContainsFunc(path[1:], issuer.SameHolder) { // a detour adds no trust
			continue
		}
		// A key that inherits its parameters is known only once the path is.
		if issuer.Key.InheritsParameters() || s.signed(last, issuer) {
			s.extend(append(path, issuer))
		}
	}
	s.stop(func() error {
		if last.SelfIssued() {
			return fmt.Errorf("the path ends at %s, which is not a trust anchor", last)
		}
		return fmt.Errorf("the certificate of %q, which issued %s, is not at hand", last.Issuer.Short(), last)
	})
}

func (s *search) signed(c, issuer *Certificate) bool {
	err := s.Work.Verify(c, issuer.Key)
	if err != nil {
		s.stop(func() error { return fmt.Errorf("%s is not signed by the %s at hand: %w", c, issuer, err) })
	}
	return err == nil
}

// accept keeps path, with each key's inherited parameters (RFC 5280 §6.1.4 e).
func (s *search) accept(path Path) {
	for i := len(path) - 1; i > 0; i-- {
		if !path[i].Key.InheritsParameters() {
			continue
		}
		if i < len(path)-1 && s.Work.Spend(len(path[i].Raw)) {
			path[i] = path[i].under(path[i+1])
		}
		if !s.signed(path[i-1], path[i]) {
			return
		}
	}
	if len(s.found) == limits.Paths {
		s.Work.GiveUp(limits.Exceeded("paths of one certificate", limits.Paths))
		return
	}
	s.found = append(s.found, path)
}

// Apparent follows issuer names from leaf, and checks no signature. Among
// namesakes it takes the one that lasts longest from the time on.
func (f *Finder) Apparent(leaf *Certificate, at time.Time) Path {
	path := Path{leaf}
	for last := leaf; !last.SelfIssued() && len(path) < limits.PathLength; path = append(path, last) {
		var best *Certificate
		tried := 0
		for c := range f.Named(last.Issuer.Key) {
			tried++
			if tried > limits.PathCandidates {
				break
			}
			otherKey := last.issuerKeyID != nil && c.KeyID != nil && !bytes.Equal(last.issuerKeyID, c.KeyID)
			if !otherKey && !slices.ContainsFunc(path, c.Equal) && (best == nil || c.outlasts(best, at)) {
				best = c
			}
		}
		last = best
		if last == nil {
			break
		}
	}
	return path
}

func (c *Certificate) outlasts(other *Certificate, at time.Time) bool {
	if c.ValidAt(at) != other.ValidAt(at) {
		return c.ValidAt(at)
	}
	return c.NotAfter.After(other.NotAfter)
}
