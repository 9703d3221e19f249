package main

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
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

func content(source io.WriterTo) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := source.WriteTo(w)
		return err
	}
}

func placement(ctx *cli.Context) (cms.Placement, error) {
	if ctx.IsSet("signer") && ctx.Uint("signer") == 0 {
		return cms.Placement{}, usageError(ctx, "--signer counts from 1")
	}
	return cms.Placement{Signer: int(ctx.Uint("signer")), Parallel: ctx.Bool("parallel")}, nil
}

// editCMS applies edit to the container args[0], with the content that
// contentArgs name. The result goes to -o, or replaces the container.
func (c *console) editCMS(ctx *cli.Context, container *cms.Container, args, contentArgs []string, edit func(*cms.Container, []*ers.Object) (*archive.CMSResult, error)) error {
	detached, err := dataObjects(ctx, contentArgs)
	if err != nil {
		return err
	}
	var out output
	if ctx.IsSet("output") || args[0] == stdio {
		if out, err = neededOutput(ctx, args); err != nil {
			return err
		}
	} else {
		// It is read again under the lock, so that two runs cannot lose each other's work.
		target, err := filepath.EvalSymlinks(args[0])
		if err != nil {
			return err
		}
		unlock, err := atomicfile.LockDir(filepath.Dir(target))
		if err != nil {
			return err
		}
		defer unlock()
		if out, err = inPlace(ctx, args[0]); err != nil {
			return err
		}
		closeCMS(container)
		if container, err = cms.Open(args[0]); err != nil {
			return err
		}
		defer closeCMS(container)
	}
	edited, err := edit(container, detached)
	if err != nil {
		return c.outcome(convert.NewOutcome(args[0], "", nil, err))
	}
	if edited.Method != archive.NotDue || out.path != args[0] {
		err = c.write(out, func(w io.Writer) error {
			defer closeCMS(container) // Windows does not replace a file that is open
			return content(edited.Container)(w)
		})
	}
	c.yieldStdout(out)
	return c.outcome(convert.NewOutcome(args[0], out.path, &edited.Result, err))
}

func (c *console) cmsProtect(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 2)
	if err != nil {
		return err
	}
	place, err := placement(ctx)
	if err != nil {
		return err
	}
	options, err := createOptions(ctx)
	if err != nil {
		return err
	}
	container, err := openCMS(args[0])
	if err != nil {
		return err
	}
	defer closeCMS(container)
	return c.editCMS(ctx, container, args, args[1:], func(container *cms.Container, detached []*ers.Object) (*archive.CMSResult, error) {
		return archive.ProtectCMS(ctx.Context, container, detached, place, options)
	})
}

func (c *console) cmsEmbed(ctx *cli.Context) error {
	args, err := arguments(ctx, 2, 3)
	if err != nil {
		return err
	}
	_, outputErr := needFlag(ctx, "output")
	place, placeErr := placement(ctx)
	options, err := conversionOptions(ctx)
	if err := cmp.Or(outputErr, placeErr, err); err != nil {
		return err
	}
	container, err := openCMS(args[0])
	if err != nil {
		return err
	}
	defer closeCMS(container)
	record, err := readRecord(args[1])
	if err != nil {
		return err
	}
	return c.editCMS(ctx, container, args, args[2:], func(container *cms.Container, detached []*ers.Object) (*archive.CMSResult, error) {
		return archive.EmbedCMS(ctx.Context, container, record, detached, place, options)
	})
}

const methodStripped convert.Method = "stripped"

func (c *console) cmsStrip(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	out, err := neededOutput(ctx, args)
	if err != nil {
		return err
	}
	container, err := openCMS(args[0])
	if err != nil {
		return err
	}
	defer closeCMS(container)
	stripped, err := container.Strip()
	if err != nil {
		return named(args[0], err)
	}
	if err := c.write(out, content(stripped)); err != nil || !c.json {
		return err
	}
	return c.outcome(convert.Outcome{Record: args[0], Output: out.path, Method: methodStripped, Findings: []verify.Finding{}})
}
