package verify

import (
	"time"

	"github.com/erskit/erskit/internal/trust/validity"
)

// term is how long a record holds, with the records in it.
type term struct {
	// due is the first end that nothing has taken over from yet, and lapse the
	// first that came before something did.
	due, lapse renewal
	// open is the first end of what must hold until the time of verification. It
	// counts even where a later record has taken over from the signature.
	open renewal
	// unknown is set if the latest time-stamp has no signer to go by.
	unknown bool
	// coveredAt is when another record took over; zero if none has.
	coveredAt time.Time
	// follows is set if a record outside the file took over. That one's end is then in due.
	follows bool
}

func (t *term) hasLapsed() bool { return t.lapse.Reason != "" }

// follow makes t last as long as the term of the named record, which covers the file.
func (t *term) follow(cover term, name string) {
	t.follows = true
	t.due = cover.due
	t.unknown = cover.unknown
	if t.due.Reason != "" && !cover.follows {
		t.due.Reason += " (in " + name + ")"
	}
}

// renewal is when a record stops being safe, and the kind of renewal that prevents it.
type renewal struct {
	validity.End
	kind RenewalKind
}

// or returns the earlier. Of equal ones it is the hash-tree renewal, which renews the time-stamp too.
func (r renewal) or(other renewal) renewal {
	earlier := r.Or(other.End) != r.End
	sameTime := other.Reason != "" && other.At.Equal(r.At)
	renewsMore := other.kind == HashTreeRenewal && r.kind != HashTreeRenewal
	if earlier || sameTime && renewsMore {
		return other
	}
	return r
}

// add takes in one part of a time-stamp, and reports whether that has lapsed.
func (t *term) add(part validity.Term, span validity.Span, kind RenewalKind) (lapsed bool) {
	end := renewal{part.End, kind}
	if span.Successor == "" || span.Successor == validity.Cover && !t.follows {
		t.due = t.due.or(end)
	}
	if span.Successor == "" {
		t.open = t.open.or(end)
	}
	lapsed = part.Lapsed && span.Successor != ""
	if lapsed {
		t.lapse = t.lapse.or(end)
	}
	return lapsed
}

// adopt merges the term of an inner record. One that a later record covers needs no renewal.
func (t *term) adopt(inner term) {
	t.lapse = t.lapse.or(inner.lapse)
	t.due = t.due.or(inner.open)
	if inner.coveredAt.Equal(t.coveredAt) {
		t.due = t.due.or(inner.due)
		t.unknown = t.unknown || inner.unknown
	}
}

func (t *term) next() renewal {
	if t.unknown {
		return renewal{}
	}
	return t.due
}

func (t *term) first() renewal { return t.lapse.or(t.next()) }

// Due returns when, and how, the record must next be renewed. That is RenewBy,
// unless the record has lapsed in the past, which no renewal mends.
func (r *Report) Due() (time.Time, RenewalKind) {
	if !r.term.hasLapsed() {
		return r.RenewBy, r.RenewKind
	}
	next := r.term.next()
	return next.At.Truncate(time.Second), next.kind
}
