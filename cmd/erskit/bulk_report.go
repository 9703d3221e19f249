package main

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/wire/webpage"
)

// prepareReport is for the commands whose results can become a report on the archive.
func (b *bulk) prepareReport(ctx *cli.Context) (err error) {
	activity := audit.Activity(ctx.Command.Name)
	if !activity.IsKnown() {
		return nil
	}
	b.run = &audit.Run{Format: audit.Format, Activity: activity, Version: currentVersion(), Line: commandLine(ctx, "shard"), Directory: ctx.Args().First()}
	b.run.Job = jobOf(ctx)
	b.run.Destination = ctx.Args().Get(1)
	if shard, err := layout.ParseShard(ctx.String("shard")); err == nil && shard.Count > 1 {
		b.run.Shard = shard.String()
	}
	if ctx.Bool("dry-run") {
		b.run.Gaps = []string{"this was a dry run, and nothing was written"}
	}
	if !slices.ContainsFunc([]string{"html", "csv", "csv-form", "xml-report"}, ctx.IsSet) {
		return nil
	}
	if b.files, err = openReport(ctx, []string{ctx.String("map"), ctx.String("ids")}); err != nil {
		return err
	}
	b.files.AllFiles = b.allFiles
	b.files.takeStdout(b.console)
	for _, out := range b.files.targets() {
		if info, err := os.Stat(out.path); err == nil {
			b.replaced = append(b.replaced, replacedFile{out.path, info})
		}
	}
	return nil
}

// replacedFile is what --force lets a report take the place of.
type replacedFile struct {
	path string
	info fs.FileInfo
}

// protect keeps even a forced report from replacing a record or its data.
func (b *bulk) protect(f archive.File) {
	if len(b.replaced) == 0 || f.Kind == archive.KindUnprotected || f.Kind == archive.KindExcluded || f.Kind == archive.KindNotFollowed {
		return
	}
	info, err := os.Stat(f.Path)
	if i := slices.IndexFunc(b.replaced, func(r replacedFile) bool { return err == nil && os.SameFile(r.info, info) }); i >= 0 {
		b.refusal = &atomicfile.WriteError{Path: b.replaced[i].path, Err: errors.New("it is a record of the archive, or its data; choose another name")}
	}
}

// take counts the warnings of a row, and adds it to the report.
func (b *bulk) take(row audit.Row) {
	b.warnings.add(&row)
	b.outcomes[row.Outcome]++
	if b.files != nil {
		b.files.Add(row)
	}
}

// emit prints a line of JSON. Each outcome names its job and the last line describes
// the run, so that a report can tell whether it has them all.
func emit[T any](b *bulk, value T) {
	hold(b, value)
	if b.run != nil {
		b.heldLine = withKey(b.heldLine, "job", []byte(strconv.Quote(b.run.Job)))
		b.run.Lines++
	}
}

// hold keeps a line of JSON back until it is known not to be the last.
func hold[T any](b *bulk, value T) {
	if b.run == nil {
		sayJSON(b.console, value)
		return
	}
	b.releaseLine()
	b.heldLine, _ = json.Marshal(value) // the lines have no type that could fail
}

// withKey adds a key to a JSON object that has some.
func withKey(object []byte, key string, value []byte) []byte {
	return slices.Concat(object[:len(object)-1], []byte(`,"`+key+`":`), value, []byte("}"))
}

func (b *bulk) releaseLine() {
	if b.heldLine != nil {
		b.say(string(b.heldLine))
		b.heldLine = nil
	}
}

// endRun completes the JSON and the report. stopped is what cut the run short, if anything did.
func (b *bulk) endRun(stopped error) error {
	if b.run == nil {
		return nil
	}
	run := *b.run
	if b.account != nil {
		run.Account = b.account.Account
	}
	run.Gaps = append(run.Gaps, b.gaps...)
	run.Exit = int(b.code)
	run.Inventory = b.inventory
	if stopped != nil {
		run.Exit = int(b.code.worse(codeOf(stopped)))
		run.Gaps = append(run.Gaps, "the run was cut short: "+stopped.Error())
	}
	if b.verifier != nil {
		run.Anchors = webpage.AnchorsOf(b.verifier.Anchors())
	}
	described, _ := json.Marshal(run) // it has no type that could fail
	switch {
	case b.heldLine == nil && b.json && b.allFiles: // or an empty shard would look like one that died
		b.heldLine = slices.Concat([]byte(`{"run":`), described, []byte("}"))
	case b.heldLine != nil && b.allFiles:
		b.heldLine = withKey(b.heldLine, "run", described)
	case b.heldLine != nil: // the key "run" tells a consumer that all files were listed
		b.heldLine = withKey(b.heldLine, "end", described)
	}
	b.releaseLine()
	neverBegan := stopped != nil && run.Account.Total()+len(b.outcomes) == 0
	if b.files == nil || b.refusal != nil || neverBegan {
		return b.refusal
	}
	b.files.AddRun(run)
	if run.Shard != "" {
		b.files.AddGap("this report is of shard " + run.Shard + " alone")
	}
	return b.files.write(b.console)
}
