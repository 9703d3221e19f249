package erskit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
)

func (in Input) files() files.System { return files.From(in.FS) }

func (in Input) isDirectory() bool { return in.files().IsDir(in.Path) }

// tree returns the directory at path as in describes it.
func (in Input) tree(path string) (layout.Tree, error) {
	if in.Shard.Index < 0 || in.Shard.Index >= max(in.Shard.Count, 1) {
		return layout.Tree{}, fmt.Errorf("%s is no shard: its Index must be below its Count", in.Shard)
	}
	if in.DataRoot != "" && !in.files().IsDir(in.DataRoot) {
		return layout.Tree{}, fmt.Errorf("the root of the data, %s, is not a directory", in.DataRoot)
	}
	return layout.Open(in.files(), path, in.DataRoot, in.Map, strings.Join(in.Exclude, "\n"), layout.Shard(in.Shard))
}

// soleTree is tree for the Path, where nothing else may be named.
func (in Input) soleTree() (layout.Tree, error) {
	if len(in.Data)+len(in.Objects) > 0 {
		return layout.Tree{}, fmt.Errorf("%s is a directory, whose records find their data themselves; name none", in.Path)
	}
	return in.tree(in.Path)
}

// source returns the one file, with its data.
func (in Input) source() holder.Source {
	s := holder.Source{Files: in.files(), Path: in.Path, DataRoot: in.DataRoot, Beside: layout.Beside{}}
	s.Data, s.Err = in.objects(in.Data)
	return s
}

// objects returns the files at the paths, and then the Objects.
func (in Input) objects(paths []string) (data []*ers.Object, err error) {
	named := map[string]bool{} // a file that is named twice is still one object
	for _, path := range paths {
		full, _ := in.files().Abs(path) // it fails only where Stat does
		if named[full] {
			continue
		}
		named[full] = true
		info, err := in.files().Stat(path)
		if err != nil {
			return nil, err
		}
		if info.IsDir() {
			return nil, fmt.Errorf("%s is a directory; name the data files themselves", path)
		}
		data = append(data, ers.FileIn(in.FS, path))
	}
	if slices.Contains(in.Objects, nil) {
		return nil, errors.New("one of the objects is nil")
	}
	return append(data, in.Objects...), nil
}

// checkWritable refuses to write beside files that are not on the disk.
func (in Input) checkWritable() error {
	if !in.files().IsDisk(in.Path) {
		return fmt.Errorf("%s can only be read: %w", in.Path, errNoOutput)
	}
	return nil
}
