// Package fetch gets certificates and revocation data over HTTP. It believes
// nothing that it gets, and leaves it to the caller which URLs may be asked.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

const (
	timeout     = 10 * time.Second
	life        = 10 * time.Minute // of a remembered outcome
	urlsPerKind = 3
	kept        = 256
)

// Request is a download, or with a Body an OCSP request.
type Request struct{ URL, Body string }

// Downloads returns a request for each of the first few URLs that are HTTP.
func Downloads(urls []string) (requests []Request) {
	for _, url := range urls {
		scheme, _, _ := strings.Cut(strings.ToLower(url), "://")
		if (scheme == "http" || scheme == "https") && len(requests) < urlsPerKind {
			requests = append(requests, Request{URL: url})
		}
	}
	return requests
}

// Status returns the requests that may tell whether c is revoked, OCSP first.
// If c points only to places that HTTP does not reach, the error says so.
func Status(c, issuer *pki.Certificate) ([]Request, error) {
	responders := c.ResponderLocations()
	lists, named := c.CRLLocations()
	requests := Downloads(responders)
	for i := range requests {
		requests[i].Body = string(ber.EncodeSequence(ber.EncodeSequence(ber.EncodeSequence(ber.EncodeSequence(pki.OCSPCertID(c, issuer))))))
	}
	requests = append(requests, Downloads(lists)...)
	switch others := slices.Concat(lists, responders); {
	case len(requests) > 0:
	case len(others) > 0:
		return nil, fmt.Errorf("%w, such as %.200s", ErrNotHTTP, others[0])
	case named:
		return nil, ErrNotHTTP
	}
	return requests, nil
}

// ErrNotHTTP reports a certificate whose revocation data is out of reach.
var ErrNotHTTP = errors.New("it is published only by LDAP or in another way than HTTP")

// Reply is what a server sent. It is shared, and must not be changed.
type Reply struct {
	Material pki.Material
	Store    *pki.Store
}

// Client asks once for all the records that need the same. It is safe for concurrent use.
type Client struct {
	HTTP *http.Client

	mu       sync.Mutex
	outcomes map[Request]*outcome
	size     int
}

type outcome struct {
	mu    sync.Mutex // held while the request runs
	at    time.Time  // zero until there is an outcome
	reply *Reply
	err   error
}

// Get returns the validation data that answers q.
func (c *Client) Get(ctx context.Context, q Request) (*Reply, error) {
	o := c.slot(q)
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.at.IsZero() && time.Since(o.at) < life {
		return o.reply, o.err
	}
	body, err := c.send(ctx, q)
	if ctx.Err() != nil { // says nothing of the server
		return nil, ctx.Err()
	}
	reply := &Reply{}
	if err == nil {
		reply.Material, err = pki.FromFile(body)
	}
	o.at = time.Now()
	o.reply = nil
	o.err = nil
	if err != nil {
		o.err = fmt.Errorf("%.200s: %w", q.URL, err)
		return nil, o.err
	}
	reply.Store = pki.NewStore(reply.Material, limits.ValidationItems)
	o.reply = reply
	c.mu.Lock()
	defer c.mu.Unlock()
	c.size += len(body)
	return reply, nil
}

func (c *Client) slot(q Request) *outcome {
	c.mu.Lock()
	defer c.mu.Unlock()
	if o := c.outcomes[q]; o != nil {
		return o
	}
	if c.outcomes == nil || len(c.outcomes) >= kept || c.size > 2*limits.RevocationBytes {
		c.outcomes = map[Request]*outcome{}
		c.size = 0
	}
	c.outcomes[q] = &outcome{}
	return c.outcomes[q]
}

func (c *Client) send(ctx context.Context, q Request) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	method := http.MethodGet
	if q.Body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, q.URL, strings.NewReader(q.Body))
	if err != nil {
		return nil, err
	}
	if q.Body != "" {
		request.Header.Set("Content-Type", "application/ocsp-request")
	}
	response, err := c.HTTP.Do(request)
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
