package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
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
	object, err := call.client.Export(ctx, call.reference(), syntax)
	if err != nil {
		return call.failure(err)
	}
	result := ltapExported{Description: object.Description, Data: filepath.Join(dir, exportName(object))}
	result.Record = result.Data + layout.Suffix(object.Syntax == ers.XML)
	if err := writeExport(call.Context, dir, exportFile{result.Data, object.Data}, exportFile{result.Record, object.Record.Bytes()}); err != nil {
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
func exportName(object *ltap.Object) string {
	const longest = 240 // leaves room for the record's suffix
	name := path.Base(object.Name)
	_, isRecord := layout.Stem(name)
	odd := strings.ContainsFunc(name, func(r rune) bool { return !harmless(r) || strings.ContainsRune(`/\:*?"<>|`, r) })
	if odd || isRecord || !fs.ValidPath(object.Name) || !filepath.IsLocal(name) || len(name) > longest ||
		strings.ContainsAny(name[:1], ".-") || strings.ContainsAny(name[len(name)-1:], ". ") {
		return fmt.Sprintf("data-%x", ers.SHA256.Sum(object.Data)[:8])
	}
	return name
}

type exportFile struct {
	path    string
	content []byte
}

// writeExport leaves alone a file that is there already, as after an export in
// the other syntax.
func writeExport(ctx *cli.Context, dir string, files ...exportFile) error {
	var lacking []newFile
	for _, file := range files {
		if info, err := os.Lstat(file.path); err == nil && !info.Mode().IsRegular() {
			return &atomicfile.WriteError{Path: file.path, Err: errors.New("it is not a regular file; choose another directory")}
		}
		if present, err := limits.ReadFile(file.path, int64(len(file.content))); err != nil || !bytes.Equal(present, file.content) {
			lacking = append(lacking, newFile{file.path, atomicfile.Content(file.content)})
		}
	}
	return writeAll(ctx, dir, lacking, nil)
}
