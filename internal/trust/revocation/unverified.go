package revocation

import "github.com/erskit/erskit/internal/trust/pki"

// UnverifiedHistory returns the revocations and holds that any data claims for c, whose
// issuer is not at hand. No signature is checked, so it can only raise a doubt.
func (k *Checker) UnverifiedHistory(c *pki.Certificate) *History {
	h := &History{}
	note := func(reports []pki.Revocation) {
		for _, r := range reports {
			if r.Reason != pki.RemoveFromCRL {
				h.add(statement{from: r.At}.reporting(r))
			}
		}
	}
	issuers := c.CRLIssuers()
	for _, store := range pki.WithSalvage(k.Stores) {
		for _, issuer := range issuers {
			for _, l := range store.CRLs(issuer) {
				if k.Work.Spend(1) {
					note(l.Entries(c, k.Work))
				}
			}
		}
		for _, o := range store.Responses(c, k.Work) {
			note(o.Accusing(c, k.Work))
		}
	}
	return h
}
