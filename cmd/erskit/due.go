package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

// dueList names and counts the records that must be renewed by a time. It is nil without --due.
type dueList struct {
	by    time.Time
	kinds map[verify.RenewalKind]int
}

// newDueList counts the period from --at, if that is given.
func newDueList(ctx *cli.Context) (*dueList, error) {
	if !ctx.IsSet("due") {
		return nil, nil
	}
	by, err := parsePeriod("due", ctx.String("due"))
	if err == nil && ctx.IsSet("at") {
		var at time.Time
		at, err = parseTime("at", ctx.String("at"))
		by = at.Add(time.Until(by).Round(time.Second))
	}
	return &dueList{by: by, kinds: map[verify.RenewalKind]int{}}, err
}

// add reports whether the record is due, and says so unless the output is JSON.
func (d *dueList) add(c *console, report *verify.Report) *bool {
	if d == nil {
		return nil
	}
	when, kind := report.Due()
	if when.IsZero() || when.After(d.by) {
		return new(false)
	}
	d.kinds[kind]++
	if !c.json {
		c.say(fmt.Sprintf("due: %s: %s renewal by %s", report.Record, kind, when.Format(time.DateOnly)))
	}
	return new(true)
}

func (d *dueList) String() string {
	date := d.by.UTC().Format(time.DateOnly)
	stamps := d.kinds[verify.TimeStampRenewal]
	trees := d.kinds[verify.HashTreeRenewal]
	if stamps+trees == 0 {
		return "0 due by " + date
	}
	return fmt.Sprintf("%d due by %s: %s, %s", stamps+trees, date, plural(stamps, "time-stamp renewal"), plural(trees, "hash-tree renewal"))
}
