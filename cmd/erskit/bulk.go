package main

import (
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
)

// bulk prints the outcomes of many records: of the failures and the warnings
// only a few of each kind, and at the end the account. With --json it prints all.
type bulk struct {
	*console
	// lock lets a walk count files while outcomes arrive.
	lock     sync.Mutex
	code     exitCode
	total    int
	methods  map[convert.Method]int
	warnings warnings
	failures failures

	account  *account // nil unless a directory is walked
	allFiles bool
	stop     func() // the progress bar
}

const methodFailed convert.Method = "failed"

func (c *console) bulk() *bulk {
	return &bulk{console: c, methods: map[convert.Method]int{}, warnings: warnings{}, stop: func() {}}
}

// directoryBulk is bulk for a command that walks a directory. It starts the
// progress bar, so ctx.Context is to be read after it. The caller defers close.
func (c *console) directoryBulk(ctx *cli.Context, activity string) (*bulk, error) {
	b := c.bulk()
	b.account, b.allFiles, b.stop = &account{}, ctx.Bool("all-files"), c.showProgress(ctx, activity)
	return b, nil
}

func (b *bulk) close() { b.stop() }

// file counts an entry of the walk. Records and containers are to be given to
// it too, but only each prints them.
func (b *bulk) file(f archive.File) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.account.add(f)
	if f.Kind != archive.KindRecord && f.Kind != archive.KindContainer {
		b.list(f)
	}
}

// passedOver is file for a container that the command does not work on.
func (b *bulk) passedOver(f archive.File) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.account.add(f)
	b.list(f)
}

func (b *bulk) list(f archive.File) {
	switch {
	case !b.allFiles:
	case b.json:
		sayJSON(b.console, f)
	default:
		b.say(string(f.Kind) + ": " + withReason(f))
	}
}

// only counts every entry of a walk, and passes on those of the kinds, and those with an Err.
func (b *bulk) only(entries iter.Seq[archive.Entry], kinds ...archive.Kind) iter.Seq[archive.Entry] {
	return func(yield func(archive.Entry) bool) {
		for e := range entries {
			if e.Err == nil && !slices.Contains(kinds, e.File.Kind) {
				b.passedOver(e.File)
			} else if b.file(e.File); !yield(e) {
				return
			}
		}
	}
}

func (b *bulk) each(o convert.Outcome) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.advance()
	o.Findings = advised(o.Findings)
	if b.total++; b.json {
		sayJSON(b.console, o)
	}
	if o.Err != nil {
		b.methods[methodFailed]++
		b.fail(o.Record, o.Err)
		return
	}
	b.methods[o.Method]++
	b.warnings.add(o.Record, o.Findings)
}

// fail prints an error about one file, unless there are many like it.
func (b *bulk) fail(path string, err error) {
	b.code = b.code.worse(codeOf(err))
	b.failures.add(causeOf(path, err), path, func() { b.note("erskit: " + explain(named(path, err))) })
}

// empty reports that there was no record, where there should have been one.
func (b *bulk) empty(dir archive.Directory) bool {
	return b.account.Records+b.account.Containers == 0 && b.code == exitOK && dir.Shard.Count <= 1
}

// finish prints the summary. err is what stopped the run, if anything did.
func (b *bulk) finish(err error) error {
	var lines []string
	if b.total > 0 {
		lines = append(lines, tally(b.total, b.methods, slices.Sorted(maps.Keys(b.methods))...))
	}
	return b.finishWith(err, lines...)
}

// finishWith is finish for a command that counts its outcomes itself.
func (b *bulk) finishWith(err error, summary ...string) error {
	b.stop()
	b.failures.finish(func(line string) { b.note("erskit: " + line) })
	b.warnings.finish(b.note)
	if b.account != nil && err == nil { // a run that was cut short has not seen every file
		if summary = append(summary, b.account.String()); !b.allFiles {
			b.account.warn(b.note)
		}
	}
	for _, line := range summary {
		b.summarise(line)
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
