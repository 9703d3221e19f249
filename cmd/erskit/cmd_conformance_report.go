package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/conformance"
)

// comparedArea is a line of conformance report --json.
type comparedArea struct {
	Subject string `json:"subject"`
	conformance.AreaCount
}

func (c *console) conformanceReport(ctx *cli.Context) error {
	paths, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	if slices.Contains(paths, stdio) {
		return usageError(ctx, "each column is named after its file, so save the results first")
	}
	all, err := savedRuns(paths)
	if err != nil {
		return err
	}
	if ctx.IsSet("html") {
		page, err := outputOf(ctx, "html", paths)
		if err != nil {
			return err
		}
		if err := c.write(page, all.WriteHTML); err != nil {
			return err
		}
		c.yieldStdout(page)
	}
	if !c.json {
		return all.WriteTable(c.out)
	}
	for _, report := range all {
		for _, area := range report.Areas() {
			sayJSON(c, comparedArea{report.Subject, area})
		}
	}
	return nil
}

// savedRuns names the columns by whole paths if two files have one name.
func savedRuns(paths []string) (all conformance.Comparison, err error) {
	names := map[string]bool{}
	for _, path := range paths {
		report, err := conformance.ReadReport(path)
		if err != nil {
			return nil, err
		}
		all = append(all, report)
		names[report.Subject] = true
	}
	if len(names) < len(all) {
		for i, report := range all {
			report.Subject = escaped(paths[i])
		}
	}
	return all, nil
}
