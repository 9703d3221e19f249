package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/archiving/unpack"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

func extractCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "extract",
		Usage:     "write a container's records, and the exact bytes that they cover, to a directory",
		ArgsUsage: "[RECORD] CONTAINER [DATA...]",
		Description: examples("erskit verify reads the directory. A record that does not verify is written too, and the\nexit code is that of its verdict.",
			"erskit extract contract.asice -o contract/"),
		Flags:  []cli.Flag{outputFlag("write into `DIR`"), forceFlag(), jsonFlag(), dataRootFlag()},
		Action: c.extract,
	}
}

func (c *console) extract(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	dir, err := needFlag(ctx, "output")
	if err != nil {
		return err
	}
	if dir == stdio {
		return usageError(ctx, "-o must name a directory")
	}
	in, err := readSource(ctx, args)
	if err != nil {
		return err
	}
	if in.record != nil && len(args) > 1 { // a XAIP may follow its detached record
		data, err := dataObjects(ctx, args[1:])
		if err == nil {
			in.container, err = pair(ctx, args[0], in.record, data).Open()
		}
		if err != nil {
			return err
		}
	}
	defer in.close()
	if in.container == nil {
		return cmp.Or(in.token, fmt.Errorf("%s: it is a bare record, and not a container, so there is nothing to extract", args[0]))
	}
	report, err := verify.Integrity().VerifyContainer(ctx.Context, in.container)
	if err != nil {
		return named(args[0], err)
	}
	planned, err := unpack.Plan(in.container.Contents())
	if err != nil {
		return named(args[0], err)
	}
	files, err := extractedFiles(dir, planned)
	if err == nil {
		err = writeAll(ctx, dir, files, outsideFiles(in.container, args))
	}
	if err != nil {
		return err
	}
	return c.sayExtracted(args[0], dir, planned, report)
}

func extractedFiles(dir string, planned *unpack.Layout) (files []newFile, err error) {
	for _, file := range planned.Files {
		files = append(files, newFile{path: filepath.Join(dir, file.Name), write: content(file.Content)})
	}
	paths := []string{filepath.Join(dir, layout.Own), filepath.Join(dir, filepath.FromSlash(layout.MapFile))}
	for _, file := range files {
		paths = append(paths, file.path)
	}
	for _, path := range paths {
		if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
			return nil, &atomicfile.WriteError{Path: path, Err: errors.New("it is a link, which could lead outside the directory; move it away")}
		}
	}
	stored, err := layout.ReadStored(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) || len(planned.Map) == 0 {
		return files, err
	}
	rows := layout.Map{}
	maps.Copy(rows, stored) // the records that were there keep their data
	maps.Copy(rows, planned.Map)
	if err := os.MkdirAll(paths[0], 0o777); err != nil {
		return nil, &atomicfile.WriteError{Path: paths[0], Err: errors.Unwrap(err)}
	}
	return append(files, newFile{path: paths[1], write: atomicfile.Content(rows.CSV())}), nil
}

func (c *console) sayExtracted(name, dir string, planned *unpack.Layout, report *verify.Report) error {
	general := slices.DeleteFunc(slices.Clone(report.Findings), func(f verify.Finding) bool { return f.Within != "" })
	if len(report.Uncovered) > 0 {
		general = append(general, renewal.Remark(rule.ContentUncovered, "", fmt.Sprintf("what no record protects was not extracted: %s, such as %s", plural(len(report.Uncovered), "item"), report.Uncovered[0])))
	}
	for i, r := range planned.Records {
		inner := *report.Embedded[i]
		inner.Findings = slices.Concat(general, inner.Findings)
		general = nil
		if r.Members > 0 {
			inner.Findings = append(inner.Findings, collapsedRemark(r))
		}
		outcome := convert.NewOutcome(name, filepath.Join(dir, r.Name), &convert.Result{Method: methodExtracted, Report: &inner}, nil)
		if r.Name == "" {
			outcome = convert.NewOutcome(name, "", nil, &verify.RefusedError{Report: &inner})
		}
		if err := c.outcome(outcome); err != nil {
			c.note("erskit: " + explain(err))
		}
	}
	return verdictCode(report.Verdict)
}

func collapsedRemark(r unpack.Record) verify.Finding {
	message := fmt.Sprintf("the %d members of this XAdES signature were written out, but their digests collapse into one leaf, so only the signature itself proves them", r.Members)
	if r.Joined != "" {
		message += "; the record is paired with " + r.Joined + ", their sorted digests"
	}
	return renewal.Remark(rule.MembersCollapsed, "", message)
}
