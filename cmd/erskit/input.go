package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
)

// stdio is the file name that stands for standard input or output.
const stdio = "-"

// stdinName is what messages call standard input.
const stdinName = "standard input"

// asGiven returns a file's name as the command line had it.
func asGiven(name string) string {
	if name == stdinName {
		return stdio
	}
	return name
}

func isDirectory(path string) bool { return files.Disk.IsDir(path) }

// named puts the file's name before err, unless that is nil or has it.
func named(file string, err error) error {
	if err == nil || is[exitCode](err) || strings.Contains(err.Error(), file+":") {
		return err
	}
	return fmt.Errorf("%s: %w", file, err)
}

func digestFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "digest", Usage: "a data file's `DIGESTS` in place of the file, as ALG:HEX[,ALG:HEX...]"}
}

// input returns the file or directory at path with its data, as the flags describe them.
func (c *console) input(ctx *cli.Context, path string, data ...string) (in erskit.Input, err error) {
	in = erskit.Input{DataRoot: ctx.String("data-root"), Map: ctx.String("map"), Exclude: ctx.StringSlice("exclude"), Inventory: ctx.String("inventory")}
	if in.Path, err = c.rereadable(&in, path); err != nil {
		return in, err
	}
	for _, path := range data {
		if path == stdio {
			in.Objects = append(in.Objects, standardInput())
		} else {
			in.Data = append(in.Data, path)
		}
	}
	for i, text := range ctx.StringSlice("digest") {
		object, err := parseDigests(fmt.Sprintf("digest %d", i+1), text)
		if err != nil {
			return in, fmt.Errorf("--digest %.200s: %w", text, err)
		}
		in.Objects = append(in.Objects, object)
	}
	if _, err := layout.ParseGlobs(strings.Join(in.Exclude, "\n")); err != nil {
		return in, fmt.Errorf("--exclude %w", err)
	}
	if ctx.IsSet("shard") {
		in.Shard, err = convert.ParseShard(ctx.String("shard"))
	}
	return in, err
}

// rereadable returns path. For standard input it gives in a copy, since a container
// is read more than once.
func (c *console) rereadable(in *erskit.Input, path string) (_ string, err error) {
	if path != stdio {
		return path, nil
	}
	c.stdin, err = files.Spooled(copyOf(os.Stdin))
	if err == nil {
		in.FS = files.Disk.With(stdinName, c.stdin.SectionReader)
	}
	return stdinName, err
}

// openInput opens the file at path, or standard input.
func openInput(path string) (*os.File, error) {
	if path == stdio {
		return os.Stdin, nil
	}
	return os.Open(path)
}

func standardInput() *ers.Object {
	read := false
	return ers.Open(stdinName, func() (io.ReadCloser, error) {
		if read {
			return nil, errors.New("standard input would have to be read twice; name a file")
		}
		read = true
		return io.NopCloser(os.Stdin), nil
	})
}

func parseFile[T any](path string, parse func([]byte) (T, error)) (parsed T, err error) {
	content, err := limits.ReadFile(path, limits.ValidationBytes)
	if err == nil {
		parsed, err = parse(content)
	}
	return parsed, named(path, err)
}

func parseDigests(name, text string) (*ers.Object, error) {
	digests := map[ers.Hash][]byte{}
	for part := range strings.SplitSeq(text, ",") {
		algorithm, value, found := strings.Cut(strings.TrimSpace(part), ":")
		digest, err := hex.DecodeString(value)
		if !found || err != nil {
			return nil, errors.New("write ALG:HEX, such as sha256:9f86d081…")
		}
		h, err := ers.ParseHash(algorithm)
		if err != nil {
			return nil, err
		}
		if digests[h] != nil {
			return nil, fmt.Errorf("%s appears twice; give each object a --digest of its own", h)
		}
		digests[h] = digest
	}
	return ers.Digests(name, digests)
}
