package token

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
)

// ErrUnusable reports a token that no choice of trust anchors could make good.
var ErrUnusable = errors.New("the token is unusable")

// CheckUsable tells whether a record may be built on the token, as far as its
// own certificate shows (RFC 3161 §2.3). It leaves the signature to Check.
func (t *Token) CheckUsable() error {
	signer, _ := t.Check(nil)
	switch {
	case signer == nil:
	case !slices.Contains(signer.Purposes, pki.PurposeTimeStamping):
		return fmt.Errorf("%w: its signer, %s, is not for time-stamping", ErrUnusable, signer)
	case !signer.MaySign():
		return fmt.Errorf("%w: the key of its signer, %s, is not for signatures", ErrUnusable, signer)
	case !signer.ValidAt(t.Time):
		return fmt.Errorf("%w: its signer, %s, is valid from %s to %s, and so not valid at the token's time, %s", ErrUnusable, signer,
			signer.NotBefore.Format(time.DateOnly), signer.NotAfter.Format(time.DateOnly), utc.Format(t.Time))
	}
	return nil
}
