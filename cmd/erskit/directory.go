package main

import (
	"fmt"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

func mapFlag() cli.Flag {
	return &cli.StringFlag{Name: "map", Usage: "pair records and data by the record,data rows of `CSV`", TakesFile: true}
}

func noRecords(dir string) error {
	return fmt.Errorf("%s holds no record; records are called FILE.ers or FILE.ers.xml", dir)
}

func count[T any](items iter.Seq[T]) (n int) {
	for range items {
		n++
	}
	return n
}

// directoryEntries returns the records of the command's one argument, and starts
// the progress bar.
func (c *console) directoryEntries(ctx *cli.Context, activity string) (entries iter.Seq[archive.Entry], stop func(), err error) {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return nil, nil, err
	}
	if err := refuseFlags(ctx, "a directory", "digest", "output"); err != nil {
		return nil, nil, err
	}
	dir := archive.Directory{Path: args[0], DataRoot: ctx.String("data-root"), Map: ctx.String("map")}
	if dir.DataRoot != "" && !isDirectory(dir.DataRoot) {
		return nil, nil, usageError(ctx, "--data-root "+dir.DataRoot+" is not a directory")
	}
	if entries, err = dir.Entries(); err != nil {
		return nil, nil, err
	}
	stored := filepath.Join(dir.Path, layout.MapFile)
	if _, err := os.Stat(stored); err == nil && dir.Map == "" {
		c.note("info: records are paired with their data by " + stored)
	}
	return entries, c.startProgress(activity, func() int { return count(entries) }), nil
}

// bulk prints the outcomes of many records: each failure, and of the warnings
// only one of each kind. With --json it prints all.
type bulk struct {
	*console
	code     exitCode
	total    int
	methods  map[convert.Method]int
	warnings map[string]repeated
}

type repeated struct {
	first   string
	records int
}

const methodFailed convert.Method = "failed"

func (c *console) bulk() *bulk {
	return &bulk{console: c, methods: map[convert.Method]int{}, warnings: map[string]repeated{}}
}

func (b *bulk) each(o convert.Outcome) {
	b.advance()
	if b.total++; b.json {
		sayJSON(b.console, o)
	}
	if o.Err != nil {
		b.code = b.code.worse(codeOf(o.Err))
		b.methods[methodFailed]++
		b.note("erskit: " + explain(named(o.Record, o.Err)))
		return
	}
	b.methods[o.Method]++
	for i, f := range o.Findings {
		repeats := slices.ContainsFunc(o.Findings[:i], func(other verify.Finding) bool { return other.Code == f.Code })
		if repeats || f.Severity == verify.Info && f.Code != rule.DataHashedPlain.Code {
			continue
		}
		w := b.warnings[f.Code]
		if w.records++; w.first == "" {
			w.first = o.Record + ": " + f.String()
		}
		b.warnings[f.Code] = w
	}
}

// finish prints the summary. err is what stopped the run, if anything did.
func (b *bulk) finish(err error) error {
	for _, code := range slices.Sorted(maps.Keys(b.warnings)) {
		b.note(fmt.Sprintf("warning for %s, such as %s", plural(b.warnings[code].records, "record"), b.warnings[code].first))
	}
	if b.total > 0 {
		b.summarise(tally(b.total, b.methods, slices.Sorted(maps.Keys(b.methods))...))
	}
	if err != nil {
		b.note("erskit: " + explain(err))
	}
	return b.code.worse(codeOf(err))
}

// eachInFull is each for a few records that were named one by one.
func (b *bulk) eachInFull(o convert.Outcome) {
	if err := b.outcome(o); err != nil {
		b.code = b.code.worse(codeOf(err))
		b.note("erskit: " + explain(err))
	}
}
