package unpack

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Extraction writes the records of a holder, and the exact bytes that they cover, to a directory.
type Extraction struct {
	Dir   string
	Force bool
	// Numbered takes only CMS, and writes what each record covers as NAME.N.EXT.
	Numbered bool
	// Conversion, if it has a To, converts each record of another syntax. Its Verifier judges all.
	Conversion conversion.Options
}

// Run returns an outcome for each proof. It writes no file unless it can write all.
func (x Extraction) Run(ctx context.Context, source holder.Source) ([]pipeline.Outcome, error) {
	source.ForParcels = x.Conversion.To == "" && !x.Numbered
	h, err := source.Open()
	if err != nil {
		return nil, err
	}
	defer h.Close()
	defer h.Contents().Watch(ctx)()
	switch {
	case h.Fixed != nil && !h.HoldsObjects():
		return nil, h.Fixed
	case !h.HoldsObjects():
		return nil, fmt.Errorf("%s: it is a bare record, and not a container, so there is nothing to extract", h.Path)
	case x.Numbered && h.Contents().Format != container.CMS:
		return nil, fmt.Errorf("%s: not a CMS container: it is of the kind %s", h.Path, h.Contents().Kind)
	}
	outcomes, err := x.write(ctx, h, source.ForParcels && h.Parcels() != nil)
	if err != nil && !errors.As(err, new(*atomicfile.WriteError)) {
		err = fmt.Errorf("%s: %w", h.Path, err)
	}
	return outcomes, err
}

func (x Extraction) write(ctx context.Context, h *holder.Holder, asParcels bool) (outcomes []pipeline.Outcome, err error) {
	if len(h.Proofs()) > 0 {
		report, err := h.Verify(ctx, cmp.Or(x.Conversion.Verifier, verify.Integrity()))
		if err != nil {
			return nil, err
		}
		if asParcels { // a package is written whole
			report.Uncovered = nil
		}
		outcomes = outcomesOf(h, report)
	}
	l := newPlan()
	if asParcels {
		outcomes = l.addParcels(h, x.Dir, outcomes)
	} else if err := x.addProofs(ctx, l, h, outcomes); err != nil {
		return nil, err
	}
	writes, err := l.writes(x.Dir)
	if err != nil {
		return nil, err
	}
	kept, err := (&guard.Guard{Force: x.Force}).WriteAll(ctx, x.Dir, writes, h.Inputs())
	outcomes[0].Findings = append(outcomes[0].Findings, kept...)
	return outcomes, err
}

// addProofs lays out each record beside its objects, and completes its outcome.
func (x Extraction) addProofs(ctx context.Context, l *plan, h *holder.Holder, outcomes []pipeline.Outcome) (err error) {
	proofs := slices.Clone(h.Proofs())
	if err := x.convert(ctx, proofs, outcomes); err != nil {
		return err
	}
	if err := l.reserve(h.Proofs()); err != nil {
		return err
	}
	for i, proof := range proofs {
		if proof.Record == nil {
			continue
		}
		var placed placement
		if x.Numbered {
			placed, err = l.addNumbered(h, proof.Record, i)
		} else {
			placed, err = l.add(h.Proofs()[i], proof.Record, fmt.Sprintf("record-%d", i+1))
		}
		if err != nil {
			return pipeline.About(proof, err)
		}
		outcomes[i].Output = filepath.Join(x.Dir, placed.name)
		outcomes[i].Findings = append(outcomes[i].Findings, placed.findings()...)
		outcomes[i].Findings = append(outcomes[i].Findings, linksLost(h.Contents(), proof, placed)...)
	}
	return nil
}

// outcomesOf gives the first proof the findings about the whole file too.
func outcomesOf(h *holder.Holder, report *verify.Report) (outcomes []pipeline.Outcome) {
	general := slices.DeleteFunc(slices.Clone(report.Findings), func(f verify.Finding) bool { return f.Within != "" })
	if len(report.Uncovered) > 0 {
		general = append(general, notExtracted(report.Uncovered))
	}
	for i, proof := range h.Proofs() {
		inner := *holder.ReportOn(report, i)
		inner.Findings = append(slices.Clip(general), inner.Findings...)
		general = []verify.Finding{}
		outcome := pipeline.Done(h.Path, "", method.Extracted, &inner)
		if proof.Record == nil {
			outcome = pipeline.Failed(h.Path, &verify.RefusedError{Report: &inner})
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes
}

func notExtracted(names []string) verify.Finding {
	return remark.New(rule.ContentUncovered, "", fmt.Sprintf("what no record protects was not extracted: %d in all, such as %s", len(names), names[0]))
}

// convert replaces the records and their outcomes, under one time-stamp for all seals.
func (x Extraction) convert(ctx context.Context, proofs []holder.Proof, outcomes []pipeline.Outcome) error {
	var jobs []pipeline.Job
	var indexes []int
	var results []*pipeline.Memory
	for i, proof := range proofs {
		if x.Conversion.To == "" || proof.Record == nil || proof.Record.Syntax == x.Conversion.To {
			continue
		}
		if len(proof.Missing) > 0 && x.Conversion.MaySeal() {
			return fmt.Errorf("a seal must cover %s too; name it after the container", proof.Missing[0])
		}
		data, err := proof.Data()
		if err != nil {
			return err
		}
		result := &pipeline.Memory{}
		open := holder.AtHand(holder.Of(proof.Record, data))
		jobs = append(jobs, pipeline.Job{Name: outcomes[i].Record, Open: open, Planner: conversion.Planner{Options: x.Conversion}, Target: result})
		indexes = append(indexes, i)
		results = append(results, result)
	}
	converted, _, err := x.Conversion.Pipeline().Together(ctx, jobs...)
	for n, outcome := range converted {
		i := indexes[n]
		if outcome.Err != nil {
			return pipeline.About(proofs[i], outcome.Err)
		}
		proofs[i].Record = results[n].Record
		outcomes[i] = outcome
	}
	return err
}
