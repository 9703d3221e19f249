// Package tsa obtains time-stamp tokens (RFC 3161).
package tsa

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Dev is the URL of the built-in test authority, which runs in process and
// keeps its keys under the user's configuration directory. It proves nothing.
const Dev = "dev"

// Client asks one authority. Only URL is needed. It is safe for concurrent use.
type Client struct {
	URL    string // http, https, or Dev
	Policy string // a dotted OID to ask for

	// User and Password are sent as basic credentials, or else Bearer as a token.
	User, Password, Bearer string
	// Transport holds proxy settings and client certificates. The default takes
	// the proxy from the environment.
	Transport http.RoundTripper
	// Timeout bounds each attempt; 20 seconds if zero.
	Timeout time.Duration
	// Attempts bounds the requests for one token; 3 if zero.
	Attempts int
}

// Error reports that no token could be obtained.
type Error struct {
	URL string // without credentials or query
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("time-stamping authority %s: %v", e.URL, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Stamp implements ers.Stamper. It returns only a token that answers this very
// request, is dated within 15 minutes of this machine's clock, and is signed by
// a time-stamping certificate that is valid then. Failures are of type *Error.
func (c *Client) Stamp(ctx context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	if c == nil {
		return nil, ers.ErrNoAuthority
	}
	raw, err := c.stamp(ctx, h, digest)
	if err != nil {
		return nil, c.failure(err)
	}
	return raw, nil
}

func (c *Client) stamp(ctx context.Context, h ers.Hash, digest []byte) (raw []byte, err error) {
	if !h.Known() || len(digest) != h.Size() {
		return nil, fmt.Errorf("%d bytes are not a %s digest", len(digest), h)
	}
	request := token.Request{Imprint: digest, Nonce: make([]byte, 8), CertReq: true}
	// Deployed authorities accept NULL parameters more widely than absent ones.
	request.Algorithm.Full = ber.EncodeSequence(hashalg.ByName(string(h)).OID.DER(), ber.Encode(ber.Null))
	rand.Read(request.Nonce)
	request.Nonce[0] = request.Nonce[0]&0x7f | 0x40
	if c.Policy != "" {
		if request.Policy, err = ber.ParseOID(c.Policy); err != nil {
			return nil, err
		}
	}
	reply, err := c.exchange(ctx, request.Marshal())
	if err != nil {
		return nil, err
	}
	if raw, err = token.FromResponse(reply); err != nil {
		return nil, err
	}
	return raw, checkReply(raw, h, request)
}

func (c *Client) exchange(ctx context.Context, request []byte) ([]byte, error) {
	if c.URL != Dev {
		return c.post(ctx, request)
	}
	authority, err := testtsa.Dev()
	if err != nil {
		return nil, err
	}
	return authority.Respond(request), nil
}

// checkReply applies RFC 3161 §2.2.
func checkReply(raw []byte, h ers.Hash, request token.Request) error {
	t, err := token.Parse(raw)
	switch {
	case err != nil:
		return err
	case !bytes.Equal(t.Nonce, request.Nonce):
		return errors.New("the token does not repeat the request's nonce")
	case ers.Hash(t.ImprintHash) != h || !bytes.Equal(t.Imprint, request.Imprint):
		return errors.New("the token's imprint is not the one that was asked for")
	case request.Policy != "" && t.Policy != request.Policy:
		return fmt.Errorf("the token has policy %s, not %s", t.Policy, request.Policy)
	case t.UnknownExtension != "":
		return fmt.Errorf("the token has the unknown critical extension %s", t.UnknownExtension)
	}
	if _, err := t.Check(nil); err != nil {
		return fmt.Errorf("the token cannot be verified: %w", err)
	}
	if now := time.Now(); t.Time.Before(now.Add(-clockTolerance)) || t.Time.After(now.Add(clockTolerance)) {
		return fmt.Errorf("the token is dated %s, but this machine's clock says %s; have the wrong clock set",
			t.Time.UTC().Format(time.RFC3339), now.UTC().Format(time.RFC3339))
	}
	return t.CheckUsable()
}

// clockTolerance is how far a new token's time may be from this machine's.
const clockTolerance = 15 * time.Minute

// Existing is an ers.Stamper that has one token to give: the one that makes a
// record of data that was time-stamped before (RFC 4998 §3.2).
type Existing struct{ token *token.Token }

// ParseExisting reads a TimeStampResp (a .tsr file) or a bare token.
func ParseExisting(der []byte) (*Existing, error) {
	t, err := token.ParseBare(der)
	if err != nil {
		return nil, err
	}
	return &Existing{t}, nil
}

// Hash returns the algorithm of the token's imprint.
func (e *Existing) Hash() ers.Hash { return ers.Hash(e.token.ImprintHash) }

// ErrOtherData reports that an existing token is not for the data.
var ErrOtherData = errors.New("the time-stamp is for other data")

// Stamp implements ers.Stamper.
func (e *Existing) Stamp(_ context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	if h != e.Hash() || !bytes.Equal(digest, e.token.Imprint) {
		return nil, fmt.Errorf("%w: it covers %s:%x, and the data gives %s:%x", ErrOtherData, e.Hash(), e.token.Imprint, h, digest)
	}
	return e.token.Raw, nil
}
