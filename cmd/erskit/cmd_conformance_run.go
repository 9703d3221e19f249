package main

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/internal/work/progress"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/conformance"
)

// reportFile is a file that --junit or --html names.
type reportFile struct {
	output
	write func(*conformance.Report, io.Writer) error
}

func reportFiles(ctx *cli.Context) (files []reportFile, err error) {
	for _, format := range []struct {
		flag  string
		write func(*conformance.Report, io.Writer) error
	}{{"junit", (*conformance.Report).WriteJUnit}, {"html", (*conformance.Report).WriteHTML}} {
		if !ctx.IsSet(format.flag) {
			continue
		}
		if len(files) > 0 && filepath.Clean(files[0].path) == filepath.Clean(ctx.String(format.flag)) {
			return nil, usageError(ctx, "--junit and --html need a file each")
		}
		o, err := outputOf(ctx, format.flag, append(strings.Fields(ctx.String("adapter")), ctx.String("expected-failures")))
		if err != nil {
			return nil, err
		}
		files = append(files, reportFile{o, format.write})
	}
	return files, nil
}

func conformanceOptions(ctx *cli.Context) (o conformance.Options, err error) {
	o = conformance.Options{
		Adapter: ctx.String("adapter"), Producer: ctx.Bool("producer"), Skip: ctx.StringSlice("skip"),
		Resident: ctx.Bool("resident"), OptIn: ctx.StringSlice("opt-in"),
		Timeout: ctx.Duration("timeout"), ExpectedFailures: ctx.String("expected-failures"),
	}
	switch {
	case ctx.IsSet("adapter") && o.Adapter == "": // an unset shell variable must not test erskit instead
		return o, usageError(ctx, "--adapter is empty")
	case o.Resident && o.Adapter == "":
		return o, usageError(ctx, "--resident needs --adapter")
	case o.Timeout <= 0:
		return o, usageError(ctx, "--timeout must be above zero, such as 10s")
	}
	o.Filter, err = chosenVectors(ctx)
	return o, err
}

func (c *console) conformanceRun(ctx *cli.Context) error {
	options, err := conformanceOptions(ctx)
	if err != nil {
		return err
	}
	files, err := reportFiles(ctx)
	if err != nil {
		return err
	}
	var phase *progress.Phase
	stop := func() {}
	options.Progress = func(done, total int) {
		if done == 1 {
			phase, stop = c.startProgress("testing", total)
		}
		phase.Step()
	}
	if c.json {
		options.Each = func(result conformance.Result) {
			sayJSON(c, result)
			c.flush()
		}
	}
	c.graceful.Store(true) // adapters are ended, and the copy of the suite removed
	report, err := conformance.Run(ctx.Context, options)
	c.graceful.Store(false)
	stop()
	if ctx.Err() != nil {
		return withCode{errors.New("interrupted; no report was written"), exitFailed}
	}
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := c.write(file.output, func(w io.Writer) error { return file.write(report, w) }); err != nil {
			return err
		}
	}
	for _, file := range files {
		c.yieldStdout(file.output)
	}
	if c.json {
		c.summarise(report.Summary())
	} else if err := report.WriteTable(c.out); err != nil {
		return err
	}
	if !report.OK() {
		return exitInvalid
	}
	return nil
}
