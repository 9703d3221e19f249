package main

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

// withReportFlags adds the flags of the report on a whole archive.
func withReportFlags(flags []cli.Flag) []cli.Flag {
	return withFlags(flags,
		&cli.StringFlag{Name: "html", Usage: "also write a report for an auditor to `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "csv", Usage: "also write a table with a row for each record to `FILE`", TakesFile: true},
		csvFormFlag())
}

// flaggedOutput returns nil if the flag is not set.
func flaggedOutput(ctx *cli.Context, flag string, inputs []string) (*output, error) {
	if !ctx.IsSet(flag) {
		return nil, nil
	}
	o, err := outputAt(ctx, ctx.String(flag), inputs)
	return &o, err
}

// writePage writes the --html of a few records, if out is not nil.
func (c *console) writePage(ctx *cli.Context, out *output, verifier *verify.Verifier, write func(verify.Run, io.Writer) error) error {
	if out == nil {
		return nil
	}
	defer c.yieldStdout(*out)
	run := verify.Run{Version: currentVersion(), Command: commandLine(ctx), Anchors: verifier.Anchors()}
	return c.write(*out, func(w io.Writer) error { return write(run, w) })
}

// archiveReport is the --html, --csv and --xml-report of a whole archive.
type archiveReport struct {
	*audit.Report
	html, csv *output
	xml       *xmlReport // nil without --xml-report
	command   string
	// table holds the rows until the end, since the CSV may go into the tree that is being read.
	table *atomicfile.Spool
}

// openReport refuses outputs that could not be written. The caller defers close.
func openReport(ctx *cli.Context, inputs []string) (r *archiveReport, err error) {
	r = &archiveReport{command: commandLine(ctx)}
	if r.html, err = flaggedOutput(ctx, "html", inputs); err != nil {
		return nil, err
	}
	if r.csv, err = flaggedOutput(ctx, "csv", inputs); err != nil {
		return nil, err
	}
	if err := refuseSameFile(ctx, "csv", "html"); err != nil {
		return nil, err
	}
	form, err := csvFormOf(ctx)
	if err != nil {
		return nil, err
	}
	if r.xml, err = openXMLReport(ctx, inputs); err != nil {
		return nil, err
	}
	rows := io.Discard
	if r.csv != nil {
		if r.table, err = atomicfile.NewSpool(); err != nil {
			r.xml.close()
			return nil, err
		}
		rows = r.table
	}
	r.Report = audit.NewInForm(rows, form, time.Now())
	return r, nil
}

func (r *archiveReport) close() {
	if r == nil {
		return
	}
	r.xml.close()
	if r.table != nil {
		r.table.Remove()
	}
}

// targets returns the files that r will write.
func (r *archiveReport) targets() (outputs []output) {
	for _, out := range []*output{r.html, r.csv} {
		if out != nil {
			outputs = append(outputs, *out)
		}
	}
	if r.xml != nil {
		outputs = append(outputs, r.xml.out)
	}
	return outputs
}

// takeStdout sends the results to stderr, if a report goes to standard output.
func (r *archiveReport) takeStdout(c *console) {
	for _, out := range r.targets() {
		c.yieldStdout(out)
	}
}

func (r *archiveReport) write(c *console) error {
	if err := r.Flush(); err != nil {
		return &atomicfile.WriteError{Path: "a temporary file", Err: err}
	}
	if r.xml != nil {
		if err := c.writeWhole(&r.xml.out, r.xml.content); err != nil {
			return err
		}
	}
	if err := c.writeWhole(r.csv, copyOf(io.NewSectionReader(r.table, 0, 1<<62))); err != nil {
		return err
	}
	return c.writeWhole(r.html, func(w io.Writer) error { return r.WriteHTML(w, currentVersion(), r.command) })
}

func (c *console) writeWhole(out *output, write func(io.Writer) error) error {
	if out == nil {
		return nil
	}
	buffered := func(w io.Writer) error {
		buffer := bufio.NewWriter(w)
		return cmp.Or(write(buffer), buffer.Flush())
	}
	if out.path == stdio {
		return buffered(os.Stdout)
	}
	return c.write(*out, buffered)
}

// gradeCode is the exit code of a run whose worst row has the grade.
func gradeCode(grade audit.Grade) exitCode {
	return [...]exitCode{audit.Good: exitOK, audit.Doubtful: exitIndeterminate, audit.Unread: exitUsage, audit.Undone: exitFailed, audit.Bad: exitInvalid}[grade]
}
