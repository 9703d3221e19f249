package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func containerCommands(c *console) []*cli.Command {
	return []*cli.Command{extractCommand(c), packCommand(c), cmsCommand(c)}
}

func replaceFlag() cli.Flag {
	return &cli.BoolFlag{Name: "replace", Usage: "in a container, put each new record in place of the old one, and not beside it"}
}

// convertContainer is convert for the container args[0].
func (c *console) convertContainer(ctx *cli.Context, file *container.File, args []string, options convert.Options) error {
	return c.rewrite(ctx, file, args, func() (*convert.ContainerResult, error) {
		return convert.ConvertContainer(ctx.Context, file, convert.ContainerOptions{Options: options, Replace: ctx.Bool("replace")})
	})
}

// renewContainer is renew for the container args[0], where -o names the result.
func (c *console) renewContainer(ctx *cli.Context, file *container.File, args []string, options archive.RenewOptions) error {
	return c.rewrite(ctx, file, args, func() (*convert.ContainerResult, error) { return archive.RenewContainer(ctx.Context, file, options) })
}

// rewrite writes what edit makes of the container to -o.
func (c *console) rewrite(ctx *cli.Context, file *container.File, args []string, edit func() (*convert.ContainerResult, error)) error {
	out, err := neededOutput(ctx, outsideFiles(file, args))
	if err != nil {
		return err
	}
	if err := keepsKind(file, args[0], out.path); err != nil {
		return err
	}
	edited, err := edit()
	if err != nil {
		return c.outcome(convert.NewOutcome(args[0], "", nil, err))
	}
	err = c.write(out, content(edited.Container))
	c.yieldStdout(out)
	return c.outcome(convert.NewOutcome(args[0], out.path, &edited.Result, err))
}

// keepsKind refuses a name under which an ASiC container without a media type would be of the other kind.
func keepsKind(file *container.File, from, to string) error {
	if from == stdio || to == stdio || file.Contents().Format != container.ASiC || strings.EqualFold(filepath.Ext(from), filepath.Ext(to)) {
		return nil
	}
	renamed, err := container.Open(from, container.Options{Name: to})
	if err != nil {
		return err
	}
	defer renamed.Close() //nolint:errcheck // only read
	if kind := file.Contents().Kind; renamed.Contents().Kind != kind {
		return &atomicfile.WriteError{Path: to, Err: fmt.Errorf("only its extension makes this container %s; end the name in %s", kind, filepath.Ext(from))}
	}
	return nil
}
