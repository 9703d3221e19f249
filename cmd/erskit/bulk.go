package main

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/verify"
)

// bulk prints the outcomes of many records: of the failures and the warnings
// only a few of each kind, and at the end the account. With --json it prints all.
type bulk struct {
	*console
	code     exitCode
	methods  map[archive.Kind]map[convert.Method]int
	warnings warnings
	failures failures

	account        *account // nil unless a directory is walked
	allFiles       bool
	requireRecords bool
	// outcomes and renewBy, the earliest, are for the metrics.
	outcomes map[string]int
	renewBy  time.Time
	stop     func() // the progress bar
	quiet    bool   // keeps the summary off standard output

	// verifier and gaps are for the report to name: the anchors, and why the
	// directory is not the whole archive.
	verifier  *verify.Verifier
	gaps      []string
	inventory *erskit.Inventory // nil unless the directory has one
	run       *audit.Run        // nil unless the results can become a report
	files     *archiveReport    // nil without --html, --csv and --xml-report
	heldLine  []byte
	replaced  []replacedFile
	refusal   error // of the report's files
}

func (c *console) bulk() *bulk {
	return &bulk{
		console: c, methods: map[archive.Kind]map[convert.Method]int{archive.KindRecord: {}, archive.KindContainer: {}, otherFile: {}},
		outcomes: map[string]int{}, warnings: warnings{}, stop: func() {},
	}
}

// directoryBulk is bulk for a command that walks a directory. It starts the
// progress bar, so ctx.Context is to be read after it. The caller defers close.
func (c *console) directoryBulk(ctx *cli.Context, activity string) (*bulk, error) {
	b := c.bulk()
	b.account = &account{}
	b.allFiles = ctx.Bool("all-files")
	b.requireRecords = ctx.Bool("require-records")
	if c.metrics != nil {
		c.metrics.run = b
	}
	if err := b.prepareReport(ctx); err != nil {
		return nil, err
	}
	b.stop = c.showProgress(ctx, activity)
	return b, nil
}

func (b *bulk) close() {
	b.stop()
	b.releaseLine()
	b.files.close()
}

func (b *bulk) count(f archive.File) {
	b.account.add(f)
	b.protect(f)
}

// passedOver counts and lists an entry that has no outcome of its own.
func (b *bulk) passedOver(f archive.File) {
	b.count(f)
	b.list(f)
}

func (b *bulk) list(f archive.File) {
	if b.files != nil {
		b.files.Add(audit.Row{Activity: b.run.Activity, File: f})
	}
	switch {
	case !b.allFiles:
	case b.json:
		hold(b, f)
	default:
		b.say(string(f.Kind) + ": " + withReason(f))
	}
}

// migratedLine is an outcome in JSON, with what a merged report needs.
type migratedLine struct {
	convert.Outcome
	Kind  archive.Kind `json:"kind"`
	Proof audit.Proof  `json:"proof,omitzero"`
}

// otherFile counts the outcomes of what is neither a record nor a container.
const otherFile archive.Kind = "other file"

// result counts an entry of a directory, and its outcome if it has one.
func (b *bulk) result(r erskit.Result) {
	isOther := r.File.Kind != "" && r.File.Kind != archive.KindRecord && r.File.Kind != archive.KindContainer
	if r.Outcome == nil || isOther {
		b.passedOver(r.File)
	} else if r.File.Kind != "" {
		b.count(r.File)
	}
	switch {
	case r.Outcome == nil:
	case !isOther:
		b.add(*r.Outcome, cmp.Or(r.File.Kind, archive.KindRecord))
	case r.Outcome.Err != nil:
		b.add(*r.Outcome, otherFile)
	default:
		b.warn(r.Outcome.Output, r.Outcome.Findings)
	}
}

