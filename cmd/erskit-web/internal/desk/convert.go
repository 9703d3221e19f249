package desk

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

// Conversion is the evidence in the other syntax, or why there is none.
type Conversion struct {
	Sentence string   `json:"sentence"`
	Warnings []string `json:"warnings,omitempty"`
	// Name and Content are those of the file to download. They are empty after a refusal.
	Name    string `json:"name,omitempty"`
	Content []byte `json:"-"`
}

// largestConverted bounds a container, whose converted copy is held in memory.
const largestConverted = 256 << 20

const warningReplaced = "This format has room for one record only, so the new record takes the place of the old one. Keep the original file too."

var methods = map[convert.Method]string{
	convert.Direct:   "The new file holds the same proof, and other programs will find the same date in it.",
	convert.Carried:  "The new file carries the old record within it. erskit checks the whole history, but other programs see only the first time-stamp.",
	convert.Restored: "The new file is the original record, which this one carried within it.",
}

// Convert writes the proof among the files in the other syntax, by a method that needs no authority.
func Convert(ctx context.Context, given []File) Conversion {
	in, err := inputFrom(given)
	if err != nil {
		return refused(err)
	}
	if withRole(given, Proof)[0].Size > largestConverted {
		return Conversion{Sentence: fmt.Sprintf("This page converts files of up to %d MiB. The erskit command has no such limit.", largestConverted>>20)}
	}
	verifier, _, err := verifierOf(given) // the answer has told what is passed over
	if err != nil {
		return refused(err)
	}
	options := erskit.Options{Verifier: verifier, Output: "converted-" + in.Path}
	conversion, err := convertWith(ctx, in, options)
	if errors.Is(err, convert.ErrReplaceNeeded) {
		options.Replace = true
		conversion, err = convertWith(ctx, in, options)
		conversion.Warnings = append(conversion.Warnings, warningReplaced)
	}
	if err != nil {
		return refused(err)
	}
	return conversion
}

func convertWith(ctx context.Context, in erskit.Input, options erskit.Options) (Conversion, error) {
	var content bytes.Buffer
	var outcome convert.Outcome
	options.Writer = &content
	_, err := erskit.Convert(ctx, in, options, func(only erskit.Result) { outcome = *only.Outcome })
	if err = cmp.Or(err, outcome.Err); err != nil {
		return Conversion{}, err
	}
	conversion := Conversion{
		Sentence: fmt.Sprintf("Method: %s. %s", outcome.Method, methods[outcome.Method]),
		Name:     downloadName(in.Path, options.Output, content.Bytes()),
		Content:  content.Bytes(),
	}
	for _, f := range outcome.Findings {
		if f.Severity != verify.Info {
			conversion.Warnings = append(conversion.Warnings, webpage.Plain(f.String()))
		}
	}
	return conversion, nil
}

// downloadName names a record after its data. Any other file keeps its extension.
func downloadName(source, output string, content []byte) string {
	description, err := erskit.Inspect(inputOf(File{Name: output, Size: int64(len(content)), Content: bytes.NewReader(content)}))
	if err != nil {
		return output
	}
	syntax := ers.Syntax(description.Syntax)
	name := layout.RecordStem(source) + layout.Suffix(syntax == ers.XML)
	isRecord := syntax == ers.XML || syntax == ers.ASN1
	if !isRecord || name == source {
		return output
	}
	return name
}

func refused(err error) Conversion {
	if needs, found := errors.AsType[*convert.NoMethodError](err); found {
		return Conversion{
			Sentence: "This evidence cannot be converted here without weakening it. The archive may be able to do it with a new time-stamp.",
			Warnings: []string{webpage.Plain(needs.Cause)},
		}
	}
	return Conversion{Sentence: "This evidence cannot be converted here.", Warnings: []string{webpage.Plain(err.Error())}}
}
