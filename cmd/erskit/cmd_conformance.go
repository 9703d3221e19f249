package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/conformance"
)

func conformanceCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:  "conformance",
		Usage: "test vectors for both syntaxes, for erskit or any other implementation",
		Description: examples("To test your own implementation, export the suite and read adapters/README.md in it.",
			"erskit conformance export suite/", "erskit conformance run --adapter ./my-adapter --html report.html"),
		Subcommands: []*cli.Command{{
			Name:        "list",
			Usage:       "print the vectors, one a line",
			Description: examples("A line has the id, the expected verdict, the level, the clause and the features.\nWith --json it is the vector's entry in the manifest.", "erskit conformance list --id trees --feature xml"),
			Flags:       filterFlags(),
			Action:      c.conformanceList,
		}, {
			Name:        "export",
			Usage:       "write the vectors, their manifest and example adapters to a directory",
			ArgsUsage:   "DIR",
			Description: examples("DIR/manifest.json names every file, and DIR/manifest.schema.json explains it.\nDIR/adapters/README.md has the adapter protocol.", "erskit conformance export suite/"),
			Flags:       []cli.Flag{forceFlag(), &cli.BoolFlag{Name: "json", Usage: "print what was written as a JSON object"}},
			Action:      c.conformanceExport,
		}, {
			Name:  "run",
			Usage: "test erskit, or the implementation behind an adapter",
			Description: examples("An adapter is called as COMMAND verify RECORD DATA..., with ERS_TRUST and ERS_AT in its\n"+
				"environment. It exits 0 to accept, 1 to reject and 77 to skip; all else is a crash.\n"+
				"The run exits 1 if a vector fails that was not expected to, or the reverse.",
				"erskit conformance run", "erskit conformance run --adapter ./my-adapter --producer",
				`erskit conformance run --adapter "python3 adapter.py" --skip cms --junit results.xml`),
			Flags: append(filterFlags(), forceFlag(),
				&cli.StringFlag{Name: "adapter", Usage: "test the implementation behind `COMMAND`, which may have arguments"},
				&cli.BoolFlag{Name: "resident", Usage: "start COMMAND serve once for each core, and send it requests as lines of JSON"},
				&cli.BoolFlag{Name: "producer", Usage: "test creating and renewing, and not verifying"},
				&cli.StringSliceFlag{Name: "skip", Usage: "skip the vectors that need `FEATURE`"},
				&cli.StringSliceFlag{Name: "opt-in", Usage: "also give the adapter the vectors that need the opt-in `FEATURE`, or all"},
				&cli.DurationFlag{Name: "timeout", Value: 30 * time.Second, Usage: "the `TIME` that one vector may take"},
				&cli.StringFlag{Name: "expected-failures", Usage: "a `FILE` of ids or patterns that are known to fail, each with its cause", TakesFile: true},
				&cli.StringFlag{Name: "junit", Usage: "also write JUnit XML to `FILE`", TakesFile: true},
				&cli.StringFlag{Name: "html", Usage: "also write a page to `FILE`", TakesFile: true}),
			Action: c.conformanceRun,
		}, {
			Name:      "report",
			Usage:     "set the results of several implementations side by side",
			ArgsUsage: "RESULTS...",
			Description: examples("Each file holds what one run printed with --json. Its name heads its column.",
				"erskit conformance run --adapter ./my-adapter --json > mine.jsonl", "erskit conformance report mine.jsonl theirs.jsonl --html both.html"),
			Flags: []cli.Flag{forceFlag(),
				&cli.BoolFlag{Name: "json", Usage: "print one JSON object for each implementation and area"},
				&cli.StringFlag{Name: "html", Usage: "also write a page to `FILE`", TakesFile: true}},
			Action: c.conformanceReport,
		}},
	}
}

func filterFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "id", Usage: "only the vectors whose id is, starts with or matches `PATTERN`"},
		&cli.StringSliceFlag{Name: "feature", Usage: "only the vectors that need `FEATURE`"},
		&cli.BoolFlag{Name: "json", Usage: "print one JSON object for each vector"},
	}
}

func chosenVectors(ctx *cli.Context) (conformance.Filter, error) {
	_, err := arguments(ctx, 0, 0)
	return conformance.Filter{IDs: ctx.StringSlice("id"), Features: ctx.StringSlice("feature")}, err
}

func (c *console) conformanceList(ctx *cli.Context) error {
	filter, err := chosenVectors(ctx)
	if err != nil {
		return err
	}
	vectors, err := conformance.Select(filter)
	if err != nil {
		return err
	}
	idWidth := 0
	clauseWidth := 0
	for _, v := range vectors {
		idWidth = max(idWidth, len(v.ID))
		clauseWidth = max(clauseWidth, len(v.Clause))
	}
	for _, v := range vectors {
		if c.json {
			sayJSON(c, v)
			continue
		}
		level := v.Requirement
		if v.Ambiguous {
			level = "ambiguous"
		}
		c.say(strings.TrimSpace(fmt.Sprintf("%-*s  %-13s  %-9s  %-*s  %s", idWidth, v.ID, v.Expected, level, clauseWidth, v.Clause, strings.Join(v.Features, " "))))
	}
	return nil
}
