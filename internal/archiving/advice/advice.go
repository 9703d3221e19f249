// Package advice holds what can be done about a conversion that has no sound
// method. Each is an error, so that the command can tell it and name its flags.
package advice

import (
	"errors"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// The remedies.
var (
	ErrSeal         = errors.New("seal the record")
	ErrCarryOrSeal  = errors.New("carry or seal the record")
	ErrAuthority    = errors.New("name a time-stamping authority")
	ErrDataOrCarry  = errors.New("name the data, or carry the record")
	ErrDigest       = errors.New("give that digest, or choose another hash algorithm")
	ErrProtectAsIs  = errors.New("keep the record as it is, and make a new one for it and its data as a group")
	ErrOtherAttempt = errors.New("try another method or authority")
)

// CanonicalData is the remedy for XML data that only Method makes canonical.
type CanonicalData struct{ Method c14n.Method }

func (CanonicalData) Error() string {
	return "seal the record, or convert it against the canonical form of the data, and keep that form"
}
