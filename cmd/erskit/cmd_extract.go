package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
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
	in, options, err := c.oneFile(ctx, unlimited)
	if err != nil {
		return err
	}
	return c.extractTo(ctx, in, options)
}

// extractTo returns the exit code of the worst verdict.
func (c *console) extractTo(ctx *cli.Context, in erskit.Input, options erskit.Options) error {
	if options.Output == stdio {
		return usageError(ctx, "-o must name a directory")
	}
	outcomes, err := erskit.Extract(ctx.Context, in, options)
	if err != nil {
		return err
	}
	code := exitOK
	for _, o := range outcomes {
		if err := c.outcome(o); err != nil {
			c.note("erskit: " + explain(err))
		}
		for _, f := range o.Findings {
			code = code.worse(verdictCode(cmp.Or(f.Verdict, verify.Intact)))
		}
	}
	return code
}
