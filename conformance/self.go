package conformance

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/verify"
)

// self is erskit's own library.
type self struct{}

func (self) verify(ctx context.Context, v Vector) (a answer) {
	defer func() {
		if cause := recover(); cause != nil {
			a = answer{actual: crashed, detail: fmt.Sprint("panic: ", cause)}
		}
	}()
	verifier, err := verifierFor(v)
	if err != nil {
		return answer{actual: crashed, detail: err.Error()}
	}
	report, err := verifyFiles(ctx, verifier, v)
	if errors.Is(err, errNoScratch) {
		return answer{actual: crashed, detail: err.Error()}
	} else if err != nil {
		return answer{actual: manifest.Unreadable, detail: err.Error(), inexact: v.Expected != manifest.Unreadable}
	}
	a = answerOf(report)
	if difference := differenceOf(v, report); difference != "" {
		a.inexact = true
		a.detail = difference + "; " + a.detail
	}
	return a
}

func answerOf(report *verify.Report) answer {
	var findings []string
	for _, f := range report.Findings {
		findings = append(findings, f.String())
	}
	return answer{actual: string(report.Verdict), detail: strings.Join(findings, "; ")}
}

// differenceOf holds erskit to every finding, so that a vector's defect is its only one.
func differenceOf(v Vector, report *verify.Report) string {
	set := func(words ...string) string {
		return strings.TrimSpace(strings.Join(slices.Compact(slices.Sorted(slices.Values(words))), " "))
	}
	var codes []string
	for _, f := range report.Findings {
		codes = append(codes, f.Code)
	}
	switch wanted := set(append(slices.Clip(v.OtherFindings), v.Finding)...); {
	case string(report.Verdict) != v.Expected || set(codes...) != wanted:
		return fmt.Sprintf("expected %s [%s]", v.Expected, wanted)
	case set(report.Dialects...) != set(v.Dialects...):
		return fmt.Sprintf("expected the dialects %v, not %v", v.Dialects, report.Dialects)
	case !v.ExistedAt.IsZero() && (report.ExistedAt == nil || !report.ExistedAt.Equal(v.ExistedAt)):
		return fmt.Sprintf("expected a proof for %s, not %v", utc.Format(v.ExistedAt), report.ExistedAt)
	}
	return ""
}

func parsed[T any](name string, parse func([]byte) (T, error)) (value T, err error) {
	if name == "" {
		return value, nil
	}
	content, err := fs.ReadFile(Files(), name)
	if err != nil {
		return value, err
	}
	return parse(content)
}

func verifierFor(v Vector) (_ *verify.Verifier, err error) {
	options := verify.Options{At: v.At, Group: v.Group, Profile: verify.Profile(v.Profile)}
	if options.Anchors, err = parsed(v.Trust, verify.ReadCertificates); err != nil {
		return nil, err
	}
	if options.Policy, err = parsed(v.Policy, verify.ParsePolicy); err != nil {
		return nil, err
	}
	return verify.New(options)
}

func verifyFiles(ctx context.Context, verifier *verify.Verifier, v Vector) (*verify.Report, error) {
	var data []*ers.Object
	for _, name := range v.Data {
		content, err := fs.ReadFile(Files(), name)
		if err != nil {
			return nil, err
		}
		data = append(data, ers.Bytes(name, content))
	}
	content, err := fs.ReadFile(Files(), v.Record)
	if err != nil {
		return nil, err
	}
	switch v.Syntax {
	case manifest.ASN1, manifest.XML:
		record, err := anyers.Parse(content)
		if err != nil {
			return nil, err
		}
		return verifier.Verify(ctx, record, data...)
	case manifest.CMS:
		message, err := cms.Parse(content)
		if err != nil {
			return nil, err
		}
		return verifier.VerifyCMS(ctx, message, data...)
	}
	return verifyContainer(ctx, verifier, path.Base(v.Record), content, data)
}

var errNoScratch = errors.New("a container is read from a file, which could not be written")

func verifyContainer(ctx context.Context, verifier *verify.Verifier, name string, content []byte, data []*ers.Object) (*verify.Report, error) {
	dir, err := scratchDirectory()
	if err == nil {
		defer os.RemoveAll(dir) //nolint:errcheck // the system clears what is left
		err = os.WriteFile(filepath.Join(dir, name), content, 0o600)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errNoScratch, err)
	}
	file, err := container.Open(filepath.Join(dir, name), container.Options{Data: data})
	if err != nil {
		return nil, errors.New(withoutDirectory(err.Error(), dir))
	}
	defer file.Close() //nolint:errcheck // only read
	return verifier.VerifyContainer(ctx, file)
}
