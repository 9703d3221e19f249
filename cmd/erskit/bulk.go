package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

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
	o.Findings = advised(o.Findings)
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
