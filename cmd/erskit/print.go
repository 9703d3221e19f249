package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// yieldStdout sends all further results to stderr, if o has taken stdout.
func (c *console) yieldStdout(o output) {
	if o.path == stdio && c.out.Flush() == nil {
		c.out = bufio.NewWriter(os.Stderr)
	}
}

// warn prints the findings that a user who only wanted a file should still see.
func (c *console) warn(record string, findings []verify.Finding) {
	for _, f := range findings {
		if f.Severity != verify.Info || f.Code == rule.DataHashedPlain.Code {
			c.note(fmt.Sprintf("%s: %s: %s", f.Severity, record, f))
		}
	}
}

// outcome prints what became of one file, and returns its failure, if any.
func (c *console) outcome(o convert.Outcome) error {
	name := o.Record
	o.Record = asGiven(name)
	o.Findings = advised(o.Findings)
	c.yieldStdout(output{path: o.Output})
	if c.json {
		sayJSON(c, o)
	}
	if o.Err != nil {
		return named(name, o.Err)
	}
	if !c.json {
		c.say(outcomeLine(o))
	}
	c.warn(o.Record, o.Findings)
	return nil
}

// only prints the outcome of a function that has just one, and repeats its failure as the error.
func (c *console) only(o convert.Outcome, _ error) error { return c.outcome(o) }

func outcomeLine(o convert.Outcome) string {
	line := fmt.Sprintf("%s: %s", o.Method, o.Record)
	if o.Output != o.Record {
		line += " -> " + o.Output
	}
	if o.ExistedAt != nil {
		line += " (dated " + o.ExistedAt.Format(time.RFC3339) + ")"
	}
	if len(o.Authorities) > 0 {
		line += ", time-stamped by " + strings.Join(o.Authorities, " and ")
	}
	return line
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
