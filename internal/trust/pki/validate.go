package pki

import (
	"errors"
	"fmt"
	"slices"
)

// The kinds of failure of CheckConstraints.
var (
	ErrNotCA      = errors.New("may not issue certificates")
	ErrPathLength = errors.New("allows fewer CAs below it than the path has")
	ErrExtension  = errors.New("has a critical extension that cannot be evaluated")
	ErrNames      = errors.New("name constraints are violated")
	ErrPolicy     = errors.New("the path has no acceptable certificate policy")
)

// MayIssue reports whether the certificate at index i is a CA. A version 1
// anchor has no way to say so, and is taken as one.
func (p Path) MayIssue(i int) bool {
	oldAnchor := i == len(p)-1 && p[i].version == 1
	return (p[i].isCA || oldAnchor) && p[i].allows(usageCertSign)
}

// CheckConstraints applies RFC 5280 §6.1.3 to §6.1.5 to p, but for signatures,
// times and revocation. The anchor's own constraints count too (RFC 5937).
func (p Path) CheckConstraints(settings PolicySettings) error {
	below := 0 // CAs between the signer and the certificate at hand
	for i, c := range p {
		if c.unknownExtension != "" {
			return fmt.Errorf("%s %w: %s", c, ErrExtension, c.unknownExtension)
		}
		if i == 0 {
			continue
		}
		if !p.MayIssue(i) {
			return fmt.Errorf("%s %w", c, ErrNotCA)
		}
		if below > c.maxPathLength {
			return fmt.Errorf("%s %w", c, ErrPathLength)
		}
		if !c.SelfIssued() {
			below++
		}
	}
	// Only now is it known that CAs wrote the lists that the rest walks through.
	for i, c := range slices.Backward(p) {
		for j, subject := range p[:i] {
			if j > 0 && subject.SelfIssued() {
				continue
			}
			if err := c.checkNames(subject); err != nil {
				return fmt.Errorf("%w: %v", ErrNames, err)
			}
		}
	}
	return p.checkPolicies(settings)
}
