package convert

import (
	"time"

	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/verify"
)

// Outcome is what became of one file. Its JSON form is stable.
type Outcome struct {
	Record string `json:"record"`
	// Output and Method are empty if the work failed.
	Output    string     `json:"output"`
	Method    Method     `json:"method"`
	ExistedAt *time.Time `json:"existedAt,omitempty"`
	// RenewBy is that of the output or, in a dry run of a renewal, of the record.
	RenewBy  time.Time        `json:"renewBy,omitzero"`
	Findings []verify.Finding `json:"findings"`
	// Report is the verification of the output, or of a record that was refused. It may
	// be nil. In a run over many files it is detached: see verify.Report.Detach.
	Report *verify.Report `json:"-"`
	// Unchanged marks work that an earlier run did, or that was not needed.
	Unchanged bool   `json:"unchanged,omitempty"`
	Message   string `json:"error,omitempty"` // the text of Err
	Err       error  `json:"-"`
	// Authorities are the URLs that gave the new time-stamps, if a tsa.Fallback chose them.
	Authorities []string `json:"authorities,omitempty"`
}

// NewOutcome returns the Outcome of work on record that gave result, or else err.
func NewOutcome(record, output string, result *Result, err error) Outcome {
	if err != nil {
		return Outcome(pipeline.Failed(record, err))
	}
	return Outcome(pipeline.Done(record, output, result.Method, result.Report))
}
