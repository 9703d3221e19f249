package validity

import (
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
)

// certificateHistory is a certificate with what revocation data says of it.
type certificateHistory struct {
	certificate *pki.Certificate
	history     *revocation.History
	// unverified is set if the issuer is not at hand, so that no signature was checked.
	unverified bool
}

func (v *validator) learn(s *signer, link revocation.Link) *revocation.History {
	known := certificateHistory{certificate: link.Certificate, history: v.checker.History(link)}
	v.work.Spend(len(s.histories) / 32)
	if !slices.Contains(s.histories, known) {
		s.histories = append(s.histories, known)
	}
	return known.history
}

// learnPath learns the history of each certificate on path that a CA issued, and
// returns those below the anchor.
func (v *validator) learnPath(s *signer, path pki.Path, sound bool) []*revocation.History {
	switch anchor := path.Anchor(); {
	case !anchor.SelfIssued():
		v.learnAnchor(s, anchor)
	case v.rules.Lists != nil && len(v.rules.Lists.RespondersOf(anchor)) > 0: // they can speak even of a root
		v.learn(s, revocation.Link{Certificate: anchor, Issuer: anchor, Anchor: anchor})
	}
	histories := make([]*revocation.History, len(path)-1)
	for i := len(path) - 2; i >= 0 && path.MayIssue(i+1); i-- {
		histories[i] = v.learn(s, revocation.LinkOf(path, i, sound))
	}
	return histories
}

// learnAnchor asks the issuer of an anchor. It is not trusted, but is believed
// if it has revoked the anchor, or another certificate for that key.
func (v *validator) learnAnchor(s *signer, anchor *pki.Certificate) {
	met := func(known certificateHistory) bool { return known.unverified && known.certificate.Equal(anchor) }
	if !v.work.Spend(len(s.histories)) || slices.ContainsFunc(s.histories, met) {
		return
	}
	atHand := false
	for issuer := range v.checker.Named(anchor.Issuer.Key) {
		if v.work.Verify(anchor, issuer.Key) != nil {
			continue
		}
		atHand = true
		for _, c := range append(v.checker.Twins(anchor), anchor) {
			if c.Issuer.Key == anchor.Issuer.Key && v.work.Verify(c, issuer.Key) == nil {
				v.learn(s, revocation.Link{Certificate: c, Issuer: issuer, Anchor: issuer})
			}
		}
	}
	if !atHand {
		s.histories = append(s.histories, certificateHistory{anchor, v.checker.UnverifiedHistory(anchor), true})
	}
}

// learnTwins learns of the other certificates for the keys on the paths, as
// far as they lead to an anchor, since a key is compromised under all of them.
func (v *validator) learnTwins(s *signer, paths []pki.Path) {
	onPaths := new(pki.Pool)
	met := new(pki.Pool)
	for _, path := range paths {
		onPaths.Add(path...)
		met.Add(path...)
	}
	for _, c := range onPaths.All {
		for _, twin := range v.checker.Twins(c) {
			if met.Has(twin) {
				continue
			}
			met.Add(twin)
			others, _ := v.checker.Paths(twin) // anyone can certify a key
			for _, path := range others {
				if v.work.Spend(20 * len(path)) {
					v.learnPath(s, path, false)
				}
			}
		}
	}
}