// add takes in an outcome, which is counted under the kind.
func (b *bulk) add(o convert.Outcome, kind archive.Kind) {
	o.Findings = advised(o.Findings)
	row := audit.Row{
		Activity: audit.Migrate, File: archive.File{Path: o.Record, Kind: archive.KindRecord}, Outcome: string(o.Method),
		Counterpart: o.Output, ExistedAt: o.ExistedAt, Findings: o.Findings,
	}
	if kind == archive.KindContainer {
		row.Kind = kind
	}
	if o.Err != nil {
		row.Outcome = audit.Failed
		row.Problem = b.explain(o.Err)
	} else if b.run != nil {
		row.Proof = audit.ProofOf(o.Report)
	}
	switch {
	case b.json && b.allFiles && b.run != nil:
		emit(b, migratedLine{o, row.Kind, row.Proof})
	case b.json:
		emit(b, o)
	}

	b.noteRenewBy(o.RenewBy)
	b.methods[kind][convert.Method(row.Outcome)]++
	if o.Err != nil {
		b.fail(o.Record, o.Err)
	}
	b.take(row)
}

// explain knows that in a directory no arguments can have been swapped.
func (b *bulk) explain(err error) string {
	if kind, ok := errors.AsType[*anyers.NotRecordError](err); ok && b.account != nil && !kind.CMS && !kind.TimeStamp {
		return err.Error() + "; restore it from a copy, or leave it out with --exclude"
	}
	return explain(err)
}

// fail prints an error about one file, unless there are many like it.
func (b *bulk) fail(path string, err error) {
	b.code = b.code.worse(codeOf(err))
	row := audit.Row{File: archive.File{Path: path}, Problem: err.Error()}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		row.Findings = refused.Report.Findings
	}
	complain := func(line string) { b.note("erskit: " + line) }
	b.failures.add(row.Cause(), path, complain, func() { complain(b.explain(named(path, err))) })
}

// empty reports that there was no record, where there should have been one.
func (b *bulk) empty(dir erskit.Input) bool {
	return b.account.Records+b.account.Containers == 0 && b.code == exitOK && dir.Shard.Count <= 1
}

// finishEmpty says what there is instead of records.
func (b *bulk) finishEmpty(dir erskit.Input) error {
	b.stop()
	b.tellOfInventory()
	b.warnOfTree()
	if b.account.Total() > 0 {
		b.note(b.account.String())
	}
	return noRecords(dir.Path)
}

func (b *bulk) warnOfTree() {
	if !b.allFiles {
		b.account.warn(b.note)
	}
	for _, gap := range b.gaps {
		b.note("warning: " + gap)
	}
}

// finish prints the summary. err is what stopped the run, if anything did.
func (b *bulk) finish(err error) error {
	var lines []string
	for _, kind := range []archive.Kind{archive.KindRecord, archive.KindContainer, otherFile} {
		if methods := b.methods[kind]; len(methods) > 0 {
			lines = append(lines, countLine(string(kind), methods, slices.Sorted(maps.Keys(methods))...))
		}
	}
	return b.finishWith(err, lines...)
}

// finishWith is finish for a command that counts its outcomes itself.
func (b *bulk) finishWith(err error, summary ...string) error {
	b.stop()
	if b.requireRecords && b.account.Unprotected > 0 {
		b.complain(withCode{errors.New("--require-records: no record protects " + plural(b.account.Unprotected, "file")), exitIndeterminate})
	}
	unwritten := b.endRun(err)
	b.failures.finish()
	b.warnings.finish(b.note)
	b.tellOfInventory()
	if b.account != nil && err == nil { // a run that was cut short has not seen every file
		b.warnOfTree()
		summary = append(summary, b.account.String())
	}
	for _, line := range summary {
		if b.quiet {
			b.note(line)
		} else {
			b.summarise(line)
		}
	}
	b.complain(err)
	b.complain(unwritten)
	return b.code
}

// complain prints err, if there is one, and lets it count for the exit code.
func (b *bulk) complain(err error) {
	if err != nil {
		b.code = b.code.worse(codeOf(err))
		b.note("erskit: " + explain(err))
	}
}

// inFull is result for a few files that were named one by one.
func (b *bulk) inFull(r erskit.Result) {
	if r.Outcome == nil {
		b.passedOver(r.File)
	} else {
		b.noteRenewBy(r.Outcome.RenewBy)
		b.complain(b.outcome(*r.Outcome))
	}
}
