// Package verify judges evidence records of either syntax with one engine.
//
// Make a Verifier with New and call Verify. A record that is wrong is no error:
// it gets a Report whose Verdict says so.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/validity"
)

// Profile is a set of rules.
type Profile string

// The profiles.
const (
	// Compatible reads the known dialects, and only warns of missing revocation data.
	Compatible Profile = "compatible"
	// Strict holds records to the MUSTs of the RFCs, and refuses dialects.
	Strict Profile = "strict"
	// TRESOR applies BSI TR-03125 annex ERS.
	TRESOR Profile = "tr-esor"
)

// Options configures a Verifier. With the zero value no record is valid, since
// no trust anchor is built in.
type Options struct {
	// IntegrityOnly leaves out certificate purpose, validity, revocation and
	// algorithm age. The best verdict is then Intact.
	IntegrityOnly bool
	// Anchors are the trusted certificates, in DER. See ReadCertificates.
	Anchors [][]byte
	// Lists, if not nil, adds the time-stamping services of trusted lists as anchors.
	Lists *TrustedLists
	// PathPolicy says which certificate policies a path must have; any or none if zero.
	PathPolicy PathPolicy
	// Validation is more certificates and revocation data, which are not
	// trusted by themselves. See ReadValidation.
	Validation []ers.Attribute
	// At is when the last time-stamp must hold; the present if zero.
	At time.Time
	// Group demands that the initial time-stamp covers the data and nothing else.
	Group   bool
	Profile Profile // Compatible if empty
	Policy  *Policy // the built-in one if nil
	// Online, if not nil, fetches revocation data for certificates that chain
	// to an anchor. Nothing else uses the network.
	Online *http.Client
	// FetchIssuers lets Online also fetch the certificates that a path lacks.
	// A certificate that nothing vouches for yet then chooses the URL.
	FetchIssuers bool
	// Reencrypt, if not nil, turns each plaintext into the ciphertext that a
	// record with encryption information covers (RFC 4998 §6).
	Reencrypt func(info ers.Attribute, plaintext *ers.Object) (*ers.Object, error)
}

// Verifier judges records. It is safe for concurrent use. Work that records
// share is done once, so keep one Verifier for many.
type Verifier struct {
	options Options
	trust   *validity.Judge
	covers  []cover // see Under
}

// New returns a Verifier, or what is wrong with the options.
func New(options Options) (*Verifier, error) {
	options.Profile = cmp.Or(options.Profile, Compatible)
	options.Policy = cmp.Or(options.Policy, builtInPolicy)
	if !slices.Contains([]Profile{Compatible, Strict, TRESOR}, options.Profile) {
		return nil, fmt.Errorf("unknown profile %q: use compatible, strict or tr-esor", string(options.Profile))
	}
	rules, err := options.trustRules()
	if err != nil {
		return nil, err
	}
	return &Verifier{options: options, trust: validity.NewJudge(rules)}, nil
}

// Integrity is the Verifier with no other option than IntegrityOnly.
func Integrity() *Verifier { return integrity() }

var integrity = sync.OnceValue(func() *Verifier {
	v, _ := New(Options{IntegrityOnly: true}) // nothing in them can be wrong
	return v
})

// Verify judges whether record proves that each of data existed. Each object
// is read once. The error is about input that cannot be read or is past a limit,
// or is that of ctx.
func (v *Verifier) Verify(ctx context.Context, record *ers.Record, data ...*ers.Object) (*Report, error) {
	if err := cmp.Or(record.Err(), ctx.Err()); err != nil {
		return nil, err
	}
	subjects, err := v.subjects(record, data)
	if err != nil {
		return nil, err
	}
	for _, s := range subjects {
		defer s.object.Watch(ctx)()
	}
	return v.withCovers(func(at horizon) (*Report, error) {
		j, err := v.newJob(ctx, record, subjects)
		if err != nil {
			return nil, err
		}
		return j.judge(j.nest, at)
	})
}

// Check is Verify for a caller that will act on the record: if the report has
// an Obstacle, the error is a *RefusedError.
func (v *Verifier) Check(ctx context.Context, record *ers.Record, data ...*ers.Object) (*Report, error) {
	report, err := v.Verify(ctx, record, data...)
	if err == nil && report.Obstacle() != nil {
		err = &RefusedError{report}
	}
	return report, err
}

func (v *Verifier) subjects(record *ers.Record, data []*ers.Object) (subjects []subject, err error) {
	for _, object := range data {
		if record.Encryption != nil && v.options.Reencrypt != nil {
			name := object.Name
			if object, err = v.options.Reencrypt(*record.Encryption, object); err != nil {
				return nil, fmt.Errorf("re-encrypting %s: %w", name, err)
			}
		}
		subjects = append(subjects, subject{object: object})
	}
	return subjects, nil
}

func (v *Verifier) newJob(ctx context.Context, record *ers.Record, subjects []subject) (*job, error) {
	nest, err := unnest(record)
	if err != nil {
		return nil, err
	}
	nest.expect(subjects)
	return &job{Verifier: v, ctx: ctx, subjects: subjects, nest: nest}, nil
}

// Profile returns the rules that v applies.
func (v *Verifier) Profile() Profile { return v.options.Profile }

// best is the verdict of a record against which nothing stands.
func (v *Verifier) best() Verdict {
	if v.options.IntegrityOnly {
		return Intact
	}
	return Valid
}
