package xmlreport

import (
	"cmp"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// check is the result of one check. The zero value is valid, so each is made by reached.
type check struct {
	status status
	minor  minor
	lines  []string
	// deciding is the fault that gave the codes, if one did.
	deciding remark
}

// reached starts a check, which is valid until a finding says otherwise, and
// indetermined if the verifier did not make it.
func reached(wasMade bool, otherwise minor, why string) check {
	if wasMade {
		return check{}
	}
	return check{status: indetermined, minor: otherwise, lines: []string{why}}
}

func (c *check) note(r remark) {
	c.lines = append(slices.Clip(c.lines), r.line())
	if r.status == valid || cmp.Or(cmp.Compare(r.status, c.status), compareGravity(r, c.deciding)) <= 0 {
		return
	}
	c.status = r.status
	c.minor = cmp.Or(r.minor, c.minor)
	c.deciding = r
}

// details is what an EvidenceRecordReport says.
type details struct {
	syntax string
	format check
	chains [][]stamp
}

// stamp is a time-stamp with the checks on it.
type stamp struct {
	verify.TimeStamp
	coverage, hash, token, signature, path check
	// model names the validity model under which the path holds, if it is one of the two.
	model string
}

// The validity models (annex VR §3.2.1).
const (
	chainModel = "uri:oid:1.3.6.1.4.1.8301.3.5.1"
	shellModel = "uri:oid:1.3.6.1.4.1.8301.3.5.2"
)

func (s *stamp) note(r remark) {
	switch r.part {
	case formatPart, coveragePart:
		s.coverage.note(r)
	case hashPart:
		s.hash.note(r)
	case tokenPart:
		s.token.note(r)
	case signaturePart:
		s.signature.note(r)
	case pathPart:
		s.path.note(r)
	case anyPart:
		if r.status == valid {
			return
		}
		for _, c := range []*check{&s.coverage, &s.hash, &s.token, &s.signature, &s.path} {
			c.note(r.doubted())
		}
	}
	switch r.Code {
	case rule.ChainModel.Code:
		s.model = chainModel
	case rule.ListedExpired.Code:
		s.model = ""
	}
}

// examination reads the checks on one record from its report.
type examination struct {
	*verify.Report
	// remarks are those on this record and not on one within it, by their place.
	remarks map[string][]remark
}

// detailsOf returns nil for a report on something that was not read as a record.
func detailsOf(record *verify.Report) *details {
	if len(record.TimeStamps) == 0 {
		return nil
	}
	e := examination{record, map[string][]remark{}}
	for _, f := range record.Findings {
		if f.Within == "" {
			e.remarks[f.Place] = append(e.remarks[f.Place], remarkOn(f))
		}
	}
	d := &details{syntax: record.Syntax}
	for _, r := range e.remarks[""] {
		isUnlistedFault := r.part == anyPart && r.status != valid
		if r.part == formatPart || isUnlistedFault {
			d.format.note(r)
		}
	}
	start := 0
	for i := range record.TimeStamps {
		if i+1 == len(record.TimeStamps) || opensChain(record.TimeStamps[i+1]) {
			d.chains = append(d.chains, e.chain(start, i+1))
			start = i + 1
		}
	}
	return d
}

func opensChain(s verify.TimeStamp) bool { return strings.HasSuffix(s.Place, ".1") }

// wasRead reports whether the token at index could be read. Past the last, nothing is amiss.
func (e examination) wasRead(index int) bool {
	return index >= len(e.TimeStamps) || !e.TimeStamps[index].Time.IsZero()
}

// chain returns the stamps from start up to end, which are one chain.
func (e examination) chain(start, end int) (stamps []stamp) {
	// What the verifier has to say of a chain's algorithms, it says at the first stamp.
	first := e.TimeStamps[start]
	var ofAlgorithms []remark
	for _, r := range e.remarks[first.Place] {
		if r.part == hashPart || r.Code == rule.CanonicalizationUnknown.Code {
			ofAlgorithms = append(ofAlgorithms, r)
		}
	}
	for i := start; i < end; i++ {
		s := e.unopposed(i)
		// A hash must hold until the next chain, whose time must therefore be known.
		spanIsKnown := e.wasRead(start) && e.wasRead(i) && e.wasRead(end)
		s.hash = reached(!e.At.IsZero() && spanIsKnown && s.Hash == first.Hash, suitabilityNotChecked, "the age of the algorithm was not judged")
		if i == 0 {
			e.takeFromSource(&s)
		}
		remarks := slices.Concat(e.remarks[s.Place], e.ofWholeRecord(i == start))
		if i > start {
			remarks = append(remarks, ofAlgorithms...)
		}
		for _, r := range remarks {
			s.note(r)
			if r.Code == rule.HashUnknown.Code { // then the tree was not tied to the token either
				s.coverage.note(r)
			}
		}
		stamps = append(stamps, s)
	}
	return stamps
}

// unopposed returns the stamp at index with its checks as they stand before any finding.
func (e examination) unopposed(index int) stamp {
	s := stamp{TimeStamp: e.TimeStamps[index], model: shellModel}
	isSigned := s.Signer() != nil
	hasData := len(e.Data) > 0 || !opensChain(s.TimeStamp)
	s.coverage = reached(e.wasRead(index) && s.Hash.Known() && hasData, parameterError, "what the time-stamp covers was not checked")
	s.token = reached(isSigned, "", "the token was not checked in full, since its signature was not confirmed")
	s.signature = reached(isSigned, "", "the signature was not confirmed")
	// A path must hold until the next time-stamp, whose time must therefore be known.
	hasPath := !e.At.IsZero() && isSigned && s.Path != nil && e.wasRead(index+1)
	s.path = reached(hasPath, pathNotChecked, "no path to a trust anchor was confirmed")
	if e.At.IsZero() {
		s.path.lines = []string{"trust was not judged"}
	}
	return s
}

// takeFromSource serves the first stamp of a carried record, which is a copy that is judged in the source.
func (e examination) takeFromSource(s *stamp) {
	isCarried := slices.ContainsFunc(e.remarks[""], func(r remark) bool { return r.Code == rule.SourceCarried.Code })
	if !isCarried || e.Source == nil {
		return
	}
	original := detailsOf(e.Source).chains[0][0]
	s.token = original.token
	s.signature = original.signature
	s.path = original.path
	s.model = original.model
	if original.hash.status > s.hash.status {
		s.hash = original.hash
	}
}

// ofWholeRecord returns the faults without a place that leave a stamp's checks in doubt: the
// gravest of each part. Any that is not about trust may have kept the data from being checked.
func (e examination) ofWholeRecord(isFirstOfChain bool) (doubts []remark) {
	var gravest [pathPart + 1]remark
	for _, r := range e.remarks[""] {
		if r.part == formatPart {
			r.part = coveragePart
		}
		applies := r.Verdict != "" && (isFirstOfChain || r.part != coveragePart)
		if applies && compareGravity(r, gravest[r.part]) > 0 {
			gravest[r.part] = r
		}
	}
	for _, r := range gravest {
		if r.major != success {
			doubts = append(doubts, r.doubted())
		}
	}
	return doubts
}

// hashes returns each algorithm of the record once, with the worst that is said of it.
func (d *details) hashes() (order []ers.Hash, worst map[ers.Hash]check) {
	worst = map[ers.Hash]check{}
	for _, s := range slices.Concat(d.chains...) {
		known, isKnown := worst[s.Hash]
		if !isKnown && s.Hash != "" {
			order = append(order, s.Hash)
		}
		if !isKnown || s.hash.status > known.status {
			worst[s.Hash] = s.hash
		}
	}
	return order, worst
}
