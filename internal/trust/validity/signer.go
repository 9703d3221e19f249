package validity

import (
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/trust/revocation"
)

// signer is what is known of a token's signer, whatever the time.
type signer struct {
	routes []*route
	// noRoute says why there is none: the note of a broken path, or of the dead end.
	noRoute notes
	// histories covers every certificate on any path, valid or not, and the other certificates for their keys.
	histories []certificateHistory
}

// route is a path whose constraints hold, with one reason to trust its anchor.
type route struct {
	path     pki.Path
	names    []string
	anchor   string
	uses     []policy.Use
	services lists.Services // nil if the user gave the anchor
	// listed is the certificate on the list, which has the anchor's name and key.
	listed *pki.Certificate
	// unconfirmed is set if nothing shows that listed's issuer made the anchor too.
	unconfirmed bool
	// histories has one for each certificate below the anchor.
	histories []*revocation.History
}

var pathRules = []struct {
	cause error
	rule  rule.Rule
}{
	{pki.ErrNotCA, rule.PathNotCA}, {pki.ErrPathLength, rule.PathTooLong}, {pki.ErrNames, rule.PathNames},
	{pki.ErrPolicy, rule.PathPolicy}, {pki.ErrExtension, rule.PathExtension},
}

// brokenPath returns the note for an error of CheckConstraints.
func brokenPath(err error) (n notes) {
	for _, known := range pathRules {
		if errors.Is(err, known.cause) {
			n.add(known.rule, "%v", err)
			break
		}
	}
	return n
}

const signersKept = 256

func (v *validator) signerOf(c *pki.Certificate, at time.Time) *signer {
	if s := v.signers[c]; s != nil {
		return s
	}
	s := &signer{}
	paths, err := v.pathsOf(c, at)
	if err != nil {
		s.noRoute.add(rule.PathUntrusted, "%s does not lead to a trust anchor: %v", c, err)
	}
	for _, path := range paths {
		if !v.work.Spend(20 * len(path)) {
			break
		}
		err := path.CheckConstraints(v.rules.Policies)
		histories := v.learnPath(s, path, err == nil)
		if err == nil {
			s.routes = append(s.routes, v.routesOver(path, histories)...)
		} else if s.noRoute == nil {
			s.noRoute = brokenPath(err)
		}
	}
	v.addReissuedSigner(s, c)
	v.learnTwins(s, paths)
	remember(&v.signers, signersKept, c, s)
	return s
}

// pathsOf follows, if the rules allow, the URLs at which certificates say their issuers are.
func (v *validator) pathsOf(c *pki.Certificate, at time.Time) ([]pki.Path, error) {
	finder := v.checker.Finder
	paths, err := finder.Paths(c)
	asked := map[*pki.Certificate]bool{}
	for err != nil && v.rules.FetchIssuers && v.work.Err() == nil {
		apparent := finder.Apparent(c, at)
		i := len(apparent) - 1 // a namesake at hand may not be the issuer, so work downwards
		for i >= 0 && (asked[apparent[i]] || apparent[i].SelfIssued()) {
			i--
		}
		if i < 0 {
			break
		}
		asked[apparent[i]] = true
		failure := v.fetchIssuer(apparent[i])
		if paths, err = finder.Paths(c); err != nil && failure != nil {
			return nil, fmt.Errorf("%w, and fetching failed: %v", err, failure)
		}
	}
	return paths, err
}

func (v *validator) fetchIssuer(c *pki.Certificate) (err error) {
	for _, q := range fetch.Downloads(c.IssuerLocations()) {
		v.fetches++
		if v.fetches > limits.IssuerFetches {
			return limits.Exceeded("requests for the issuers of one record", limits.IssuerFetches)
		}
		var reply *fetch.Reply
		if reply, err = v.checker.Fetch(q); err == nil {
			v.checker.Stores = append(v.checker.Stores, reply.Store)
			break
		}
	}
	return err
}

func newRoute(path pki.Path, histories []*revocation.History) *route {
	r := &route{path: path, anchor: path.Anchor().Fingerprint(), uses: policy.PathUses(path), histories: histories}
	for _, c := range path {
		r.names = append(r.names, c.Subject.Short())
	}
	return r
}

func (v *validator) routesOver(path pki.Path, histories []*revocation.History) (routes []*route) {
	anchor := path.Anchor()
	if v.chosen.Has(anchor) {
		routes = append(routes, newRoute(path, histories))
	}
	if v.listed.Has(anchor) {
		routes = append(routes, v.listedRoute(path, histories, anchor))
		routes = append(routes, v.routesOverReissuedCA(path, histories)...)
	}
	return routes
}
