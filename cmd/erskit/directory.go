package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/layout"
)

const directoryCategory = "Directories"

func mapFlag() cli.Flag {
	return &cli.StringFlag{Name: "map", Usage: "pair records and data by the record,data rows of `CSV`", Category: directoryCategory, TakesFile: true}
}

// withFlags adds those of more whose names flags lacks.
func withFlags(flags []cli.Flag, more ...cli.Flag) []cli.Flag {
	for _, flag := range more {
		if !slices.ContainsFunc(flags, func(other cli.Flag) bool { return other.Names()[0] == flag.Names()[0] }) {
			flags = append(flags, flag)
		}
	}
	return flags
}

// withDirectoryFlags adds the flags that every directory command takes.
func withDirectoryFlags(flags []cli.Flag) []cli.Flag {
	return withFlags(flags, mapFlag(),
		&cli.StringFlag{Name: "data-root", Usage: "look for the data under `DIR`, and not beside the records", Category: directoryCategory, TakesFile: true},
		&cli.StringSliceFlag{Name: "exclude", Usage: "leave out, and count, the files and directories that match `GLOB`", Category: directoryCategory, KeepSpace: true},
		&cli.StringFlag{Name: "shard", Usage: "do only part `I/N` of the archive; I runs from 0 to N-1, or from 1 to N", Category: directoryCategory},
		&cli.BoolFlag{Name: "all-files", Usage: "also print a line for each file that is no record", Category: directoryCategory, DisableDefaultText: true})
}

// refuseDirectoryFlags is for a command that was given no directory.
func refuseDirectoryFlags(ctx *cli.Context, situation string) error {
	return refuseFlags(ctx, situation, "map", "exclude", "shard", "all-files", "csv")
}

// directoryAt returns the tree at path, as the flags describe it.
func (c *console) directoryAt(ctx *cli.Context, path string) (dir archive.Directory, err error) {
	dir = archive.Directory{Path: path, DataRoot: ctx.String("data-root"), Map: ctx.String("map"), Exclude: strings.Join(ctx.StringSlice("exclude"), "\n")}
	if dir.DataRoot != "" && !isDirectory(dir.DataRoot) {
		return dir, usageError(ctx, "--data-root "+dir.DataRoot+" is not a directory")
	}
	if _, err := layout.ParseGlobs(dir.Exclude); err != nil {
		return dir, fmt.Errorf("--exclude %w", err)
	}
	if ctx.IsSet("shard") {
		if dir.Shard, err = convert.ParseShard(ctx.String("shard")); err != nil {
			return dir, err
		}
	}
	if dir.Map == "" {
		c.announceStoredMap(path)
	}
	return dir, nil
}

func (c *console) announceStoredMap(dir string) {
	stored := filepath.Join(dir, layout.MapFile)
	if _, err := os.Stat(stored); err == nil {
		c.note("info: records are paired with their data by " + stored)
	}
}

// soleDirectory is directoryAt for a command whose one argument is the directory.
func (c *console) soleDirectory(ctx *cli.Context) (archive.Directory, error) {
	args, err := arguments(ctx, 1, 1)
	if err == nil {
		err = refuseFlags(ctx, "a directory", "digest", "output")
	}
	if err != nil {
		return archive.Directory{}, err
	}
	return c.directoryAt(ctx, args[0])
}

func noRecords(dir string) error {
	return fmt.Errorf("%s holds no record; records are called FILE.ers or FILE.ers.xml", dir)
}
