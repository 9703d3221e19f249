package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

const (
	fetchTimeout = 10 * time.Second
	fetchLife    = 10 * time.Minute // of a remembered outcome
	urlsPerKind  = 3
	fetchesKept  = 256
)

// fetcher gets revocation data, once for all the records that share a certificate.
type fetcher struct {
	client   *http.Client
	mu       sync.Mutex
	outcomes map[string]fetched
	size     int
}

type fetched struct {
	material pki.Material
	err      error
	at       time.Time
}

// fetch returns the first authentic status of c: by OCSP, or else a CRL. The
// caller must have tied c to an anchor, since c chooses the URLs.
func (f *fetcher) fetch(ctx context.Context, c, issuer *pki.Certificate) (pki.Material, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known, ok := f.outcomes[string(c.Raw)]; ok && time.Since(known.at) < fetchLife {
		return known.material, known.err
	}
	request := ber.EncodeSequence(ber.EncodeSequence(ber.EncodeSequence(ber.EncodeSequence(pki.OCSPCertID(c, issuer)))))
	outcome := fetched{at: time.Now()}
	responders := overHTTP(c.Responders)
	for i, url := range slices.Concat(responders, overHTTP(c.CRLs)) {
		if i == len(responders) {
			request = nil
		}
		body, err := f.get(ctx, url, request)
		if err == nil {
			outcome.material, err = authentic(body, c, issuer)
		}
		if outcome.err = nil; err == nil {
			f.size += len(body)
			break
		}
		outcome.err = fmt.Errorf("%.200s: %w", url, err)
	}
	if f.outcomes == nil || len(f.outcomes) >= fetchesKept || f.size > 2*limits.RevocationBytes {
		f.outcomes, f.size = map[string]fetched{}, 0
	}
	f.outcomes[string(c.Raw)] = outcome
	return outcome.material, outcome.err
}

func overHTTP(urls []string) []string {
	urls = slices.DeleteFunc(slices.Clone(urls), func(url string) bool {
		scheme, _, _ := strings.Cut(strings.ToLower(url), "://")
		return scheme != "http" && scheme != "https"
	})
	return urls[:min(len(urls), urlsPerKind)]
}

// get downloads url, or posts the OCSP request to it.
func (f *fetcher) get(ctx context.Context, url string, ocspRequest []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	method := http.MethodGet
	if ocspRequest != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, url, bytes.NewReader(ocspRequest))
	if err != nil {
		return nil, err
	}
	if ocspRequest != nil {
		request.Header.Set("Content-Type", "application/ocsp-request")
	}
	response, err := f.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("HTTP %d", response.StatusCode)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, limits.RevocationBytes+1))
	if len(body) > limits.RevocationBytes {
		return nil, limits.Exceeded("bytes of revocation data", limits.RevocationBytes)
	}
	return body, err
}

// authentic returns the revocation data in body, if it gives a status of c.
func authentic(body []byte, c, issuer *pki.Certificate) (pki.Material, error) {
	found, err := pki.FromFile(body)
	if err != nil {
		return pki.Material{}, err
	}
	found.Certificates = nil
	var parsed material
	parsed.add(found)
	statuses, refused := pki.Statuses(c, issuer, []*pki.Revocations{&parsed.revocations})
	if len(statuses) == 0 {
		return pki.Material{}, append(refused, errors.New("the answer gives no status"))[0]
	}
	return found, nil
}

// ErrFetch reports that ValidationData could not get what Options.Online asks for.
var ErrFetch = errors.New("revocation data could not be fetched")

// ValidationData returns what should go into record before it is renewed
// (RFC 6283 §4.2.1): Options.Validation and, with Options.Online, the path of
// the latest time-stamp with fresh revocation data for it.
func (v *Verifier) ValidationData(ctx context.Context, record *ers.Record) ([]ers.Attribute, error) {
	items := slices.Clone(v.options.Validation)
	if v.fetcher == nil {
		return items, nil
	}
	n, err := unnest(record)
	if err != nil {
		return nil, err
	}
	j := &job{Verifier: v, ctx: ctx, nest: n}
	for n.source != nil && tieOf(n.record, n.source.record) == carried {
		n = n.source
	}
	t, err := token.Parse(n.record.Latest().Token)
	if err != nil {
		return nil, err
	}
	signer, err := t.Check(j.certificatesAtHand)
	if err != nil {
		return nil, err
	}
	var found pki.Material
	for _, path := range j.pathsOf(signer).paths {
		if path.CheckConstraints() != nil {
			continue
		}
		for i, c := range path {
			if found.Certificates = append(found.Certificates, c.Raw); i == len(path)-1 {
				break
			}
			status, err := v.fetcher.fetch(ctx, c, path[i+1])
			if err != nil {
				return nil, fmt.Errorf("%w for %s: %v", ErrFetch, c, err)
			}
			found.Append(status)
		}
	}
	return append(items, attributes(token.Lacking(found, t.Material))...), nil
}
