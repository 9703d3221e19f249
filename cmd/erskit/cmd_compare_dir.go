package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/verify"
)

// comparedLine is a comparison in JSON, with what a merged report needs.
type comparedLine struct {
	archive.Compared
	Proof audit.Proof `json:"proof,omitzero"`
}

func (c *console) compareDirectories(ctx *cli.Context, verifier *verify.Verifier) error {
	args, err := arguments(ctx, 2, 2)
	if err != nil {
		return err
	}
	for _, path := range args {
		if !isDirectory(path) {
			return usageError(ctx, path+" is not a directory; name two directories, or two records")
		}
	}
	source, err := c.directoryAt(ctx, args[0])
	if err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "comparing")
	if err != nil {
		return err
	}
	defer b.close()
	b.verifier = verifier

	options := erskit.Options{Verifier: verifier, CopyData: ctx.Bool("with-data")}
	evidence := map[archive.Likeness]int{}
	others := map[archive.Likeness]int{}
	destination, err := erskit.CompareDirectories(ctx.Context, source, args[1], options, func(result archive.Compared) {
		b.compared(result)
		switch {
		case result.Kind == archive.KindRecord, result.Kind == archive.KindContainer && result.Outcome != "":
			evidence[result.Outcome]++
		case result.Outcome != "":
			others[result.Outcome]++
		}
	})
	if err != nil {
		return err
	}
	b.inventory = destination.Inventory
	if b.account.Records+b.account.Containers == 0 && source.Shard.Count <= 1 && destination.Inventory == nil {
		return b.finishEmpty(source)
	}
	order := []archive.Likeness{archive.Same, archive.Missing, archive.Differs, archive.Extra}
	summary := []string{countLine("record", evidence, order...)}
	if len(others) > 0 {
		summary = append(summary, countLine("other file", others, order...))
	}
	copies := "no copy of data, so its records were checked against the data of " + source.Path
	if destination.HoldsData {
		copies = "copies of the data, which were compared too"
		if b.code != exitOK {
			copies = "or should hold copies of the data, which were compared too"
		}
	}
	return b.finishWith(nil, append(summary, fmt.Sprintf("%s holds %s", args[1], copies))...)
}

func (b *bulk) compared(result archive.Compared) {
	if result.Outcome == "" {
		b.passedOver(result.File)
		return
	}
	if result.Outcome != archive.Extra {
		b.count(result.File)
	}
	row := audit.Row{
		Activity: audit.Compare, File: archive.File{Path: result.Record, Kind: result.Kind}, Outcome: string(result.Outcome),
		Counterpart: result.Counterpart, ExistedAt: result.ExistedAt, Proof: audit.ProofOf(result.Report), Problem: result.Reason, RecordsOnly: result.RecordsOnly,
	}
	result.Findings = advised(result.Findings)
	row.Findings = result.Findings
	b.take(row)
	if result.Report != nil {
		b.noteRenewBy(result.Report.RenewBy)
	}
	switch {
	case b.json:
		emit(b, comparedLine{result, row.Proof})
	case result.Outcome != archive.Same:
		b.failures.add(row.Cause(), row.Path, b.say, func() { b.say(fmt.Sprintf("%s: %s: %s", result.Outcome, result.Record, result.Reason)) })
	}
	b.code = b.code.worse(gradeCode(row.Grade()))
}
