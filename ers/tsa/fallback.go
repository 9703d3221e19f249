package tsa

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/secret"
)

// Fallback is an ers.Stamper that asks its Clients in order, until one gives a token
// that Client.Stamp accepts. It is safe for concurrent use, and must not be copied.
type Fallback struct {
	Clients []*Client
	// Answered, if set, is told which authority gave a token, and why those before it did not.
	// The URL has no credentials or query.
	Answered func(url string, failures []error)

	mu      sync.Mutex
	answers []answer
}

// answer knows a token by its nonce, since validation data may be added to its bytes.
type answer struct{ nonce, url string }

// answersKept bounds the memory of a server. A batch needs one for each hash algorithm.
const answersKept = 256

// Stamp implements ers.Stamper. If all fail, the error wraps the *Error of each.
func (f *Fallback) Stamp(ctx context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	if f == nil || len(f.Clients) == 0 {
		return nil, ers.ErrNoAuthority
	}
	var failures []error
	for _, client := range f.Clients {
		raw, err := client.Stamp(ctx, h, digest)
		if err == nil {
			f.note(raw, secret.URL(client.URL), failures)
			return raw, nil
		}
		if ctx.Err() != nil {
			return nil, errors.Join(err, ctx.Err())
		}
		failures = append(failures, err)
	}
	all := failures[0]
	for _, next := range failures[1:] {
		all = fmt.Errorf("%w; then %w", all, next)
	}
	return nil, all
}

func (f *Fallback) note(raw []byte, url string, failures []error) {
	f.mu.Lock()
	f.answers = append(f.answers, answer{nonceOf(raw), url})
	f.answers = f.answers[max(0, len(f.answers)-answersKept):]
	f.mu.Unlock()
	if f.Answered != nil {
		f.Answered(url, failures)
	}
}

// AuthorityOf returns the URL, without credentials or query, that gave one of the
// latest tokens. For any other token it returns "".
func (f *Fallback) AuthorityOf(raw []byte) string {
	nonce := nonceOf(raw)
	f.mu.Lock()
	defer f.mu.Unlock()
	found := slices.IndexFunc(f.answers, func(a answer) bool { return a.nonce == nonce })
	if found < 0 {
		return ""
	}
	return f.answers[found].url
}

func nonceOf(raw []byte) string {
	t, err := token.Parse(raw)
	if err != nil {
		return ""
	}
	return string(t.Nonce)
}
