package tresor

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/soap"
)

// Outcome is how far an archive says that it has done what was asked.
type Outcome int

// The outcomes, best first.
const (
	Done Outcome = iota
	Warned
	Partial
	Refused
	Faulted
)

// Status is the result that a message states, in the archive's own words.
type Status struct {
	Outcome Outcome
	// Code is the end of the minor result or of the fault code, such as unknownAOID.
	// The annexes differ in what comes before that.
	Code    string
	Message string
}

// Codes of annex E §7.
const (
	UnknownAOID    = "unknownAOID"
	NotSupported   = "notSupported"
	ParameterError = "parameterError"
)

// refusals leave a part undone, even if an archive sends them as warnings.
var refusals = []string{UnknownAOID, "unknownVersionID", "noPermission", "internalError", NotSupported, ParameterError}

func endOf(uri string) string {
	uri = strings.TrimRight(uri, "/")
	return uri[strings.LastIndexAny(uri, "/#:")+1:]
}

func readResult(r *soap.Reader) (s Status) {
	major := ""
	for tag := range r.Children {
		text := r.Text()
		switch tag.Local {
		case "ResultMajor":
			major = endOf(text)
		case "ResultMinor":
			s.Code = endOf(text)
		case "ResultMessage":
			s.Message = text
		}
	}
	isGood := major == "ok" || major == "Success"
	switch {
	case !isGood && major != "warning":
		s.Outcome = Refused
		s.Code = cmp.Or(s.Code, major)
	case strings.HasPrefix(s.Code, "requestOnlyPartly"), slices.Contains(refusals, s.Code):
		s.Outcome = Partial
	case !isGood:
		s.Outcome = Warned
	}
	return s
}

// readFault reads one of either version of SOAP.
func readFault(r *soap.Reader) Status {
	s := Status{Outcome: Faulted}
	for tag := range r.Children {
		text := r.Text()
		switch tag.Local {
		case "faultcode", "Code":
			s.Code = endOf(text)
		case "faultstring", "Reason":
			s.Message = text
		case "detail", "Detail":
			s.Message = strings.TrimSpace(s.Message + " " + text)
		}
	}
	return s
}

func (s Status) orWorse(other Status) Status {
	if other.Outcome >= s.Outcome {
		return other
	}
	return s
}

// IsWhole reports whether the archive claims to have sent all that was asked for.
func (s Status) IsWhole() bool { return s.Outcome <= Warned }

// Error makes a Status that is not whole an error. The archive's words are quoted.
func (s Status) Error() string {
	text := [...]string{
		Done:    "the archive answered",
		Warned:  "the archive warned",
		Partial: "the archive sent only a part of what was asked for",
		Refused: "the archive refused",
		Faulted: "the server answered with a SOAP fault",
	}[s.Outcome]
	if s.Code != "" {
		text += fmt.Sprintf(" (%.100q)", s.Code)
	}
	if s.Message != "" {
		text += fmt.Sprintf(": %q", s.Message)
	}
	return text
}

// ErrNotWhole is what every Status that is not whole matches.
var ErrNotWhole = errors.New("the archive did not send all that was asked for")

// Is implements errors.Is.
func (s Status) Is(target error) bool { return target == ErrNotWhole && !s.IsWhole() }

// Why a message has no evidence to judge.
var (
	ErrEmpty       = errors.New("holds no package and no record")
	ErrOnlyPackage = errors.New("the answer holds a package, but no evidence record")
)

// WhyEmpty returns the error for a message in which no package or record was found.
func (a *Answer) WhyEmpty() error {
	what := "this " + a.Name
	switch {
	case a.Status.Outcome == Faulted:
		what = "this SOAP fault"
	case !strings.HasSuffix(a.Name, "Response"):
		return fmt.Errorf("it is the request %s, not an answer, and %w", a.Name, ErrEmpty)
	case a.Name == "VerifyResponse", a.Name == "ValidateEvidenceResponse":
		return fmt.Errorf("%s is another verifier's report, and %w", what, ErrEmpty)
	}
	if a.Status.Outcome == Done {
		return fmt.Errorf("%s %w", what, ErrEmpty)
	}
	return fmt.Errorf("%s %w: %w", what, ErrEmpty, a.Status)
}
