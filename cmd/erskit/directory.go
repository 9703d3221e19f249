package main

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/custody/layout"
)

func mapFlag() cli.Flag {
	return &cli.StringFlag{Name: "map", Usage: "pair records and data by the record,data rows of `CSV`", TakesFile: true}
}

func noRecords(dir string) error {
	return fmt.Errorf("%s holds no record; records are called FILE.ers or FILE.ers.xml", dir)
}

func count[T any](items iter.Seq[T]) (n int) {
	for range items {
		n++
	}
	return n
}

// directoryEntries returns the records of the command's one argument, and starts
// the progress bar.
func (c *console) directoryEntries(ctx *cli.Context, activity string) (entries iter.Seq[archive.Entry], stop func(), err error) {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return nil, nil, err
	}
	if err := refuseFlags(ctx, "a directory", "digest", "output"); err != nil {
		return nil, nil, err
	}
	dir := archive.Directory{Path: args[0], DataRoot: ctx.String("data-root"), Map: ctx.String("map")}
	if dir.DataRoot != "" && !isDirectory(dir.DataRoot) {
		return nil, nil, usageError(ctx, "--data-root "+dir.DataRoot+" is not a directory")
	}
	if entries, err = dir.Entries(); err != nil {
		return nil, nil, err
	}
	stored := filepath.Join(dir.Path, layout.MapFile)
	if _, err := os.Stat(stored); err == nil && dir.Map == "" {
		c.note("info: records are paired with their data by " + stored)
	}
	return entries, c.startProgress(activity, func() int { return count(entries) }), nil
}
