package main

import (
	"crypto/x509"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

func ltapImportCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "import",
		Usage:     "copy an existing archive, with its records, into a store",
		ArgsUsage: "DIR",
		Description: examples("Stop the store's server first. Each line printed is a reference and its file. What does\n"+
			"not verify is left out, and so are containers and files with no record. It is safe to\nrun again.",
			"erskit ltap import archive/ --dir store"),
		Flags: withDirectoryFlags(append(trustFlags(), storeFlag(), jsonFlag(),
			&cli.StringFlag{Name: "owner", Usage: "give the objects to the client with the certificate in `FILE`", DefaultText: "clients on loopback that have none", TakesFile: true})),
		Action: c.ltapImport,
	}
}

type ltapImported struct {
	Path      string           `json:"path"`
	Reference ltap.Reference   `json:"reference,omitempty"`
	Unchanged bool             `json:"unchanged,omitempty"`
	NoRecord  bool             `json:"noRecord,omitempty"`
	Error     string           `json:"error,omitempty"`
	Findings  []verify.Finding `json:"findings,omitempty"`
}

func ltapImportOptions(ctx *cli.Context) (o ltap.ImportOptions, err error) {
	if o.Verifier, _, err = checker(ctx); err != nil || !ctx.IsSet("owner") {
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

	source, err := c.directoryAt(ctx, args[0])
	if err != nil {
		return err
	}
	options, err := ltapImportOptions(ctx)
	if err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "importing")
	if err != nil {
		return err
	}
	defer b.close()
	b.quiet = true
	if err := b.checkInventory(ctx, source); err != nil {
		return err
	}
	options.AllFiles = true
	run := &importRun{bulk: b}
	tree := archive.Directory{Path: source.Path, DataRoot: source.DataRoot, Map: source.Map, Exclude: strings.Join(source.Exclude, "\n"), Shard: source.Shard}
	err = ltap.Import(ctx.Context, dir, tree, options, run.each)
	idle := run.adopted+run.unchanged+run.failed == 0
	if err != nil && idle {
		return err
	}
	if run.containers > namedPerKind && !b.allFiles {
		c.note(fmt.Sprintf("warning: %d more containers are left out; --all-files lists each", run.containers-namedPerKind))
	}
	if idle && source.Shard.Count <= 1 {
		if b.account.Containers == 0 {
			return b.finishEmpty(source)
		}
		b.code = exitUsage // nothing could be imported
	}
	return b.finishWith(err, fmt.Sprintf("%s imported, %d there already, %d without a record, %d failed",
		plural(run.adopted, "object"), run.unchanged, b.account.Unprotected, run.failed))
}

// importRun prints and counts the outcomes of an import.
type importRun struct {
	*bulk
	adopted, unchanged, failed, containers int
}

func (r *importRun) each(result ltap.Imported) {
	line := ltapImported{Path: result.Path, Reference: result.Reference, Unchanged: result.Unchanged, NoRecord: result.NoRecord}
	switch {
	case result.File != nil:
		r.count(*result.File)
		return
	case result.Err != nil:
		r.failed++
		line.Error = r.explain(named(result.Path, result.Err))
		r.fail(result.Path, result.Err)
	case result.Unchanged:
		r.unchanged++
	case !result.NoRecord:
		r.adopted++
	}
	if result.Description != nil {
		line.Findings = advised(result.Description.Findings)
		r.warnings.add(&audit.Row{File: archive.File{Path: result.Path}, Findings: line.Findings})
	}
	if r.json {
		sayJSON(r.console, line)
	} else if result.Reference != "" {
		r.say(string(result.Reference) + " " + result.Path)
	}
}

func (r *importRun) count(f archive.File) {
	if f.Kind == archive.KindRecord {
		r.bulk.count(f)
		return
	}
	r.passedOver(f)
	if f.Kind != archive.KindContainer {
		return
	}
	r.containers++
	if r.containers <= namedPerKind && !r.allFiles {
		r.note("warning: the container " + f.Path + " is left out; erskit extract writes its records and data in a form that can be imported")
	}
}
