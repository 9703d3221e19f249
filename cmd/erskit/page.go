package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

// page collects the reports for --html. It is nil without that flag.
type page struct {
	output
	reports []*verify.Report
}

func htmlPage(ctx *cli.Context, inputs []string) (*page, error) {
	if !ctx.IsSet("html") {
		return nil, nil
	}
	o, err := outputAt(ctx, ctx.String("html"), inputs)
	return &page{output: o}, err
}

func (p *page) add(reports ...*verify.Report) {
	if p != nil {
		p.reports = append(p.reports, reports...)
	}
}

func (p *page) write(c *console) error {
	if p == nil {
		return nil
	}
	defer c.yieldStdout(p.output)
	return c.write(p.output, func(w io.Writer) error { return verify.WriteHTML(w, p.reports...) })
}
