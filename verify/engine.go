package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/extended"
)

// job is one verification: of a record and the sources nested in it.
type job struct {
	*Verifier
	ctx      context.Context
	subjects []subject
	nest     *nest
	inquiry
	// manifestHashes are the algorithms that tie files to a manifest among the subjects.
	manifestHashes []string

	work    limits.Work
	items   limits.Tally // of the tokens
	checked map[*token.Token]checkedToken
	others  []*pki.Certificate // see certificatesElsewhere
}

// run is the verification of one record.
type run struct {
	*job
	record *ers.Record
	report *Report
	stamps []*stamp // of all chains, in order
	// Of the stamps so far whose tokens can be read, previous is the last, and
	// newest the one that is surely the latest in time.
	previous, newest *stamp
	// compact is the record without the white space between its tags. See unindented.
	compact   []*ers.Record
	explained int // times that its chains were hashed
}

// stamp is a time-stamp with what has been learnt of it.
type stamp struct {
	ers.Stamp
	chain, index int
	place        string
	token        *token.Token     // nil if it cannot be read
	signer       *pki.Certificate // nil unless the signature verifies
	// copied marks the outer copy of a carried record's initial token, which is
	// judged in the source.
	copied bool
	// batch marks a tree whose root holds only in the dialect batch-in-one-record.
	batch    bool
	linkCost int // see chargeLinks
	result   *TimeStamp
}

func (r *run) add(broken rule.Rule, place, message string) {
	r.report.Findings = append(r.report.Findings, newFinding(broken, r.record.Syntax, place, message))
}

// raisedIn returns the rule, with the effect if the profile is one of these.
func (r *run) raisedIn(broken rule.Rule, effect rule.Effect, profiles ...Profile) rule.Rule {
	if slices.Contains(profiles, r.options.Profile) {
		return broken.Raised(effect)
	}
	return broken
}

func (r *run) dialect(name, place string) {
	if name == "" || slices.Contains(r.report.Dialects, name) {
		return
	}
	r.report.Dialects = append(r.report.Dialects, name)
	if r.options.Profile == Strict {
		r.add(rule.DialectRefused, place, "the record holds only in the dialect "+name+", which the strict profile refuses")
		return
	}
	r.add(rule.Dialect, place, "the record holds in the dialect "+name+", which other verifiers may refuse")
}

func (j *job) judge(n *nest, at horizon) (*Report, error) {
	r := &run{job: j, record: n.record, report: j.newReport(string(n.record.Syntax))}
	r.report.record = n.record
	if err := r.readStamps(); err != nil {
		return nil, err
	}
	if err := r.chargeLinks(); err != nil {
		return nil, err
	}
	tie := r.checkTie(n)
	r.stamps[0].copied = tie == carried
	r.checkRecord()
	for i, s := range r.stamps {
		err := r.checkToken(s)
		r.checkTree(s)
		r.checkOrder(s)
		if i > 0 && err == nil {
			err = r.checkSuccession(r.stamps[i-1], s)
		}
		if err != nil {
			return nil, fmt.Errorf("time-stamp %s: %w", s.place, err)
		}
	}
	if err := r.checkData(tie); err != nil {
		return nil, err
	}
	r.checkProfile()
	r.checkTerms(at)
	if first := r.stamps[0].token; first != nil {
		existedAt := first.Time.Truncate(time.Second)
		r.report.ExistedAt = &existedAt
	}
	if err := r.checkSource(n, tie, at); err != nil {
		return nil, err
	}
	r.report.conclude(j.best())
	return r.report, nil
}

func (j *job) newReport(syntax string) *Report {
	report := &Report{Syntax: syntax, Profile: j.options.Profile, Dialects: []string{}, Findings: []Finding{}, Data: []string{}}
	for _, s := range j.subjects {
		report.Data = append(report.Data, s.object.Name)
	}
	return report
}

func placeOf(chain, index int) string { return strconv.Itoa(chain+1) + "." + strconv.Itoa(index+1) }

// leaves is Stamp.Leaves, without reading the token again.
func (s *stamp) leaves() [][]byte {
	switch {
	case len(s.Tree) > 0:
		return s.Tree[0]
	case s.token != nil:
		return [][]byte{s.token.Imprint}
	}
	return nil
}

func (r *run) readStamps() (err error) {
	for c, chain := range r.record.Chains {
		for i, model := range chain.Stamps {
			s := &stamp{Stamp: model, chain: c, index: i, place: placeOf(c, i)}
			r.stamps = append(r.stamps, s)
			if s.token, err = token.ParseAs(s.TokenType, s.Token); err == nil {
				err = r.items.Values(s.token.Items())
			}
			switch {
			case limits.WasExceeded(err):
				return fmt.Errorf("time-stamp %s: %w", s.place, err)
			case errors.Is(err, token.ErrOtherType):
				r.add(rule.TokenUnsupported, s.place, fmt.Sprintf("the time-stamp is %v; check it with its issuer's own tool", err))
			case err != nil:
				r.add(rule.TokenMalformed, s.place, err.Error())
			}
		}
	}
	r.report.TimeStamps = make([]TimeStamp, len(r.stamps))
	for i, s := range r.stamps {
		s.result = &r.report.TimeStamps[i]
		s.result.Place = s.place
		s.result.Hash = s.Hash
		if s.token != nil {
			s.result.Time = s.token.Time
		}
	}
	return nil
}

// Types of an algorithm policy in a record (RFC 5698 Appendix A.2).
var policyTypes = []string{"1.3.6.1.5.5.11.1.2", "1.3.6.1.5.5.11.1.3", "urn:oid:1.3.6.1.5.5.11.1.2", "urn:oid:1.3.6.1.5.5.11.1.3"}

func isPolicy(a ers.Attribute) bool { return slices.Contains(policyTypes, a.Type) }

// checkRecord notes what concerns the record as a whole.
func (r *run) checkRecord() {
	if r.record.Draft {
		r.dialect(dialect.Draft01, "")
	}
	if r.record.Extended {
		r.add(rule.LaterVersion, "", "elements that version "+r.record.Version+" adds were passed over")
	}
	if xml, ok := r.record.Coding.(extended.XMLCoding); ok && len(xml.PassedOver()) > 0 {
		r.add(rule.RecordPartsUnjudged, "", "the record has parts that RFC 6283 gives no meaning, and that were passed over: "+strings.Join(xml.PassedOver(), ", "))
	}
	if r.record.Encryption != nil && r.options.Reencrypt == nil {
		r.add(rule.Encrypted, "", "the record covers encrypted data; the data was taken as that ciphertext, and nothing is shown about any plaintext")
	}
	holdsPolicy := func(s *stamp) bool { return slices.ContainsFunc(s.Attributes, isPolicy) }
	if slices.ContainsFunc(r.record.Info, isPolicy) || slices.ContainsFunc(r.stamps, holdsPolicy) {
		r.add(rule.PolicyInRecord, "", "the record holds an algorithm policy, which was not obeyed")
	}
}
