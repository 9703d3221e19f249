package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/disk/files"
)

func inventoryCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "inventory",
		Usage:     "note what a directory holds, so that a lost or changed file is noticed",
		ArgsUsage: "DIR",
		Description: examples("It verifies what is new. Every directory command then uses the inventory, and writers keep it current.",
			"erskit inventory archive/ --trust root.pem", "erskit inventory archive/ --forget contract.txt"),
		Flags: withDirectoryFlags(append(trustFlags(), jsonFlag(),
			&cli.StringSliceFlag{Name: "forget", Usage: "accept the loss or change of the file or directory at `PATH`", TakesFile: true, KeepSpace: true},
			&cli.BoolFlag{Name: "force", Usage: "with --forget, also remove the copies under .erskit/superseded"})),
		Action: c.inventory,
	}
}

func (c *console) inventory(ctx *cli.Context) error {
	dir, err := c.soleDirectory(ctx)
	if err != nil {
		return err
	}
	options := erskit.Options{Forget: ctx.StringSlice("forget"), Force: ctx.Bool("force")}
	if options.Verifier, _, err = checker(ctx); err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "taking inventory")
	if err != nil {
		return err
	}
	defer b.close()
	v := newVerification(b, nil)
	summary, err := erskit.TakeInventory(ctx.Context, dir, options, v.add)
	b.stop()
	b.inventory = summary.Inventory
	lines := v.counts("verified ")
	for _, path := range summary.Forgotten {
		lines = append(lines, "forgotten: "+path)
	}
	for _, path := range summary.Copies {
		if options.Force && err == nil {
			lines = append(lines, "removed: "+path)
		} else {
			c.note("warning: a copy is kept as " + path + "; --force removes it too")
		}
	}
	return b.finishWith(err, lines...)
}

// tellOfInventory says that one was used, and what has become of the files that it lists.
func (b *bulk) tellOfInventory() {
	found := b.inventory
	if found == nil {
		return
	}
	for _, move := range found.Moved.Examples[:min(len(found.Moved.Examples), namedPerKind)] {
		b.note("moved: " + move)
	}
	parts := []string{fmt.Sprint(found.Holders, " listed")}
	for _, count := range found.Counts() {
		parts = append(parts, fmt.Sprint(count.Count, " ", count.What))
	}
	b.note("info: checked against the inventory " + found.Place + ": " + strings.Join(parts, ", "))
}

// checkInventory fails the run for each loss, in a command that reads the tree by other means.
func (b *bulk) checkInventory(ctx *cli.Context, dir erskit.Input) error {
	summary, err := erskit.TakeInventory(ctx.Context, dir, erskit.Options{DryRun: true}, func(lost erskit.Verified) {
		b.fail(lost.Report.Record, inventory.Loss(lost.Report))
	})
	b.inventory = summary.Inventory
	return err
}

// warnOfInventoryAbove keeps a run on a part of an archive from seeming to have looked for losses.
func (c *console) warnOfInventoryAbove(ctx *cli.Context, dir string) {
	nearest, _ := inventory.Around(dir) // the run reports a fault in its own
	if nearest != nil && !ctx.IsSet("inventory") && !files.Disk.Same(nearest.Place(), filepath.Join(dir, inventory.Default)) {
		c.note("warning: " + nearest.Place() + " is not checked for a part of its archive; name the whole archive to find losses")
	}
}
