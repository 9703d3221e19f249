package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/internal/archiving/layout"
)

const directoryCategory = "Directories"

func mapFlag() cli.Flag {
	return &cli.StringFlag{Name: "map", Usage: "pair records and data by the record,data rows of `CSV`", Category: directoryCategory, TakesFile: true}
}

func excludeFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "exclude", Usage: "leave out, and count, the files and directories that match `GLOB`", Category: directoryCategory, KeepSpace: true}
}

func shardFlag() cli.Flag {
	return &cli.StringFlag{Name: "shard", Usage: "do only part `I/N` of the archive; I runs from 0 to N-1, or from 1 to N", Category: directoryCategory}
}

// refuseIdleExclude fails if --exclude has no directory of data to apply to.
func refuseIdleExclude(ctx *cli.Context, situation string) error {
	if slices.ContainsFunc(ctx.Args().Slice(), isDirectory) {
		return nil
	}
	return refuseFlags(ctx, situation, "exclude")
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
		excludeFlag(),
		&cli.StringFlag{Name: "inventory", Usage: "the inventory is the directory `PLACE`, and not DIR/.erskit/inventory", Category: directoryCategory, TakesFile: true},
		shardFlag(),
		&cli.BoolFlag{Name: "require-records", Usage: "exit 3 if a file is unprotected", Category: directoryCategory},
		&cli.StringFlag{Name: "metrics", Usage: "write the run's totals to `FILE`, in Prometheus's text format", Category: directoryCategory, TakesFile: true},
		&cli.BoolFlag{Name: "all-files", Usage: "also print a line for each file that is no record", Category: directoryCategory, DisableDefaultText: true})
}

// refuseDirectoryFlags is for a command that was given no directory, or one only as a group's data.
func refuseDirectoryFlags(ctx *cli.Context, situation string) error {
	if err := refuseIdleExclude(ctx, situation); err != nil {
		return err
	}
	return refuseFlags(ctx, situation, "map", "shard", "all-files", "csv", "inventory", "csv-form", "require-records", "metrics")
}

// directoryAt returns the tree at path, as the flags describe it.
func (c *console) directoryAt(ctx *cli.Context, path string) (erskit.Input, error) {
	if !isDirectory(path) {
		return erskit.Input{}, usageError(ctx, path+" is not a directory")
	}
	if err := refuseFlags(ctx, "a directory", "digest"); err != nil {
		return erskit.Input{}, err
	}
	c.announceStoredMap(ctx, path)
	c.warnOfInventoryAbove(ctx, path)
	return c.input(ctx, path)
}

func (c *console) announceStoredMap(ctx *cli.Context, dir string) {
	stored := filepath.Join(dir, layout.MapFile)
	if _, err := os.Stat(stored); err == nil && ctx.String("map") == "" {
		c.note("info: records are paired with their data by " + stored)
	}
}

// soleDirectory is directoryAt for a command whose one argument is the directory.
func (c *console) soleDirectory(ctx *cli.Context) (erskit.Input, error) {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return erskit.Input{}, err
	}
	return c.directoryAt(ctx, args[0])
}

func noRecords(dir string) error {
	return fmt.Errorf("%s holds no record; records are called FILE.ers or FILE.ers.xml", dir)
}
