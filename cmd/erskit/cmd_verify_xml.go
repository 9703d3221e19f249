package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/xmlreport"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func xmlReportFlag() cli.Flag {
	return &cli.StringFlag{Name: "xml-report", Usage: "also write the OASIS verification report of BSI TR-03125 annex VR to `FILE`", TakesFile: true}
}

// xmlReport is the --xml-report of a file or a directory.
type xmlReport struct {
	*xmlreport.Report
	out output
	// entries waits until the end, since the report may go into the tree that is being read.
	entries *atomicfile.Spool
}

// openXMLReport refuses an output that could not be written. It returns nil if
// the flag is not set. The caller defers close.
func openXMLReport(ctx *cli.Context, inputs []string) (*xmlReport, error) {
	out, err := flaggedOutput(ctx, "xml-report", inputs)
	if out == nil || err != nil {
		return nil, err
	}
	if err := refuseSameFile(ctx, "xml-report", "html", "csv", "metrics"); err != nil {
		return nil, err
	}
	entries, err := atomicfile.NewSpool()
	if err != nil {
		return nil, err
	}
	return &xmlReport{xmlreport.New(entries, "erskit "+currentVersion(), escaped), *out, entries}, nil
}

func (x *xmlReport) close() {
	if x != nil {
		x.entries.Remove()
	}
}

func (x *xmlReport) content(w io.Writer) error {
	if err := x.Flush(); err != nil {
		return &atomicfile.WriteError{Path: "a temporary file", Err: err}
	}
	return x.Write(w)
}

// writeXMLReport writes the report on one file.
func (c *console) writeXMLReport(x *xmlReport) error {
	defer c.yieldStdout(x.out)
	return c.write(x.out, x.content)
}

// reportUnreadable says in the report, if x is not nil, why the named file has no
// verdict. It returns the error that ends the command.
func (c *console) reportUnreadable(x *xmlReport, name string, cause error) error {
	if x == nil || errors.Is(cause, fs.ErrNotExist) {
		return c.outdateXMLReport(x, name, cause)
	}
	return c.writeCause(x, name, cause)
}

// outdateXMLReport is reportUnreadable for a path that may only be mistyped, and so gets no new
// file. An earlier report is replaced all the same, or a script would read its verdict as today's.
func (c *console) outdateXMLReport(x *xmlReport, name string, cause error) error {
	if x == nil || errors.Is(cause, context.Canceled) || x.occupant() != earlierReport {
		return cause
	}
	isProtected := (&guard.Guard{}).CheckUncovered(context.Background(), x.out.path, ers.File(x.out.path)) != nil
	if isProtected { // a report that has a record is evidence
		return cause
	}
	return c.writeCause(x, name, cause)
}

func (c *console) writeCause(x *xmlReport, name string, cause error) error {
	var unwritten error
	if x.occupant() == otherContent {
		unwritten = &atomicfile.WriteError{Path: x.out.path, Err: errors.New("it is no report, and may be the data of the file that cannot be read; choose another name")}
	} else {
		x.AddUnreadable(name, explain(cause), cause)
		unwritten = c.writeXMLReport(x)
	}
	if unwritten != nil {
		c.note("erskit: " + explain(cause))
		return unwritten
	}
	return cause
}

// occupant is what a report would replace.
type occupant int

const (
	noContent occupant = iota
	earlierReport
	otherContent
)

func (x *xmlReport) occupant() occupant {
	info, err := os.Stat(x.out.path)
	if x.out.path == stdio || err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return noContent
	}
	old, err := os.Open(x.out.path)
	if err != nil {
		return otherContent
	}
	defer old.Close() //nolint:errcheck // only read
	if xmlreport.IsReport(old) {
		return earlierReport
	}
	return otherContent
}

// xml returns nil without --xml-report.
func (v *verification) xml() *xmlReport {
	if v.files == nil {
		return nil
	}
	return v.files.xml
}

// addToXMLReport takes in a holder of a directory. problem explains result.Err.
func (v *verification) addToXMLReport(result erskit.Verified, problem string) {
	switch x := v.xml(); {
	case x == nil:
	case result.Err != nil:
		x.AddUnreadable(result.Report.Record, problem, result.Err)
	default:
		x.Add(result.Report)
	}
}

// addPassedOverToXMLReport names what may hold evidence that was not judged. A
// file with no record is named only on request, and otherwise counted at the end.
func (v *verification) addPassedOverToXMLReport(f archive.File) {
	switch x := v.xml(); {
	case x == nil:
	case layout.IsUnjudged(f):
		x.AddUnjudged(f.Path, "not judged: "+withReason(f))
	case f.Kind == archive.KindNotFollowed:
		x.AddUnjudged(f.Path, "not followed: "+withReason(f))
	case f.Kind == archive.KindUnprotected && (v.requireRecords || v.allFiles):
		x.AddUnjudged(f.Path, "no record: "+withReason(f))
	}
}

// endXMLReport adds what concerns the directory as a whole.
func (v *verification) endXMLReport() {
	x := v.xml()
	if x == nil {
		return
	}
	for _, gap := range v.gaps {
		x.AddUnjudged(v.run.Directory, gap)
	}
	if v.run.Shard != "" {
		x.AddComment("this report is of shard " + v.run.Shard + " alone")
	}
	x.AddComment(v.account.String())
}
