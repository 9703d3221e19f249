package main

import (
	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

func verifyFile(ctx *cli.Context, verifier *verify.Verifier, args []string) (*verify.Report, error) {
	in, err := readSource(ctx, args)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.container != nil {
		if page := ctx.String("html"); page != "" {
			if _, err := outputAt(ctx, page, outsideFiles(in.container, args)); err != nil {
				return nil, err
			}
		}
		report, err := verifier.VerifyContainer(ctx.Context, in.container)
		return report, named(args[0], err)
	}
	data, err := dataOrBeside(ctx, args[0], args[1:])
	if err != nil {
		return nil, named(args[0], err)
	}
	report, err := pair(ctx, args[0], in.record, data).Verify(ctx.Context, verifier)
	if err == nil && in.token != nil && report.Embedded == nil {
		report.Syntax = syntaxToken
	}
	return report, named(args[0], err)
}
