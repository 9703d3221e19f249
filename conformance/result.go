package conformance

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

// Outcome is whether an implementation gave the right answer.
type Outcome string

// The outcomes.
const (
	Pass Outcome = "pass"
	Fail Outcome = "fail"
	Skip Outcome = "skip"
)

// Kind says why a result is not a plain pass. More kinds may be added.
type Kind string

// The kinds, in the order of every report.
const (
	FalseAcceptance Kind = "false-acceptance"
	Crash           Kind = "crash"
	Timeout         Kind = "timeout"
	FalseRejection  Kind = "false-rejection"
	BadRecord       Kind = "bad-record"      // a producer wrote none, or a wrong one
	WrongFinding    Kind = "wrong-finding"   // erskit alone is held to the findings
	UnexpectedPass  Kind = "unexpected-pass" // of a listed failure
	Unproven        Kind = "unproven"        // a refusal whose twin was not accepted; no summary counts it as passed
	Ambiguous       Kind = "ambiguous"       // another answer, where the RFC allows it
	Unsupported     Kind = "unsupported"
)

// Result is how an implementation did on one vector. Its JSON form is stable.
type Result struct {
	ID string `json:"id"`
	// Expected is the manifest's verdict.
	Expected string `json:"expected"`
	// Actual is erskit's verdict, or what an adapter did: accepted, rejected,
	// skipped, crashed or timed-out. For a producer's record it is erskit's
	// verdict, or not-as-ordered.
	Actual  string  `json:"actual"`
	Outcome Outcome `json:"outcome"`
	Kind    Kind    `json:"kind,omitempty"`
	// Known is the cause that the expected-failures file gives, if it lists the vector.
	Known       string `json:"known,omitempty"`
	Requirement string `json:"requirement"`
	Ambiguous   bool   `json:"ambiguous"`
	Clause      string `json:"clause"`
	Why         string `json:"why"`
	// Twin is, for an unproven refusal, the good vector that was not accepted either.
	Twin string `json:"twin,omitempty"`
	// Detail is the start of what the implementation said, with control
	// characters other than line feeds spelt out.
	Detail string `json:"detail,omitempty"`
}

// surprising reports a failure that is not listed, or a listed one that is gone.
func (r Result) surprising() bool {
	return r.Outcome == Fail && r.Known == "" || r.Kind == UnexpectedPass
}

func (r Result) area() string {
	area, _, _ := strings.Cut(r.ID, ".")
	return area
}

// What an implementation did, where that is not one of erskit's verdicts.
const (
	accepted     = "accepted"
	rejected     = "rejected"
	skipped      = "skipped"
	crashed      = "crashed"
	timedOut     = "timed-out"
	notAsOrdered = "not-as-ordered"
)

func accepts(actual string) bool { return actual == accepted || actual == manifest.Valid }

// answer is what an implementation made of one vector.
type answer struct {
	actual string
	detail string
	// inexact marks an answer of erskit's that differs from the manifest in more
	// than accepting or refusing.
	inexact bool
}

func judge(v Vector, a answer, producer bool) Result {
	r := Result{
		ID: v.ID, Expected: v.Expected, Actual: a.actual, Outcome: Fail,
		Requirement: v.Requirement, Ambiguous: v.Ambiguous, Clause: v.Clause, Why: v.Why, Detail: visible(a.detail),
	}
	wanted := v.Expected == manifest.Valid
	given := accepts(a.actual)
	switch {
	case a.actual == skipped:
		r.Outcome = Skip
		r.Kind = Unsupported
	case a.actual == crashed:
		r.Kind = Crash
	case a.actual == timedOut:
		r.Kind = Timeout
	case producer && !given:
		r.Kind = BadRecord
	case given && !wanted:
		r.Kind = FalseAcceptance
	case wanted && !given:
		r.Kind = FalseRejection
	case a.inexact:
		r.Kind = WrongFinding
	default:
		r.Outcome = Pass
	}
	if v.Ambiguous && r.Outcome == Fail {
		r.Outcome = Skip
		r.Kind = Ambiguous
	}
	return r
}

// visible spells out what a terminal or a browser would obey, and XML cannot hold.
func visible(text string) string {
	var out strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		switch {
		case r == '\t':
			out.WriteByte(' ')
		case r == '\n' || !unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point):
			out.WriteRune(r) // U+FFFD for a byte that is not UTF-8
		default:
			fmt.Fprintf(&out, `\u%04x`, r)
		}
	}
	return out.String()
}
