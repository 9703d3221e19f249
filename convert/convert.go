// Package convert turns an evidence record into one of the other syntax, and
// migrates directories of them.
//
// Renewals hash the encoding of what they renew, so a renewed record that is
// copied field by field is false. The methods here are the sound alternatives.
// Every conversion verifies its source first and its result afterwards.
package convert

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/advice"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// Method is a way to convert.
type Method string

// The methods.
const (
	// Auto takes Restored or Direct where sound, else Sealed if there is a TSA,
	// else Carried.
	Auto Method = "auto"
	// Direct writes the same tree and token. It is for records never renewed.
	Direct Method = "direct"
	// Carried writes the initial time-stamp, and the source's bytes beside it.
	Carried Method = "carried"
	// Sealed writes a new record over the data and the source's bytes.
	Sealed Method = "sealed"
	// Restored gives back the source of a carried record. It is never asked for.
	Restored Method = "restored"
	// Kept is that of a file which a migration copied as it is. It is never asked for.
	Kept Method = "kept"
)

// Options configures a conversion. The zero value converts to the other syntax.
type Options struct {
	To     ers.Syntax
	Method Method
	TSA    ers.Stamper // for seals
	Hash   ers.Hash    // of a seal; SHA-512 if empty
	// Canonicalization is the method that a new XML record names. If it is zero,
	// XML data gets the one that covers most of it.
	Canonicalization ers.Canonicalization
	// EmbedValidation makes Direct also put the record's certificates and
	// revocation data where other verifiers look for them. In ASN.1 that adds
	// them to the token, outside its signature.
	EmbedValidation bool
	// Verifier checks the source and the result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

// Result is a converted record.
type Result struct {
	Record *ers.Record
	Method Method
	// Report is the verification of Record. Its Findings include what the
	// conversion itself has to say.
	Report *verify.Report
}

// NoMethodError reports that the method asked for would not be sound.
type NoMethodError struct {
	Cause, Remedy string
	remedy        error
}

func noMethod(cause string, remedy error) error { return &NoMethodError{cause, remedy.Error(), remedy} }

func (e *NoMethodError) Error() string { return "no sound method: " + e.Cause + "; " + e.Remedy }

// Unwrap returns the Remedy as an error.
func (e *NoMethodError) Unwrap() error { return e.remedy }

// Convert converts source. Without data, Direct and Carried still work, and
// warn. A source that does not verify gives a *verify.RefusedError.
func Convert(ctx context.Context, source *ers.Record, data []*ers.Object, options Options) (*Result, error) {
	p, err := prepare(ctx, source, data, options)
	if err != nil {
		return nil, err
	}
	if p.seal != nil {
		stamped, err := batch.Stamp(ctx, options.TSA, p.seal.Draft)
		if err == nil {
			p.record, err = stamped.Finish(p.seal.Draft)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.finish(ctx)
}

// Original returns the source of a carried record to which nothing has been
// added since, and otherwise record itself. It verifies neither.
func Original(record *ers.Record) *ers.Record { return renewal.Original(record) }

var errNoAuthority = noMethod("a seal needs a time-stamp", advice.ErrAuthority)

func (o *Options) fill(from ers.Syntax) error {
	other := ers.ASN1
	if from == ers.ASN1 {
		other = ers.XML
	}
	o.To = cmp.Or(o.To, other)
	o.Method = cmp.Or(o.Method, Auto)
	o.Hash = cmp.Or(o.Hash, ers.SHA512)
	if o.Verifier == nil {
		o.Verifier = verify.Integrity()
	}
	if !slices.Contains([]Method{Auto, Direct, Carried, Sealed}, o.Method) {
		return fmt.Errorf("unknown method %q: use auto, direct, carried or sealed", string(o.Method))
	}
	_, err := anyers.Codec(o.To)
	return err
}

func (o *Options) sealForm() ers.Form {
	return ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization}
}
