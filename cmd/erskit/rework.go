package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/verify"
)

// recordWork makes something of a record, with the objects that it covers.
type recordWork func(data []*ers.Object) (*convert.Result, error)

// onData does work on a record with its data and unnamed members, or else with
// the objects of a XAIP, if the data is one that the record travels apart from.
func onData(ctx *cli.Context, p detached.Pair, members []*ers.Object, v *verify.Verifier, work recordWork) (_ *convert.Result, inPackage bool, _ error) {
	result, err := work(slices.Concat(p.Data, members))
	if err == nil {
		if result.Method == convert.Sealed || result.Method == archive.HashTreeRenewal {
			result.Report.Findings = append(result.Report.Findings, renewal.MembersFound(result.Record.Syntax, members)...)
		}
		return result, false, nil
	}
	objects, done, err := p.Objects(ctx.Context, v, err)
	defer done()
	if err != nil {
		return nil, false, err
	}
	result, err = work(objects)
	return result, true, err
}

// rework writes the record that work makes of the one read from path, in the same wrapper.
func (c *console) rework(ctx *cli.Context, path string, in source, data, members []*ers.Object, out output, v *verify.Verifier, work recordWork) error {
	p := pair(ctx, path, in.record, data)
	result, inPackage, err := onData(ctx, p, members, v, work)
	var file []byte
	if err == nil {
		var findings []verify.Finding
		file, findings, err = p.File(ctx.Context, v, detached.Output{Path: out.path, Record: result.Record, Wrapper: in.wrapper, InPackage: inPackage})
		result.Report.Findings = append(result.Report.Findings, findings...)
	}
	return c.deliverFile(path, out, file, result, err)
}
