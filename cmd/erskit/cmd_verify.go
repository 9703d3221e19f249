package main

import (
	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

func verifyCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "judge a record, the records in a CMS file, or a directory of records",
		ArgsUsage: "RECORD|CMS [DATA...] | DIR",
		Description: examples("With no DATA, the data of FILE.ers or FILE.ers.xml is FILE. No trust anchor is built in.",
			"erskit verify contract.txt.ers --trust root.pem", "erskit verify archive/ --integrity-only"),
		Flags:  append(verifyFlags(), mapFlag()),
		Action: c.verify,
	}
}

func (c *console) judge(ctx *cli.Context, integrityOnly bool) (*verify.Verifier, error) {
	for _, flag := range []string{"trust", "crl", "ocsp", "online", "at"} {
		if integrityOnly && ctx.IsSet(flag) {
			c.note("warning: trust is not judged, so --" + flag + " has no effect; that needs --trust without --integrity-only")
		}
	}
	return newVerifier(ctx, verify.Options{IntegrityOnly: integrityOnly, Group: ctx.Bool("group")})
}

func (c *console) verify(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	verifier, err := c.judge(ctx, ctx.Bool("integrity-only"))
	if err != nil {
		return err
	}
	page, err := htmlPage(ctx, args)
	if err != nil {
		return err
	}
	if isDirectory(args[0]) {
		return c.verifyDirectory(ctx, verifier, page)
	}
	if err := refuseFlags(ctx, "one record", "map"); err != nil {
		return err
	}
	report, err := verifyFile(ctx, verifier, args)
	if err != nil {
		return err
	}
	report.Record = args[0]
	advise(report)
	page.add(report)
	if err := page.write(c); err != nil {
		return err
	}
	c.report(report)
	return verdictCode(report.Verdict)
}
