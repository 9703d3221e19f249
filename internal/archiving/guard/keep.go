package guard

import (
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// scope returns the tree that answers for the file at path, and the file's place in it.
func (g *Guard) scope(path string) (root, rel string) {
	if g.Root != "" {
		if rel, err := filepath.Rel(g.Root, path); err == nil && filepath.IsLocal(rel) {
			return g.Root, rel
		}
	}
	return filepath.Dir(path), filepath.Base(path)
}

// keep stages a copy of the file at path, in a directory that is named for its
// content, so that no copy replaces another.
func (g *Guard) keep(path string, info fs.FileInfo) (*atomicfile.Staged, error) {
	old := ers.File(path)
	digest, err := old.Digest(ers.Form{Hash: ers.SHA256})
	if err != nil {
		return nil, err
	}
	root, rel := g.scope(path)
	named := layout.ShelfOf(root, hex.EncodeToString(digest))
	dir := named
	for n := 2; wasRenewed(filepath.Join(dir, rel), path); n++ {
		dir = named + "-" + strconv.Itoa(n)
	}
	for _, level := range []string{filepath.Dir(filepath.Dir(dir)), filepath.Dir(dir), dir} {
		if err := mirrorDir(level, root); err != nil {
			return nil, err
		}
	}
	if err := MirrorDirs(dir, root, filepath.Dir(rel)); err != nil {
		return nil, err
	}
	kept := filepath.Join(dir, rel)
	if atomicfile.Resolved(kept) != kept {
		return nil, &atomicfile.WriteError{Path: kept, Err: errors.New("it is a link; move it away")}
	}
	return atomicfile.Options{Mode: atomicfile.Replace, Like: info, KeepTime: true}.Stage(kept, ContentOf(old))
}

// wasRenewed reports whether the file at kept is no longer the copy of original that it was.
func wasRenewed(kept, original string) bool {
	info, err := os.Lstat(kept)
	return err == nil && info.Mode().IsRegular() && !sameContent(kept, original)
}

// keptDirs returns the directories that keep may have made or changed for path.
func keptDirs(path string) (dirs []string) {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		dirs = append(dirs, dir)
		if filepath.Base(dir) == layout.Own {
			return append(dirs, filepath.Dir(dir))
		}
	}
	return dirs
}

// MirrorDirs makes each directory from root down to rel like the one in its place below source.
func MirrorDirs(root, source, rel string) error {
	if rel == "." {
		return nil
	}
	if err := MirrorDirs(root, source, filepath.Dir(rel)); err != nil {
		return err
	}
	return mirrorDir(filepath.Join(root, rel), filepath.Join(source, rel))
}

// mirrorDir makes the directory at path, if there is none, and no more open than source.
func mirrorDir(path, source string) error {
	like, err := os.Stat(source)
	if err != nil {
		return err
	}
	return atomicfile.MakeDir(path, like)
}

// ContentOf returns the Content that source writes.
func ContentOf(source io.WriterTo) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := source.WriteTo(w)
		return err
	}
}

// sameContent reports whether both files can be read, and hold the same bytes.
func sameContent(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, err := os.Stat(b)
	return firstErr == nil && err == nil && first.Size() == second.Size() && SameBytes(ers.File(a), ers.File(b))
}

// SameBytes reports whether both objects can be read, and hold the same bytes.
func SameBytes(a, b *ers.Object) bool { return layout.SameDigest(a, b, ers.Form{Hash: ers.SHA256}) }
