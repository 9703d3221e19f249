package revocation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
)

// Link is a certificate in its place on a path.
type Link struct {
	Certificate, Issuer, Anchor *pki.Certificate
	// Online allows fetching. The certificate chooses the URLs, so set it only
	// on a path whose constraints hold.
	Online bool
}

// LinkOf returns the link of the certificate at index i, which is not the anchor.
func LinkOf(path pki.Path, i int, online bool) Link {
	return Link{Certificate: path[i], Issuer: path[i+1], Anchor: path.Anchor(), Online: online}
}

// Checker remembers the histories that it has worked out from the Finder's
// stores. It is for one goroutine at a time.
type Checker struct {
	*pki.Finder
	// Fetch, if not nil, is asked about links that are Online.
	Fetch func(fetch.Request) (*fetch.Reply, error)
	// Lists, if not nil, names responders that may report a revocation.
	Lists *lists.Set

	histories  map[Link]*History // nil while one is being worked out
	crlSigners map[crlSignersOf][]pki.Path
	responders map[*pki.Certificate][]*pki.Certificate
}

// FetchWith lets the Checker use the network.
func (k *Checker) FetchWith(ctx context.Context, client *fetch.Client) {
	k.Fetch = func(q fetch.Request) (*fetch.Reply, error) { return client.Get(ctx, q) }
}

// History returns what is known of the link's certificate.
func (k *Checker) History(link Link) *History {
	link.Online = link.Online && k.Fetch != nil
	h, met := k.histories[link]
	if met {
		return h
	}
	if k.histories == nil {
		k.histories = map[Link]*History{}
		k.crlSigners = map[crlSignersOf][]pki.Path{}
		k.responders = map[*pki.Certificate][]*pki.Certificate{}
	}
	k.histories[link] = nil
	var fetched download
	if link.Online {
		fetched = k.download(link)
	}
	h = k.read(link, append(fetched.stores, k.Stores...))
	h.Fetched = fetched.material
	h.Unfetched = fetched.err
	k.histories[link] = h
	return h
}

// signerHistory is History for one who signs revocation data. It returns nil
// for a signer that speaks for itself, directly or through others.
func (k *Checker) signerHistory(link Link) *History {
	h := k.History(link)
	if h != nil {
		k.Work.Spend(h.Size())
	}
	return h
}

func (k *Checker) read(link Link, stores []*pki.Store) *History {
	h := &History{}
	stores = pki.WithSalvage(stores)
	k.readCRLs(h, link, stores)
	for _, store := range stores {
		for _, response := range store.Responses(link.Certificate, k.Work) {
			k.readResponse(h, link, response, store)
		}
	}
	h.settle(k.Work)
	return h
}

type download struct {
	stores   []*pki.Store
	material pki.Material
	err      error
}

// download asks each place that the certificate names, until it has a status
// that is authentic and up to date.
func (k *Checker) download(link Link) (d download) {
	var requests []fetch.Request
	requests, d.err = fetch.Status(link.Certificate, link.Issuer)
	known := &History{}
	for _, q := range requests {
		reply, err := k.Fetch(q)
		if err != nil {
			d.err = err
			continue
		}
		before := len(known.statements)
		d.stores = append(d.stores, reply.Store)
		known = k.read(link, d.stores)
		why := cmp.Or(known.Doubt, known.Refused, errors.New("the answer gives no status"))
		if len(known.statements) > before {
			d.material.Append(pki.Material{CRLs: reply.Material.CRLs, OCSP: reply.Material.OCSP})
			why = errors.New("the answer is not up to date, or covers only some reasons")
		}
		d.err = fmt.Errorf("%.200s: %w", q.URL, why)
		if known.current(time.Now()) {
			d.err = nil
			break
		}
	}
	if len(known.Revocations) > 0 { // no later answer takes that back
		d.err = nil
	}
	return d
}

var errSalvaged = errors.New("it lies amid damaged data")

// credit is how far the signer of a CRL or an OCSP response may be believed.
type credit struct {
	// forged is set if no one who may state the certificate's status signed it.
	forged error
	// unfit is set if the signer is authentic, but was not entitled to sign at the time.
	unfit error
	// unproven is set if it may be believed of a revocation, and of nothing else.
	unproven error
	signer   *pki.Certificate // of a CRL
	until    time.Time        // when the signer's certificate expires
}

// rank is lower for more credit.
func (c credit) rank() int {
	switch {
	case c.forged != nil:
		return 3
	case c.unfit != nil:
		return 2
	case c.unproven != nil:
		return 1
	}
	return 0
}

func (c credit) or(other credit) credit {
	if other.rank() < c.rank() || other.rank() == c.rank() && other.until.After(c.until) {
		return other
	}
	return c
}

// bounded returns s, current no longer than its signer's certificate is valid.
func (c credit) bounded(s statement) statement {
	if c.until.Before(s.until) {
		s.until = c.until
	}
	return s
}

// outsideKeyPeriod returns an error if a critical privateKeyUsagePeriod forbids signing at the time.
func outsideKeyPeriod(signer *pki.Certificate, at time.Time) error {
	if signer.KeyPeriod.Forbids(at) {
		return fmt.Errorf("the key of %s was not to be used then", signer)
	}
	return nil
}
