package validity

import (
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
)

// A listed service is a name and a key (TS 119 612 §5.5.3), so other certificates
// than the listed one can stand for it. But anyone can write such a certificate.
// It can do more than the listed one, or last longer, only if one issuer signed both.

// listedRoute returns the route over a path whose anchor has the name and key of listed.
func (j *Judge) listedRoute(path pki.Path, histories []*revocation.History, listed *pki.Certificate) *route {
	r := newRoute(path, histories)
	r.listed = listed
	r.anchor = listed.Fingerprint()
	r.services = j.rules.Lists.ServicesOf(listed)
	return r
}

// addReissuedSigner adds a route for each listed certificate that has the signer's name and key.
func (v *validator) addReissuedSigner(s *signer, c *pki.Certificate) {
	if v.listed.Has(c) {
		return
	}
	path := pki.Path{c}
	for _, listed := range v.listed.WithKeyOf(c) {
		if listed.Holder() != c.Holder() {
			continue
		}
		r := v.listedRoute(path, nil, listed)
		r.unconfirmed = !v.shareIssuer(listed, c)
		err := path.CheckConstraints(v.rules.Policies)
		if err == nil && r.unconfirmed {
			err = pki.Path{listed}.CheckConstraints(v.rules.Policies)
		}
		if err != nil {
			s.noRoute = brokenPath(err)
			continue
		}
		if r.unconfirmed && !mayStamp(listed) {
			s.noRoute = nil
			s.noRoute.add(rule.PathUntrusted, "the listed certificate %s has the signer's name and key, but is not for signing time-stamps, and nothing shows that %q issued both", listed, listed.Issuer.Short())
			continue
		}
		v.learnPath(s, path, false)
		v.learnPath(s, pki.Path{listed}, false)
		s.routes = append(s.routes, r)
	}
}

func mayStamp(c *pki.Certificate) bool {
	return forTimeStamping(c) && c.MaySign()
}

// relationOf lets no certificate supersede another by a date that nobody confirms.
func (r *route) relationOf(other, onPath *pki.Certificate) relation {
	kind := relationOf(other, onPath)
	if kind == predecessor && r.unconfirmed {
		return successor
	}
	return kind
}

// routesOverReissuedCA puts each other certificate of the listed CA that ends path in its place.
func (v *validator) routesOverReissuedCA(path pki.Path, histories []*revocation.History) (routes []*route) {
	if len(path) == 1 {
		return nil
	}
	listed := path.Anchor()
	for _, twin := range v.checker.Twins(listed) {
		if v.listed.Has(twin) || twin.Holder() != listed.Holder() || !v.shareIssuer(listed, twin) {
			continue
		}
		other := slices.Clone(path)
		other[len(other)-1] = twin
		if v.work.Spend(20*len(other)) && other.CheckConstraints(v.rules.Policies) == nil {
			routes = append(routes, v.listedRoute(other, histories, listed))
		}
	}
	return routes
}

// shareIssuer reports whether one key at hand has signed both certificates.
func (v *validator) shareIssuer(a, b *pki.Certificate) bool {
	if a.Issuer.Key != b.Issuer.Key {
		return false
	}
	for issuer := range v.checker.Named(a.Issuer.Key) {
		if v.work.Verify(a, issuer.Key) == nil && v.work.Verify(b, issuer.Key) == nil {
			return true
		}
	}
	return false
}
