// Package damage marks the errors about a file that breaks its own syntax, so
// that a caller can tell them without reading their text.
package damage

import "errors"

// ErrMalformed is wrapped as the first word of a message, as in "malformed token".
var ErrMalformed = errors.New("malformed")
