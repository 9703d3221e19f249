package layout

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/disk/files"
)

// Rows returns the map that pairs the files of the tree: its Map, or else its MapFile.
// It is nil if there is neither.
func (t Tree) Rows() (Map, error) {
	if t.Map != nil {
		return t.Map, nil
	}
	return ReadStored(t.Files, t.Root)
}

// ReadStored returns the MapFile of the tree at root, or nil if it has none.
// Nobody asked for that file, so a link or a pipe in its place is not opened.
func ReadStored(system files.System, root string) (Map, error) {
	path := filepath.Join(root, MapFile)
	info, err := system.Lstat(path)
	if err != nil {
		return nil, nil
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file; move it away", path)
	}
	return ReadMap(system, path)
}

// ErrStoredMap reports a row of MapFile that is not applied unasked.
var ErrStoredMap = errors.New("the stored map could mislead")

// checkStored refuses a pairing from MapFile that could mislead. Whoever hands
// over a directory writes that file, and the user may never see it: it must
// not pass off a hidden file as the one beside the record.
func (p place) checkStored(record string, members []string) error {
	for _, member := range members {
		if slices.Contains(strings.Split(strings.ToLower(member), "/"), Own) {
			return fmt.Errorf("%w: %s pairs it with the hidden file %s", ErrStoredMap, MapFile, member)
		}
	}
	stem := p.spelling(RecordStem(record))
	isOwn := func(member string) bool {
		return p.system.Same(p.path(p.spelling(member)), p.path(stem))
	}
	if stem != record && p.system.IsRegular(p.path(stem)) && !slices.ContainsFunc(members, isOwn) {
		return fmt.Errorf("%w: %s pairs it with %s, and not with %s", ErrStoredMap, MapFile, members[0], stem)
	}
	return nil
}

// StoredAround returns the nearest tree around dir that has a MapFile, that map,
// and where dir lies in the tree. Without one, the tree is dir itself.
func StoredAround(system files.System, dir string) (root, rel string, m Map, err error) {
	top, err := system.Abs(dir)
	for root, rel = dir, "."; err == nil; top = filepath.Dir(top) {
		if m, err = ReadStored(system, top); m != nil {
			return root, rel, m, nil
		}
		if top == filepath.Dir(top) {
			break
		}
		root = filepath.Join(root, "..")
		rel = path.Join(filepath.Base(top), rel)
	}
	return dir, ".", nil, err
}
