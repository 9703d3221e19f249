package desk

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

// Unreadable stands in place of a verdict where nothing could be judged.
const Unreadable = "unreadable"

// Answer is the result of a verification, for a person. All of it but Report is plain text.
type Answer struct {
	Verdict string `json:"verdict"`
	// Sentence says what existed when, or why that is not shown.
	Sentence string `json:"sentence"`
	// Notes say what the sentence rests on, what it leaves open, and what to do.
	Notes []string `json:"notes"`
	// Detail is the library's own message, if something is wrong.
	Detail string `json:"detail,omitempty"`
	// MayConvert tells that nothing in the report stands against a conversion.
	MayConvert bool `json:"mayConvert"`
	// Report is the page that the command would write, and ReportName a name for its file.
	Report     []byte `json:"-"`
	ReportName string `json:"reportName,omitempty"`
}

var errNoProof = errors.New("exactly one file must be marked as the evidence")

// inputFrom returns the one proof among the files, with its data.
func inputFrom(given []File) (erskit.Input, error) {
	proofs := withRole(given, Proof)
	if len(proofs) != 1 {
		return erskit.Input{}, errNoProof
	}
	return inputOf(proofs[0], packageFirst(proofs[0], withRole(given, Data))...), nil
}

func judge(ctx context.Context, in erskit.Input, verifier *verify.Verifier) (*verify.Report, error) {
	var result erskit.Verified
	_, err := erskit.Verify(ctx, in, erskit.Options{Verifier: verifier}, func(only erskit.Verified) { result = only })
	return result.Report, cmp.Or(err, result.Err)
}

// Verify judges the proof among the files. version is erskit's, for the report to state.
func Verify(ctx context.Context, given []File, version string) Answer {
	in, err := inputFrom(given)
	if err != nil {
		return unreadable(noProof, err)
	}
	verifier, passedOver, err := verifierOf(given)
	if err != nil {
		return unreadable(badTrust, err)
	}
	report, err := judge(ctx, in, verifier)
	if err != nil {
		return unreadable(badProof, err)
	}
	report.Record = in.Path
	var page bytes.Buffer
	run := verify.Run{Version: version, Command: describeRun(given), Anchors: verifier.Anchors()}
	if err := run.WriteHTML(&page, report); err != nil {
		return unreadable(badProof, err)
	}
	answer := answerTo(report, given)
	for _, part := range passedOver {
		answer.Notes = append(answer.Notes, "Something unreadable was passed over, which may have told of a revocation: "+webpage.Plain(part))
	}
	answer.MayConvert = report.Obstacle() == nil
	answer.Report = page.Bytes()
	answer.ReportName = in.Path + ".report.html"
	return answer
}

func unreadable(why reason, err error) Answer {
	return Answer{
		Verdict:  Unreadable,
		Sentence: "Nothing could be checked, because " + why.because + ".",
		Notes:    []string{why.remedy},
		Detail:   webpage.Plain(err.Error()),
	}
}

// describeRun takes the place of the command line in the report.
func describeRun(given []File) string {
	parts := []string{"the page in a browser"}
	for _, file := range given {
		parts = append(parts, string(file.Role)+": "+file.Name)
	}
	return strings.Join(parts, "; ")
}
