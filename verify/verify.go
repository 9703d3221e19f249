// Package verify judges evidence records of either syntax with one engine.
//
// Make a Verifier with New and call Verify. A record that is wrong is no error:
// it gets a Report whose Verdict says so.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/pki"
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
	// Reencrypt, if not nil, turns each plaintext into the ciphertext that a
	// record with encryption information covers (RFC 4998 §6).
	Reencrypt func(info ers.Attribute, plaintext *ers.Object) (*ers.Object, error)
}

// Verifier judges records. It is safe for concurrent use.
type Verifier struct {
	options Options
	anchors pki.Pool
	given   material
	fetcher *fetcher
}

// New returns a Verifier, or what is wrong with the options.
func New(options Options) (*Verifier, error) {
	options.Profile, options.Policy = cmp.Or(options.Profile, Compatible), cmp.Or(options.Policy, builtInPolicy)
	if !slices.Contains([]Profile{Compatible, Strict, TRESOR}, options.Profile) {
		return nil, fmt.Errorf("unknown profile %q: use compatible, strict or tr-esor", string(options.Profile))
	}
	v := &Verifier{options: options}
	for i, der := range options.Anchors {
		anchor, err := pki.ParseCertificate(der)
		if err != nil {
			return nil, fmt.Errorf("trust anchor %d: %w", i+1, err)
		}
		v.anchors.Add(anchor)
	}
	v.given.addAttributes(options.Validation)
	if options.Online != nil {
		v.fetcher = &fetcher{client: options.Online}
	}
	return v, nil
}

// Integrity is the Verifier with no other option than IntegrityOnly.
func Integrity() *Verifier {
	return &Verifier{options: Options{IntegrityOnly: true, Profile: Compatible, Policy: builtInPolicy}}
}

// Verify judges whether record proves that each of data existed. Each object
// is read once. The error is about input that cannot be read, or is past a limit.
func (v *Verifier) Verify(ctx context.Context, record *ers.Record, data ...*ers.Object) (*Report, error) {
	subjects, err := v.subjects(record, data)
	if err != nil {
		return nil, err
	}
	j, err := v.newJob(ctx, record, subjects)
	if err != nil {
		return nil, err
	}
	return j.judge(j.nest, v.horizon())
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

// best is the verdict of a record against which nothing stands.
func (v *Verifier) best() Verdict {
	if v.options.IntegrityOnly {
		return Intact
	}
	return Valid
}

func (v *Verifier) horizon() horizon {
	if v.options.At.IsZero() {
		return horizon{time.Now().Truncate(time.Second), clockSkew}
	}
	return horizon{time: v.options.At}
}

// clockSkew is how far a TSA's clock may be ahead of this machine's.
const clockSkew = 5 * time.Minute

// horizon is the time until which a record must hold.
type horizon struct {
	time time.Time
	skew time.Duration
}

// ReadValidation returns the certificates, CRLs and OCSP responses in a file
// that is DER, base64, PEM or a PKCS #7 bundle.
func ReadValidation(file []byte) ([]ers.Attribute, error) {
	m, err := pki.FromFile(file)
	return attributes(m), err
}

// ReadCertificates is ReadValidation for certificates alone, as Options.Anchors takes them.
func ReadCertificates(file []byte) ([][]byte, error) {
	m, err := pki.FromFile(file)
	m.Certificates = slices.DeleteFunc(m.Certificates, func(der []byte) bool {
		_, err := pki.ParseCertificate(der)
		return err != nil
	})
	if err == nil && len(m.Certificates) == 0 {
		err = errors.New("no certificate found")
	}
	return m.Certificates, err
}
