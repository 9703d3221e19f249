package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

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
	tree := stagedTree{guard: &guard.Guard{Force: ctx.Bool("force"), Root: dir}}
	defer tree.discard()
	if err := tree.add(ctx.Context, dir, conformance.Files()); err != nil {
		return err
	}
	if err := tree.add(ctx.Context, filepath.Join(dir, "adapters"), conformance.Adapters()); err != nil {
		return err
	}
	if err := guard.Commit(tree.files...); err != nil {
		return err
	}
	for i, file := range tree.files {
		c.warn(tree.paths[i], file.Findings)
	}
	done := exportedSuite{len(tree.files), filepath.Join(dir, "manifest.json"), filepath.Join(dir, "adapters", "README.md")}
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

// stagedTree is files of which none is published until all could be written.
type stagedTree struct {
	guard *guard.Guard
	files []*guard.Staged
	paths []string // of the files
	made  []string // directories, parents first
}

func (t *stagedTree) add(ctx context.Context, dir string, source fs.FS) error {
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(dir, filepath.FromSlash(name))
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			return t.addDirectory(path)
		}
		content, err := fs.ReadFile(source, name)
		if err != nil {
			return err
		}
		return t.addFile(ctx, path, content)
	})
}

func (t *stagedTree) addDirectory(path string) error {
	if isDirectory(path) {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return &atomicfile.WriteError{Path: path, Err: errors.New("it is not a directory; choose another place")}
	}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return &atomicfile.WriteError{Path: path, Err: err}
	}
	t.made = append(t.made, path)
	return nil
}

func (t *stagedTree) addFile(ctx context.Context, path string, content []byte) error {
	if isDirectory(path) {
		return &atomicfile.WriteError{Path: path, Err: errors.New("it is a directory; choose another place")}
	}
	file, err := t.guard.Stage(ctx, guard.Write{Path: path, Content: atomicfile.Content(content)})
	if err == nil {
		t.files = append(t.files, file)
		t.paths = append(t.paths, path)
	}
	return err
}

// discard removes what was not published.
func (t *stagedTree) discard() {
	guard.Discard(t.files...)
	for _, dir := range slices.Backward(t.made) {
		_ = os.Remove(dir) // only an empty one goes
	}
}
