// Package limits holds every bound that erskit puts on untrusted input. The
// tables in docs/limits.md and docs/contributing/bounds.md list the same values.
package limits

import (
	"errors"
	"fmt"
)

// Bounds on what a server may send back.
const (
	TSAReplyBytes   = 4 << 20
	RevocationBytes = 32 << 20
)

// Bounds on the files that options name.
const (
	InventoryLineBytes = 256 << 20
	MapBytes           = 256 << 20
	ValidationBytes    = 64 << 20 // a policy, or a file of certificates or revocation data
)

// ErrRequestTooLarge matches the LTAP client's error for HTTP status 413. That
// limit is the server's own, so the client has no Error for it.
var ErrRequestTooLarge = errors.New("the request is too large for the server")

// Error reports input that is past a limit.
type Error struct {
	What  string
	Limit int64
}

// Exceeded returns the Error for more than limit of what, a plural noun phrase.
func Exceeded(what string, limit int64) error { return &Error{What: what, Limit: limit} }

func (e *Error) Error() string {
	return fmt.Sprintf("past the limit of %d %s", e.Limit, e.What)
}

// WasExceeded reports whether err is about input that is past a limit.
func WasExceeded(err error) bool {
	_, found := errors.AsType[*Error](err)
	return found
}
