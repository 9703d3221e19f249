package tenure

import (
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
)

type witnessed struct {
	certificate *pki.Certificate
	history     *revocation.History
	// hearsay is set if the issuer is not at hand, so that no signature was checked.
	hearsay bool
}

func (d *docket) learn(s *signer, link revocation.Link) *revocation.History {
	w := witnessed{certificate: link.Certificate, history: d.checker.History(link)}
	d.work.Spend(len(s.witnessed) / 32)
	if !slices.Contains(s.witnessed, w) {
		s.witnessed = append(s.witnessed, w)
	}
	return w.history
}

// witness learns the history of each certificate on path that a CA issued, and
// returns those below the anchor.
func (d *docket) witness(s *signer, path pki.Path, sound bool) []*revocation.History {
	if anchor := path.Anchor(); !anchor.SelfIssued() {
		d.witnessAnchor(s, anchor)
	}
	histories := make([]*revocation.History, len(path)-1)
	for i := len(path) - 2; i >= 0 && path.MayIssue(i+1); i-- {
		histories[i] = d.learn(s, revocation.LinkOf(path, i, sound))
	}
	return histories
}

// witnessAnchor asks the issuer of an anchor. It is not trusted, but is believed
// if it has revoked the anchor, or another certificate for that key.
func (d *docket) witnessAnchor(s *signer, anchor *pki.Certificate) {
	met := func(w witnessed) bool { return w.hearsay && w.certificate.Equal(anchor) }
	if !d.work.Spend(len(s.witnessed)) || slices.ContainsFunc(s.witnessed, met) {
		return
	}
	atHand := false
	for issuer := range d.checker.Named(anchor.Issuer.Key) {
		if d.work.Verify(anchor, issuer.Key) != nil {
			continue
		}
		atHand = true
		for _, c := range append(d.checker.Twins(anchor), anchor) {
			if c.Issuer.Key == anchor.Issuer.Key && d.work.Verify(c, issuer.Key) == nil {
				d.learn(s, revocation.Link{Certificate: c, Issuer: issuer, Anchor: issuer})
			}
		}
	}
	if !atHand {
		s.witnessed = append(s.witnessed, witnessed{anchor, d.checker.Hearsay(anchor), true})
	}
}

// witnessTwins learns of the other certificates for the keys on the paths, as
// far as they lead to an anchor, since a key is compromised under all of them.
func (d *docket) witnessTwins(s *signer, paths []pki.Path) {
	onPaths := new(pki.Pool)
	met := new(pki.Pool)
	for _, path := range paths {
		onPaths.Add(path...)
		met.Add(path...)
	}
	for _, c := range onPaths.All {
		for _, twin := range d.checker.Twins(c) {
			if met.Has(twin) {
				continue
			}
			met.Add(twin)
			others, _ := d.checker.Paths(twin) // anyone can certify a key
			for _, path := range others {
				if d.work.Spend(20 * len(path)) {
					d.witness(s, path, false)
				}
			}
		}
	}
}
