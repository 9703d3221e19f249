package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

const methodExtracted convert.Method = "extracted"

// extraction is one record on its way out of a container.
type extraction struct {
	covered cms.Coding
	result  *convert.Result
}

func extract(ctx *cli.Context, e cms.Embedded, detached []*ers.Object, options convert.Options) (x extraction, err error) {
	if x.covered, err = e.Covered(); err != nil {
		return x, err
	}
	data := []*ers.Object{x.covered.Object}
	if e.External {
		data = append(data, detached...)
	}
	if options.To != ers.ASN1 {
		x.result, err = convert.Convert(ctx.Context, e.Record, data, options)
		return x, err
	}
	// A record that does not verify still comes out, with its findings.
	x.result = &convert.Result{Record: e.Record, Method: methodExtracted}
	x.result.Report, err = options.Verifier.Verify(ctx.Context, e.Record, data...)
	return x, err
}

// numbered returns name with the number before its extension, wide enough to sort.
func numbered(name string, number, count int) string {
	extension := filepath.Ext(name)
	return fmt.Sprintf("%s.%0*d%s", strings.TrimSuffix(name, extension), len(strconv.Itoa(count)), number, extension)
}

func (c *console) cmsExtract(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 2)
	if err != nil {
		return err
	}
	dir, dirErr := needFlag(ctx, "output")
	detached, dataErr := dataObjects(ctx, args[1:])
	options, err := conversionOptions(ctx)
	if err := cmp.Or(dirErr, dataErr, err); err != nil {
		return err
	}
	options.To = cmp.Or(options.To, ers.ASN1)
	container, err := openCMS(args[0])
	if err != nil {
		return err
	}
	defer closeCMS(container)
	records := container.Records()
	if len(records) == 0 {
		return named(args[0], cms.ErrNoRecord)
	}
	name := filepath.Base(args[0])
	if args[0] == stdio {
		name = "container.p7"
	}
	var files []newFile
	var outcomes []convert.Outcome
	for i, e := range records {
		if e.External && len(detached) == 0 && options.TSA != nil {
			return usageError(ctx, "a seal must cover the detached content too; name it after the container")
		}
		x, err := extract(ctx, e, detached, options)
		if err != nil {
			return named(fmt.Sprintf("%s: record %d", args[0], i+1), err)
		}
		covered := filepath.Join(dir, numbered(name, i+1, len(records)))
		record := covered + layout.Suffix(options.To == ers.XML)
		files = append(files, newFile{covered, content(x.covered)}, newFile{record, atomicfile.Content(x.result.Record.Bytes())})
		outcomes = append(outcomes, convert.NewOutcome(args[0], record, x.result, nil))
	}
	if err := writeAll(ctx, dir, files, args); err != nil {
		return err
	}
	for _, outcome := range outcomes {
		err = cmp.Or(err, c.outcome(outcome))
		if slices.ContainsFunc(outcome.Findings, func(f verify.Finding) bool { return f.Verdict == verify.Invalid }) {
			err = cmp.Or(err, error(exitInvalid))
		}
	}
	return err
}
