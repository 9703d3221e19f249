package layout

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// ReadStored returns the MapFile of the tree at root, or nil if it has none.
// Nobody asked for that file, so a link or a pipe in its place is not opened.
func ReadStored(root string) (Map, error) {
	path := filepath.Join(root, MapFile)
	info, err := os.Lstat(path)
	if err != nil {
		return nil, nil
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file; move it away", path)
	}
	return ReadMap(path)
}

// ErrStoredMap reports a row of MapFile that is not applied unasked.
var ErrStoredMap = errors.New("the stored map could mislead")

// checkStored refuses a pairing from MapFile that could mislead. Whoever hands
// over a directory writes that file, and the user may never see it: it must
// not pass off a hidden file as the one beside the record.
func checkStored(dataRoot, record string, members []string) error {
	for _, member := range members {
		if slices.Contains(strings.Split(strings.ToLower(member), "/"), Own) {
			return fmt.Errorf("%w: %s pairs it with the hidden file %s", ErrStoredMap, MapFile, member)
		}
	}
	stem := SpelledOnDisk(dataRoot, RecordStem(record))
	isOwn := func(member string) bool {
		return SameFile(filepath.Join(dataRoot, SpelledOnDisk(dataRoot, member)), filepath.Join(dataRoot, stem))
	}
	if info, err := os.Stat(filepath.Join(dataRoot, stem)); stem != record && err == nil && info.Mode().IsRegular() && !slices.ContainsFunc(members, isOwn) {
		return fmt.Errorf("%w: %s pairs it with %s, and not with %s", ErrStoredMap, MapFile, members[0], stem)
	}
	return nil
}

// storedAround returns the nearest tree around dir that has a MapFile, that map,
// and where dir lies in the tree. Without one, the tree is dir itself.
func storedAround(dir string) (root, rel string, m Map, err error) {
	top, err := filepath.Abs(dir)
	for root, rel = dir, "."; err == nil; top = filepath.Dir(top) {
		if m, err = ReadStored(top); m != nil {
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
