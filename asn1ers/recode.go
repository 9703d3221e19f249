package asn1ers

import (
	"bytes"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/work/cache"
)

// chainEncodings returns the distinct forms in which producers hash the first n
// chains. RFC 4998 §5.2 says DER. Where they are stored in BER, producers have
// also left the tokens as they are, or everything.
func (c *coding) chainEncodings(n int) [][][]byte {
	c.recodeOnce.Do(func() {
		for _, chain := range c.chains {
			der, framed := chain.recoded()
			for i, form := range [...][]byte{der, framed, chain.full} {
				c.encodings[i] = append(c.encodings[i], form)
			}
		}
	})
	return slices.CompactFunc([][][]byte{c.encodings[0][:n], c.encodings[1][:n], c.encodings[2][:n]}, func(a, b [][]byte) bool {
		return slices.EqualFunc(a, b, bytes.Equal)
	})
}

// recoded returns the chain in DER, and in DER but for its tokens. It copies
// nothing that is DER already.
func (chain codedChain) recoded() (der, framed []byte) {
	framed = chain.full
	framesInDER := ber.NewReader(chain.full).Any().Shortest()
	tokensInDER := true
	for _, stamp := range chain.stamps {
		whole := ber.NewReader(stamp.full).Any()
		framesInDER = framesInDER && whole.Shortest()
		for r := ber.NewReader(whole.Body); r.More(); {
			field := r.Any().Full
			if r.More() {
				framesInDER = framesInDER && ber.IsDER(field)
			} else {
				tokensInDER = tokensInDER && recodedToken(field).der == nil
			}
		}
	}
	if !framesInDER {
		framed = chain.reframed(func(token []byte) []byte { return token })
	}
	if tokensInDER {
		return framed, framed
	}
	return chain.reframed(func(token []byte) []byte { return recodedToken(token).inDER() }), framed
}

// reframed returns the chain in DER around its tokens, as form gives those.
func (chain codedChain) reframed(form func(token []byte) []byte) []byte {
	var stamps [][]byte
	for _, stamp := range chain.stamps {
		var fields [][]byte
		for r := ber.Open(stamp.full); r.More(); {
			field := r.Any().Full
			if !r.More() { // the token is the last field
				fields = append(fields, form(field))
			} else if der := changedInDER(field); der != nil {
				fields = append(fields, der)
			} else {
				fields = append(fields, field)
			}
		}
		stamps = append(stamps, ber.EncodeSequence(fields...))
	}
	return ber.EncodeSequence(stamps...)
}

// changedInDER returns value re-encoded, or nil if that changes nothing or
// cannot be done.
func changedInDER(value []byte) []byte {
	if ber.IsDER(value) {
		return nil
	}
	e, err := ber.Parse(value)
	if err != nil {
		return nil
	}
	der, _ := ber.ToDER(e)
	return der
}

// tokenForms is a token's encodings, and the digests of them so far.
type tokenForms struct {
	stored, der []byte // see changedInDER

	mu    sync.Mutex
	known map[ers.Hash][][]byte
}

// The records of one batch share a token, which is so re-encoded and hashed once.
var recodedTokens = cache.Cache[*tokenForms]{Budget: 2 << 20, Parse: func(stored []byte) (*tokenForms, error) {
	return &tokenForms{stored: stored, der: changedInDER(stored), known: map[ers.Hash][][]byte{}}, nil
}}

func recodedToken(stored []byte) *tokenForms {
	t, _ := recodedTokens.Get(stored) // its Parse does not fail
	return t
}

func (t *tokenForms) inDER() []byte {
	if t.der == nil {
		return t.stored
	}
	return t.der
}

// digests returns copies, which the caller may change.
func (t *tokenForms) digests(h ers.Hash) (all [][]byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.known[h] == nil {
		t.known[h] = [][]byte{h.Sum(t.stored)}
		if t.der != nil {
			t.known[h] = append(t.known[h], h.Sum(t.der))
		}
	}
	for _, digest := range t.known[h] {
		all = append(all, bytes.Clone(digest))
	}
	return all
}
