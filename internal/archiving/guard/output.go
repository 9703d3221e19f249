package guard

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// ErrInput reports an output that would replace a file which the work reads.
var ErrInput = errors.New("it is also an input; choose another name")

// CheckFree refuses, before any work is done, a path that could not be written
// after it. Not even Force replaces one of the inputs.
func (g *Guard) CheckFree(path string, inputs []string) error {
	_, err := os.Lstat(path)
	switch {
	case err != nil:
		_, err = os.Stat(filepath.Dir(path))
	case slices.ContainsFunc(inputs, func(input string) bool { return files.Disk.Same(input, path) }):
		err = ErrInput
	case files.Disk.IsDir(path):
		err = errors.New("it is a directory; name a file")
	case !g.Force:
		err = fs.ErrExist
	}
	if err != nil {
		return &atomicfile.WriteError{Path: path, Err: err}
	}
	return nil
}

// withheldBy keeps what is made of private files private.
func withheldBy(inputs []string) (withheld fs.FileMode) {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if err != nil {
			continue
		}
		if info.Mode()&0o040 == 0 {
			withheld |= 0o070
		}
		if info.Mode()&0o004 == 0 {
			withheld |= 0o007
		}
	}
	return withheld
}

// Write stages and commits one file, and returns what the user must be told.
func (g *Guard) Write(ctx context.Context, w Write) ([]verify.Finding, error) {
	s, err := g.Stage(ctx, w)
	if err != nil {
		return nil, err
	}
	return s.Findings, Commit(s)
}

// WriteAll makes dir, and writes the files below it: none unless all can be
// written, and then no directory either. They are made from the inputs. It follows
// no link within dir.
func (g *Guard) WriteAll(ctx context.Context, dir string, all []Write, inputs []string) (findings []verify.Finding, err error) {
	var staged []*Staged
	var made []string // directories, parents first
	defer func() {
		Discard(staged...)
		for _, path := range slices.Backward(made) {
			_ = os.Remove(path) // only an empty one goes
		}
	}()
	for _, w := range all {
		lacking, err := prepare(dir, w.Path, 0o777&^withheldBy(inputs))
		made = append(made, lacking...)
		if err != nil {
			return nil, err
		}
		if err := g.CheckFree(w.Path, inputs); err != nil {
			return nil, err
		}
		w.Inputs = inputs
		s, err := g.Stage(ctx, w)
		if err != nil {
			return nil, err
		}
		staged = append(staged, s)
		findings = append(findings, s.Findings...)
	}
	return findings, Commit(staged...)
}

// prepare makes the directories from dir down to the file at path, and returns those that were lacking.
func prepare(dir, path string, permissions fs.FileMode) (lacking []string, err error) {
	for part := path; part != filepath.Clean(dir) && part != filepath.Dir(part); part = filepath.Dir(part) {
		if info, err := os.Lstat(part); err == nil && info.Mode()&fs.ModeSymlink != 0 {
			return nil, &atomicfile.WriteError{Path: part, Err: errors.New("it is a link, which could lead outside the directory; move it away")}
		}
	}
	for part := filepath.Dir(path); !files.Disk.IsDir(part) && part != filepath.Dir(part); part = filepath.Dir(part) {
		if _, err := os.Lstat(part); err == nil {
			return nil, &atomicfile.WriteError{Path: part, Err: errors.New("it is not a directory; choose another place")}
		}
		lacking = slices.Insert(lacking, 0, part)
	}
	if err := os.MkdirAll(filepath.Dir(path), permissions); err != nil {
		return lacking, &atomicfile.WriteError{Path: dir, Err: errors.Unwrap(err)}
	}
	return lacking, nil
}
