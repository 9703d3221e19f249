package main

import (
	"bufio"
	"fmt"
	"os"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/disk/atomicfile"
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

// outcome prints what became of one record, and returns its failure, if any.
func (c *console) outcome(o convert.Outcome) error {
	o.Findings = advised(o.Findings)
	if c.json {
		sayJSON(c, o)
	}
	if o.Err != nil {
		return named(o.Record, o.Err)
	}
	if !c.json {
		c.say(outcomeLine(o))
	}
	c.warn(o.Record, o.Findings)
	return nil
}

func outcomeLine(o convert.Outcome) string {
	line := fmt.Sprintf("%s: %s", o.Method, o.Record)
	if o.Output != o.Record {
		line += " -> " + o.Output
	}
	if o.ExistedAt != nil {
		line += " (dated " + o.ExistedAt.Format(time.RFC3339) + ")"
	}
	return line
}

// deliver writes a result to o, and prints the outcome.
func (c *console) deliver(record string, o output, result *convert.Result, err error) error {
	var file []byte
	if err == nil {
		file = result.Record.Bytes()
	}
	return c.deliverFile(record, o, file, result, err)
}

// deliverFile is deliver for a file that may hold more than the record.
func (c *console) deliverFile(record string, o output, file []byte, result *convert.Result, err error) error {
	if err == nil {
		var kept []verify.Finding
		kept, err = c.writeQuietly(o, atomicfile.Content(file))
		result.Report.Findings = append(result.Report.Findings, kept...)
		c.yieldStdout(o)
	}
	return c.outcome(convert.NewOutcome(record, o.path, result, err))
}

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
