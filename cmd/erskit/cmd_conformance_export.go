package main

import (
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func (c *console) conformanceExport(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	dir := args[0]
	if dir == "" || dir == stdio {
		return usageError(ctx, "the suite is many files, so name a directory")
	}
	vectors, err := copiesOf(conformance.Files(), dir)
	if err != nil {
		return err
	}
	adapters, err := copiesOf(conformance.Adapters(), filepath.Join(dir, "adapters"))
	if err != nil {
		return err
	}
	all := append(vectors, adapters...)
	kept, err := (&guard.Guard{Force: ctx.Bool("force"), Root: dir}).WriteAll(ctx.Context, dir, all, nil)
	if err != nil {
		return err
	}
	c.warn(dir, kept)
	done := exportedSuite{len(all), filepath.Join(dir, "manifest.json"), filepath.Join(dir, "adapters", "README.md")}
	if c.json {
		sayJSON(c, done)
	} else {
		c.say(fmt.Sprintf("wrote %d files; %s lists the vectors, and %s says how to run them", done.Files, done.Manifest, done.Protocol))
	}
	return nil
}

type exportedSuite struct {
	Files    int    `json:"files"`
	Manifest string `json:"manifest"`
	Protocol string `json:"protocol"`
}

// copiesOf returns the writes that put the files of source below dir.
func copiesOf(source fs.FS, dir string) (writes []guard.Write, err error) {
	err = fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(source, name)
		writes = append(writes, guard.Write{Path: filepath.Join(dir, name), Content: atomicfile.Content(content)})
		return err
	})
	return writes, err
}
