package inventory

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

// Default is where a tree keeps its inventory, unless the user names another place.
const Default = layout.Own + "/inventory"

// A whole file has taken in all that was there when it was written, and a part has
// what one run changed. Each has a random name.
const (
	wholePrefix = "whole-"
	partPrefix  = "part-"
	suffix      = ".txt"
)

// store is the directory of an inventory.
type store struct {
	system files.System
	dir    string
}

// ErrNone reports a place that was named as an inventory, and has none.
var ErrNone = errors.New("it holds no inventory")

func (s store) list() (names []string, err error) {
	entries, err := s.system.ReadDir(s.dir)
	hasWhole := false
	for _, e := range entries {
		name := e.Name()
		isWhole := strings.HasPrefix(name, wholePrefix)
		if strings.HasSuffix(name, suffix) && (isWhole || strings.HasPrefix(name, partPrefix)) {
			names = append(names, name)
			hasWhole = hasWhole || isWhole
		}
	}
	slices.Sort(names)
	switch {
	case err != nil:
		return nil, err
	case !hasWhole:
		return names, fmt.Errorf("%s: %w: its file %s*%s is missing", s.dir, ErrDamaged, wholePrefix, suffix)
	}
	return names, nil
}

// snapshot is the files of an inventory at one moment. They stay readable if a writer removes them.
type snapshot struct {
	paths []string
	open  []fs.File
}

// attempts bounds the looks at a directory whose files others are merging.
const attempts = 20

func (s store) snapshot() (_ *snapshot, err error) {
	for range attempts {
		var names []string
		if names, err = s.list(); err != nil {
			continue // a listing may miss both a merged file and its successor
		}
		var taken *snapshot
		if taken, err = s.openAll(names); err != nil {
			continue
		}
		after, _ := s.list()
		isGone := func(name string) bool { return !slices.Contains(after, name) }
		if !slices.ContainsFunc(names, isGone) {
			return taken, nil
		}
		taken.close()
		err = fmt.Errorf("%s: other runs keep rewriting the inventory; try again", s.dir)
	}
	return nil, err
}

func (s store) openAll(names []string) (*snapshot, error) {
	taken := &snapshot{}
	for _, name := range names {
		path := filepath.Join(s.dir, name)
		if info, err := s.system.Lstat(path); err == nil && !info.Mode().IsRegular() {
			taken.close()
			return nil, fmt.Errorf("%s: %w: it is not a regular file", path, ErrDamaged)
		}
		file, err := s.system.Open(path)
		if err != nil {
			taken.close()
			return nil, err
		}
		taken.paths = append(taken.paths, path)
		taken.open = append(taken.open, file)
	}
	return taken, nil
}

func (s *snapshot) close() {
	for _, file := range s.open {
		_ = file.Close() // it was only read
	}
	s.open = nil
}

// entries yields for each key the entry that counts, in order, or else one error.
func (s *snapshot) entries(yield func(*entry, error) bool) {
	var readers []*fileReader
	for i, file := range s.open {
		r, err := newFileReader(s.paths[i], file)
		if err != nil {
			yield(nil, err)
			return
		}
		readers = append(readers, r)
	}
	for {
		readers = slices.DeleteFunc(readers, func(r *fileReader) bool { return r.head == nil })
		if len(readers) == 0 {
			return
		}
		first := readers[0].head
		for _, r := range readers[1:] {
			if order := r.head.compare(first.key); order < 0 || order == 0 && r.head.supersedes(first) {
				first = r.head
			}
		}
		for _, r := range readers {
			if r.head.key != first.key {
				continue
			}
			if err := r.advance(); err != nil {
				yield(nil, err)
				return
			}
		}
		if !yield(first, nil) {
			return
		}
	}
}

// entries is snapshot.entries for the inventory as it is now.
func (s store) entries(yield func(*entry, error) bool) {
	taken, err := s.snapshot()
	if err != nil {
		yield(nil, err)
		return
	}
	defer taken.close()
	taken.entries(yield)
}

// digest returns the SHA-256 of the files, joined in the order of their names.
func (s store) digest() (string, error) {
	taken, err := s.snapshot()
	if err != nil {
		return "", err
	}
	defer taken.close()
	sum := sha256.New()
	for _, file := range taken.open {
		if _, err := io.Copy(sum, file); err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

// add writes a new file of entries that are in order. It is no more open to others than its directory.
func (s store) add(prefix string, entries iter.Seq2[*entry, error]) error {
	dir, err := os.Stat(s.dir)
	if err != nil {
		return err
	}
	name := prefix + strings.ToLower(rand.Text()[:16]) + suffix
	options := atomicfile.Options{Mode: atomicfile.New, Withheld: 0o077 &^ dir.Mode().Perm()}
	staged, err := options.Stage(filepath.Join(s.dir, name), func(w io.Writer) error { return writeFile(w, entries) })
	if err != nil {
		return err
	}
	defer staged.Discard()
	return staged.Commit()
}

// compact merges the files into one. It removes only those that it has taken in, so
// what another run adds meanwhile stays.
func (s store) compact() error {
	taken, err := s.snapshot()
	if err != nil {
		return err
	}
	defer taken.close()
	if len(taken.paths) == 1 {
		return nil
	}
	worthKeeping := func(yield func(*entry, error) bool) {
		for e, err := range taken.entries {
			saysNothing := err == nil && e.kind == none && e.revision == 0 && len(e.forgotten) == 0
			if !saysNothing && !yield(e, err) {
				return
			}
		}
	}
	if err := s.add(wholePrefix, worthKeeping); err != nil {
		return err
	}
	taken.close()
	for _, path := range taken.paths {
		_ = os.Remove(path) // one that stays only repeats what the new file says
	}
	return nil
}

// start makes an empty inventory. A new directory gets its name once it is whole,
// so that a kill leaves none that looks damaged.
func (s store) start(like fs.FileInfo) error {
	nothing := func(func(*entry, error) bool) {}
	if s.system.IsDir(s.dir) {
		return s.add(wholePrefix, nothing)
	}
	staged := store{s.system, s.dir + "." + rand.Text()[:8]}
	defer os.RemoveAll(staged.dir) //nolint:errcheck // it is gone after success
	for _, dir := range []string{filepath.Dir(s.dir), staged.dir} {
		if err := atomicfile.MakeDir(dir, like); err != nil {
			return err
		}
	}
	if err := staged.add(wholePrefix, nothing); err != nil {
		return err
	}
	if err := os.Rename(staged.dir, s.dir); err != nil && !s.system.IsDir(s.dir) { // another shard may have been first
		return &atomicfile.WriteError{Path: s.dir, Err: err}
	}
	return atomicfile.SyncDir(filepath.Dir(s.dir))
}
