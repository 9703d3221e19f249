package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/ltap"
)

func ltapExportCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "fetch an object and its record",
		ArgsUsage: "REF",
		Description: examples("It checks the record's integrity, and writes FILE and FILE.ers or FILE.ers.xml. FILE is\n"+
			"the name that the object was archived under, if that is a plain file name.",
			"erskit ltap export $REF -o out --to xml"+exampleURL),
		Flags: ltapClientFlags(outputFlag("write the two files into `DIR`"), forceFlag(),
			&cli.StringFlag{Name: "to", Usage: "the record's `SYNTAX`: asn1 or xml", DefaultText: "asn1, or the one that it was imported in"}),
		Action: c.ltapAction(c.ltapExport),
	}
}

type ltapExported struct {
	ltap.Description
	Data   string `json:"data"`
	Record string `json:"record"`
}

func (c *console) ltapExport(ctx context.Context, call ltapCall) error {
	dir, err := needFlag(call.Context, "output")
	if err != nil {
		return err
	}
	if dir == stdio {
		return usageError(call.Context, "an export is two files, so -o takes a directory")
	}
	syntax := ers.Syntax(call.String("to"))
	if _, err := anyers.Codec(syntax); syntax != "" && err != nil {
		return err
	}
	// The directory for temporary files may be small, or lie in memory.
	call.client.TempDir = layout.NearestExisting(dir)
	object, err := call.client.ExportStream(ctx, call.reference(), syntax)
	if err != nil {
		return call.failure(err)
	}
	defer object.Close() //nolint:errcheck // only read
	data := ers.Open(object.Name, func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(object.Data, 0, object.Data.Size())), nil
	})
	digest, err := data.Digest(ers.Form{Hash: ers.SHA256})
	if err != nil {
		return err
	}
	data.Name = filepath.Join(dir, exportName(object.Name, digest))
	result := ltapExported{Description: object.Description, Data: data.Name, Record: data.Name + layout.Suffix(object.Syntax == ers.XML)}
	if err := c.writeExport(call.Context, dir, data, ers.Bytes(result.Record, object.Record.Bytes())); err != nil {
		return err
	}
	if c.json {
		sayJSON(c, result)
	} else {
		c.say(fmt.Sprintf("%s: %s with %s (existed at %s)", result.Method, result.Data, result.Record, result.ExistedAt.Format(time.RFC3339)))
	}
	c.warn(result.Record, result.Findings)
	return nil
}

// exportName never lets the archive choose more than a visible file in the
// directory: any other name gives way to one made from the data's digest.
func exportName(given string, digest []byte) string {
	const longest = 240 // leaves room for the record's suffix
	name := path.Base(given)
	_, isRecord := layout.Stem(name)
	odd := strings.ContainsFunc(name, func(r rune) bool { return !harmless(r) || strings.ContainsRune(`/\:*?"<>|`, r) })
	isLocal := fs.ValidPath(given) && filepath.IsLocal(name)
	hasOddEnd := strings.ContainsAny(name[:1], ".-") || strings.ContainsAny(name[len(name)-1:], ". ")
	isPlain := !odd && !hasOddEnd && len(name) <= longest
	if isRecord || !isLocal || !isPlain {
		return fmt.Sprintf("data-%x", digest[:8])
	}
	return name
}

// writeExport writes each file to the path that is its name. It leaves alone one
// that is there already, as after an export in the other syntax.
func (c *console) writeExport(ctx *cli.Context, dir string, files ...*ers.Object) error {
	var lacking []guard.Write
	for _, file := range files {
		if info, err := os.Lstat(file.Name); err == nil && !info.Mode().IsRegular() {
			return &atomicfile.WriteError{Path: file.Name, Err: errors.New("it is not a regular file; choose another directory")}
		}
		if !guard.SameBytes(ers.File(file.Name), file) {
			lacking = append(lacking, guard.Write{Path: file.Name, Content: guard.ContentOf(file)})
		}
	}
	kept, err := (&guard.Guard{Force: ctx.Bool("force")}).WriteAll(ctx.Context, dir, lacking, nil)
	c.warn(dir, kept)
	return err
}
