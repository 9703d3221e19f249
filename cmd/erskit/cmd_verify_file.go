package main

import (
	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

func verifyFile(ctx *cli.Context, verifier *verify.Verifier, args []string) (*verify.Report, error) {
	in, err := readInput(args...)
	if err != nil {
		return nil, err
	}
	defer in.close()
	var report *verify.Report
	data, err := in.data(ctx, args)
	switch {
	case err != nil:
	case in.container != nil:
		report, err = verifier.VerifyCMS(ctx.Context, in.container, data...)
	default:
		report, err = verifier.Verify(ctx.Context, in.record, data...)
	}
	return report, named(args[0], err)
}
