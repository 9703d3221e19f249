package creation

import (
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/files"
)

// Completion gives data the syntax that it lacks. It converts the record that is
// there, since a new one would prove a later date.
type Completion struct {
	source holder.Source
	to     ers.Syntax
	output string
}

// completionOf returns nil unless e is a record that has its data, and no twin in the other syntax.
func completionOf(tree layout.Tree, e layout.Entry) *Completion {
	if e.Kind != layout.Record || e.Err != nil {
		return nil
	}
	item := tree.ItemOf(e)
	own := syntaxOf(e.Path)
	stem := layout.RecordStem(e.Path)
	// The numbered records of a package are no twins, since each may be for another version.
	isNumbered := func(record string) bool { return layout.PackageOf(layout.RecordStem(record)) != "" }
	isOther := func(record string) bool {
		isTwin := layout.RecordStem(record) == stem || !isNumbered(record) && !isNumbered(e.Path)
		return isTwin && syntaxOf(record) != own
	}
	if len(item.Data)+len(item.Members) == 0 || slices.ContainsFunc(slices.Concat(e.Rivals, e.Twins), isOther) {
		return nil
	}
	c := &Completion{source: item.Source(tree.Files), to: ers.XML}
	if own == ers.XML {
		c.to = ers.ASN1
	}
	if len(e.Data) > 0 && !isNumbered(e.Path) { // that name pairs them without a map
		stem = e.Data[0]
	}
	c.output = tree.RecordPath(stem) + layout.Suffix(c.to == ers.XML)
	return c
}

// Job returns the conversion. It replaces no file.
func (c *Completion) Job(o conversion.Options) pipeline.Job {
	o.To = c.to
	target := pipeline.File{Guard: &guard.Guard{}, Path: c.output}
	return pipeline.Job{Name: c.source.Path, Open: c.source.OpenToVerify, Planner: conversion.Planner{Options: o}, Target: target}
}

// HasOnlyOther reports whether the file has detached records, and none in the syntax.
func HasOnlyOther(system files.System, file layout.File, syntax ers.Syntax) (found bool) {
	for _, record := range file.Records {
		switch {
		case isContainer(system, record):
		case syntaxOf(record) == syntax:
			return false
		default:
			found = true
		}
	}
	return found
}

func isContainer(system files.System, path string) bool {
	if _, namedAsRecord := layout.Stem(path); namedAsRecord {
		return false
	}
	found, _ := holder.Sniff(system, path, "") // the walk has reported any failure
	return found.Container
}
