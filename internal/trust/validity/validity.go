// Package validity works out how long a time-stamp holds: by its signer's paths
// to the anchors, their revocation, trusted lists and the algorithm policy.
// The verdict, the date for renewal and the report all come from one Assessment.
package validity

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
)

// Span is the time in which something has to hold.
type Span struct {
	From, Until time.Time
	// Successor names what took over at Until; it is empty if nothing has.
	Successor string
}

// Cover is the Successor of the last time-stamp of a record that another record covers.
const Cover = "a later record"

func (s Span) end() string {
	if s.Successor == "" {
		return "the time of verification, " + utc.Format(s.Until)
	}
	return s.Successor + " took over on " + utc.Format(s.Until)
}

// Stamp is a time-stamp in its place in a record.
type Stamp struct {
	Token  *token.Token
	Signer *pki.Certificate // nil unless the token's signature verifies
	Hash   string           // of its tree
	// ManifestHashes are those of a manifest that it covers in place of the data.
	ManifestHashes []string
	// OpensChain is set for the stamp at which a chain's hash is judged.
	OpensChain bool
	// The signature must hold through Own, and the hashes through Chain, since
	// a time-stamp renewal leaves the hashes of the data as they are.
	Own, Chain Span
	// Now is the time of verification, and Clock that of this machine.
	Now, Clock time.Time
}

// Note is a finding about a time-stamp.
type Note struct {
	Rule    rule.Rule
	Message string
}

// End is when something stops being safe, and why. It is zero if it never does.
type End struct {
	At     time.Time
	Reason string
}

// Or returns the earlier of two ends, and e of equal ones.
func (e End) Or(other End) End {
	if other.Reason != "" && (e.Reason == "" || other.At.Before(e.At)) {
		return other
	}
	return e
}

// Term is how long one part of a time-stamp holds.
type Term struct {
	End
	// Lapsed is set if the end came before that of the part's span.
	Lapsed bool
}

// Assessment is the trust in one time-stamp. It is shared, and must not be changed.
type Assessment struct {
	Notes []Note
	// Path names the certificates from the signer to the anchor. Without one,
	// Signature goes by the certificates at hand, unchecked.
	Path   []string
	Anchor string // the fingerprint of the last
	// Signature is the term that a time-stamp renewal extends, and Hashes the
	// one that only a hash-tree renewal does.
	Signature, Hashes Term
	// Holds is the end of the time-stamp as a whole.
	Holds     End
	Service   *Service // nil unless a trusted list names the authority
	Qualified bool

	steps int // the work that it takes without any cache
}

// Service is what a trusted list says of an authority at the time of a token.
type Service struct{ List, Name, Type, Status string }

// deadline is an End whose reason is put into words only if it stays the earliest.
type deadline struct {
	at     time.Time
	format string
	about  fmt.Stringer
	// inclusive is set if the whole second at still counts, as in a certificate.
	inclusive bool
}

// lower moves d to the earlier of the two. A deadline without a format is none.
func (d *deadline) lower(to deadline) {
	if to.format == "" {
		return
	}
	if d.format == "" || to.before(*d) {
		*d = to
	}
}

func (d deadline) before(other deadline) bool {
	if d.at.Equal(other.at) {
		return other.inclusive && !d.inclusive
	}
	return d.at.Before(other.at)
}

func (d deadline) end() End {
	if d.format == "" {
		return End{}
	}
	return End{d.at, fmt.Sprintf(d.format, d.about)}
}

func (d deadline) passedBy(t time.Time) bool {
	if d.inclusive {
		return t.Truncate(time.Second).After(d.at)
	}
	return d.format != "" && !d.at.After(t)
}

// notes collects findings.
type notes []Note

func (n *notes) add(broken rule.Rule, format string, args ...any) {
	*n = append(*n, Note{broken, fmt.Sprintf(format, args...)})
}

// worstEffect is the worst effect: one doubt counts for more than any number of warnings.
func (n notes) worstEffect() (worst rule.Effect) {
	for _, note := range n {
		worst = max(worst, note.Rule.Effect)
	}
	return worst
}
