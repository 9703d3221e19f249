package xmlread

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
)

var (
	// ErrDoctype is wrapped when a DOCTYPE is met where it is not allowed.
	ErrDoctype = errors.New("the document has a DOCTYPE")
	// ErrUnsupported is wrapped when the input may be well-formed but cannot be processed.
	ErrUnsupported = errors.New("unsupported XML")
)

// SyntaxError reports input that is not well-formed.
type SyntaxError struct {
	Line int
	Msg  string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("malformed XML on line %d: %s", e.Line, e.Msg)
}

// Unwrap returns damage.ErrMalformed.
func (e *SyntaxError) Unwrap() error { return damage.ErrMalformed }

// malformed reports msg at the current position, unless the real cause is that
// the input broke off there.
func (r *Reader) malformed(msg string) error {
	if r.in.starved {
		if err := r.in.failure(); err != nil {
			return err
		}
	}
	if n := len(r.expanding); n > 0 {
		msg += " (in entity " + r.expanding[n-1].entity.name + ")"
	}
	return &SyntaxError{Line: r.line(), Msg: msg}
}

// expected reports that something other than what stands at the current position.
func (r *Reader) expected(what string) error {
	if r.pos == len(r.buf) {
		return r.malformed("expected " + what + ", but the input ends")
	}
	found, _ := r.peekRune()
	return r.malformed(fmt.Sprintf("expected %s, found %q", what, found))
}

func (r *Reader) unsupported(what string) error {
	return r.located(fmt.Errorf("%w: %s", ErrUnsupported, what))
}

func (r *Reader) exceeded(what string, limit int64) error {
	return r.located(limits.Exceeded(what, limit))
}

func (r *Reader) located(err error) error {
	return fmt.Errorf("line %d: %w", r.line(), err)
}

// line is the line of the document that the reader has reached.
func (r *Reader) line() int { return r.in.lineAt(r.documentPos()) }
