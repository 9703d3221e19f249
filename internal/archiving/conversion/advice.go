package conversion

import (
	"errors"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// NoMethodError reports that the method asked for would not be sound.
type NoMethodError struct {
	Cause, Remedy string
	remedy        error
}

func noMethod(cause string, remedy error) error { return &NoMethodError{cause, remedy.Error(), remedy} }

func (e *NoMethodError) Error() string { return "no sound method: " + e.Cause + "; " + e.Remedy }

// Unwrap returns the Remedy as an error.
func (e *NoMethodError) Unwrap() error { return e.remedy }

// ErrNoAuthority reports a seal that was asked for without an authority.
var ErrNoAuthority = noMethod("a seal needs a time-stamp", ErrAuthority)

// The remedies. Each is an error, so that the command can tell it and name its flags.
var (
	ErrSeal          = errors.New("seal the record")
	ErrCarryOrSeal   = errors.New("carry or seal the record")
	ErrAuthority     = errors.New("name a time-stamping authority")
	ErrDataOrCarry   = errors.New("name the data, or carry the record")
	ErrDigest        = errors.New("give that digest, or choose another hash algorithm")
	ErrProtectAsIs   = errors.New("keep the record as it is, and make a new one for it and its data as a group")
	ErrReplaceNeeded = errors.New("let the new record replace the old one")

	errOtherAttempt   = errors.New("try another method or authority")
	errExtractInstead = errors.New("keep the container as it is, or extract the record and convert that")
)

// CanonicalData is the remedy for XML data that only Method makes canonical.
type CanonicalData struct{ Method c14n.Method }

func (CanonicalData) Error() string {
	return "seal the record, or convert it against the canonical form of the data, and keep that form"
}
