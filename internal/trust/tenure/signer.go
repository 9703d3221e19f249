package tenure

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
	// witnessed is every certificate met on any path, sound or not, and the others for their keys.
	witnessed []witnessed
}

// route is a path whose constraints hold, with one reason to trust its anchor.
type route struct {
	path     pki.Path
	names    []string
	anchor   string
	uses     []policy.Use
	services []*lists.Service // nil if the user gave the anchor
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

const signersKept = 256

func (d *docket) signerOf(c *pki.Certificate, at time.Time) *signer {
	if s := d.signers[c]; s != nil {
		return s
	}
	s := &signer{}
	paths, err := d.pathsOf(c, at)
	if err != nil {
		s.noRoute.add(rule.PathUntrusted, "%s does not lead to a trust anchor: %v", c, err)
	}
	for _, path := range paths {
		if !d.work.Spend(20 * len(path)) {
			break
		}
		err := path.CheckConstraints(d.rules.Policies)
		histories := d.witness(s, path, err == nil)
		if err == nil {
			s.routes = append(s.routes, d.routesOver(path, histories)...)
		}
		for _, known := range pathRules {
			if errors.Is(err, known.cause) && s.noRoute == nil {
				s.noRoute.add(known.rule, "%v", err)
			}
		}
	}
	d.witnessTwins(s, paths)
	remember(&d.signers, signersKept, c, s)
	return s
}

// pathsOf follows, if the rules allow, the URLs at which certificates say their issuers are.
func (d *docket) pathsOf(c *pki.Certificate, at time.Time) ([]pki.Path, error) {
	finder := d.checker.Finder
	paths, err := finder.Paths(c)
	asked := map[*pki.Certificate]bool{}
	for err != nil && d.rules.FetchIssuers && d.work.Err() == nil {
		apparent := finder.Apparent(c, at)
		i := len(apparent) - 1 // a namesake at hand may not be the issuer, so work downwards
		for i >= 0 && (asked[apparent[i]] || apparent[i].SelfIssued()) {
			i--
		}
		if i < 0 {
			break
		}
		asked[apparent[i]] = true
		failure := d.fetchIssuer(apparent[i])
		if paths, err = finder.Paths(c); err != nil && failure != nil {
			return nil, fmt.Errorf("%w, and fetching failed: %v", err, failure)
		}
	}
	return paths, err
}

func (d *docket) fetchIssuer(c *pki.Certificate) (err error) {
	for _, q := range fetch.Downloads(c.IssuerLocations()) {
		d.fetches++
		if d.fetches > limits.IssuerFetches {
			return limits.Exceeded("requests for the issuers of one record", limits.IssuerFetches)
		}
		var reply *fetch.Reply
		if reply, err = d.checker.Fetch(q); err == nil {
			d.checker.Stores = append(d.checker.Stores, reply.Store)
			break
		}
	}
	return err
}

func (j *Judge) routesOver(path pki.Path, histories []*revocation.History) (routes []*route) {
	r := route{path: path, anchor: path.Anchor().Fingerprint(), uses: policy.PathUses(path), histories: histories}
	for _, c := range path {
		r.names = append(r.names, c.Subject.Short())
	}
	if j.chosen.Has(path.Anchor()) {
		routes = append(routes, new(r))
	}
	if j.rules.Lists != nil {
		if r.services = j.rules.Lists.ServicesOf(path.Anchor()); r.services != nil {
			routes = append(routes, new(r))
		}
	}
	return routes
}
