package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

func cmsCommand(c *console) *cli.Command {
	editFlags := func(output string) []cli.Flag {
		return slices.Concat(authorityFlags(), trustFlags(), []cli.Flag{
			outputFlag(output), forceFlag(), jsonFlag(), digestFlag(),
			&cli.UintFlag{Name: "signer", Usage: "put the record on signer `N`, counted from 1", DefaultText: "that of the latest record, or 1"},
			&cli.BoolFlag{Name: "parallel", Usage: "put the record beside the latest, over the same bytes"},
		})
	}
	return &cli.Command{
		Name:        "cms",
		Usage:       "records inside CMS signatures and enveloped messages",
		Description: examples("verify, inspect and renew take a CMS file directly.", "erskit cms protect contract.p7m --tsa dev"),
		Subcommands: []*cli.Command{{
			Name: "protect", Usage: "create a record and embed it", ArgsUsage: "CMS [CONTENT]",
			Description: examples("CONTENT is needed if it is detached. CMS is replaced atomically unless -o is given.", "erskit cms protect contract.p7m --tsa dev"),
			Flags:       append(editFlags("write the container to `FILE`, and leave the old one"), hashFlag("the hash `ALG`", "sha256")),
			Action:      c.cmsProtect,
		}, {
			Name: "embed", Usage: "embed a record that covers the container", ArgsUsage: "CMS RECORD [CONTENT]",
			Description: examples("An XML record is converted first.", "erskit cms embed contract.p7m contract.p7m.ers -o protected.p7m"),
			Flags:       editFlags("write the container to `FILE`"),
			Action:      c.cmsEmbed,
		}, {
			Name: "extract", Usage: "write each record, and the bytes that it covers, to a directory", ArgsUsage: "CMS [CONTENT]",
			Description: examples("The files are numbered in time order, and follow the FILE / FILE.ers convention.", "erskit cms extract protected.p7m -o records/"),
			Flags:       append(conversionFlags("asn1"), outputFlag("write into `DIR`"), digestFlag()),
			Action:      c.cmsExtract,
		}, {
			Name: "strip", Usage: "write the container as it was before any record", ArgsUsage: "CMS",
			Description: examples("The records are not kept: extract them first.", "erskit cms strip protected.p7m -o original.p7m"),
			Flags:       []cli.Flag{outputFlag("write the container to `FILE`"), forceFlag(), jsonFlag()},
			Action:      c.cmsStrip,
		}},
	}
}

func (c *console) cmsProtect(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 2)
	if err != nil {
		return err
	}
	return c.embed(ctx, args[0], args[1:], "")
}

func (c *console) cmsEmbed(ctx *cli.Context) error {
	args, err := arguments(ctx, 2, 3)
	if err != nil {
		return err
	}
	if _, err := needFlag(ctx, "output"); err != nil {
		return err
	}
	if args[1] == "" {
		return usageError(ctx, "RECORD is empty")
	}
	return c.embed(ctx, args[0], args[2:], args[1])
}

func (c *console) embed(ctx *cli.Context, path string, content []string, record string) error {
	options, err := c.writingOptions(ctx, record == "")
	if err != nil {
		return err
	}
	in, err := c.input(ctx, path, content...)
	if err == nil {
		record, err = c.rereadable(&in, record)
	}
	if err != nil {
		return err
	}
	return c.only(erskit.Embed(ctx.Context, in, record, options))
}

// cmsExtract fails only for an invalid record: it is often used without the detached content.
func (c *console) cmsExtract(ctx *cli.Context) error {
	in, options, err := c.oneFile(ctx, 2)
	if err != nil {
		return err
	}
	options.Numbered = true
	if err := c.extractTo(ctx, in, options); err != exitIndeterminate {
		return err
	}
	return nil
}

func (c *console) cmsStrip(ctx *cli.Context) error {
	in, _, err := c.oneFile(ctx, 1)
	if err != nil {
		return err
	}
	out, err := neededOutput(ctx, []string{in.Path})
	if err != nil {
		return err
	}
	h, err := holder.Source{Files: files.From(in.FS), Path: in.Path, AsCMS: true}.Open()
	if err != nil {
		return err
	}
	defer h.Close()
	stripped, err := h.CMS.Strip()
	if err != nil {
		return named(in.Path, err)
	}
	if err := c.write(out, guard.ContentOf(stripped)); err != nil || !c.json {
		return err
	}
	return c.outcome(convert.Outcome{Record: in.Path, Output: out.path, Method: method.Stripped, Findings: []verify.Finding{}})
}
