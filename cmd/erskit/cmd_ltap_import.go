package main

import (
	"crypto/x509"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

func ltapImportCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "copy an existing archive, with its records, into a store",
		ArgsUsage: "DIR",
		Description: examples("Stop the store's server first. Each line printed is a reference and its file. What does\n"+
			"not verify is left out, and so is a file that has no record. It is safe to run again.",
			"erskit ltap import archive/ --dir store"),
		Flags: append(trustFlags(), storeFlag(), mapFlag(), jsonFlag(),
			&cli.StringFlag{Name: "data-root", Usage: "the `DIR` that holds the data, if it is not beside the records", TakesFile: true},
			&cli.StringFlag{Name: "owner", Usage: "give the objects to the client with the certificate in `FILE`", DefaultText: "clients on loopback that have none", TakesFile: true}),
		Action: c.ltapImport,
	}
}

type ltapImported struct {
	Path      string         `json:"path"`
	Reference ltap.Reference `json:"reference,omitempty"`
	Unchanged bool           `json:"unchanged,omitempty"`
	NoRecord  bool           `json:"noRecord,omitempty"`
	Error     string         `json:"error,omitempty"`
}

func ltapImportOptions(ctx *cli.Context) (o ltap.ImportOptions, err error) {
	if o.Verifier, err = checker(ctx); err != nil || !ctx.IsSet("owner") {
		return o, err
	}
	o.Owner, err = parseFile(ctx.String("owner"), func(content []byte) (*x509.Certificate, error) {
		certificates, err := verify.ReadCertificates(content)
		if err != nil {
			return nil, err
		}
		return x509.ParseCertificate(certificates[0])
	})
	return o, err
}

func (c *console) ltapImport(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	dir, err := needFlag(ctx, "dir")
	if err != nil {
		return err
	}
	if !isDirectory(args[0]) {
		return usageError(ctx, args[0]+" is not a directory")
	}
	if root := ctx.String("data-root"); root != "" && !isDirectory(root) {
		return usageError(ctx, "--data-root "+root+" is not a directory")
	}
	options, err := ltapImportOptions(ctx)
	if err != nil {
		return err
	}
	code, adopted, unchanged, leftOut, failed := exitOK, 0, 0, 0, 0
	source := archive.Directory{Path: args[0], DataRoot: ctx.String("data-root"), Map: ctx.String("map")}
	err = ltap.Import(ctx.Context, dir, source, options, func(result ltap.Imported) {
		line := ltapImported{Path: result.Path, Reference: result.Reference, Unchanged: result.Unchanged, NoRecord: result.NoRecord}
		switch {
		case result.Err != nil:
			code, failed, line.Error = code.worse(codeOf(result.Err)), failed+1, explain(named(result.Path, result.Err))
			c.note("erskit: " + line.Error)
		case result.NoRecord:
			leftOut++
			c.note("warning: " + result.Path + " has no record, and is left out; hand it over with erskit ltap archive")
		case result.Unchanged:
			unchanged++
		default:
			adopted++
		}
		if c.json {
			sayJSON(c, line)
		} else if result.Reference != "" {
			c.say(string(result.Reference) + " " + result.Path)
		}
	})
	if err != nil {
		return err
	}
	if adopted+unchanged+failed == 0 {
		return noRecords(args[0])
	}
	c.note(fmt.Sprintf("%s imported, %d there already, %d without a record, %d failed", plural(adopted, "object"), unchanged, leftOut, failed))
	return code
}
