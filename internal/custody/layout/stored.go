package layout

import (
	"cmp"
	"fmt"
	"os"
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

// checkStored refuses a pairing from MapFile that could mislead. Whoever hands
// over a directory writes that file, and the user may never see it: it must
// not pass off a hidden file as the one beside the record.
func checkStored(dataRoot, record string, members []string) error {
	const remedy = "; if that is right, name the map with --map"
	for _, member := range members {
		if slices.Contains(strings.Split(strings.ToLower(member), "/"), Own) {
			return fmt.Errorf("%s pairs it with the hidden file %s%s", MapFile, member, remedy)
		}
	}
	stem, isRecord := Stem(record)
	isOwn := func(member string) bool {
		return SameFile(filepath.Join(dataRoot, member), filepath.Join(dataRoot, stem))
	}
	if info, err := os.Stat(filepath.Join(dataRoot, stem)); isRecord && err == nil && info.Mode().IsRegular() && !slices.ContainsFunc(members, isOwn) {
		return fmt.Errorf("%s pairs it with %s, and not with %s%s", MapFile, members[0], stem, remedy)
	}
	return nil
}

// StoredData returns what the MapFile of the nearest tree around record pairs
// it with, or nothing. dataRoot, if set, stands for the top of that tree.
func StoredData(record, dataRoot string) (data []string, err error) {
	absolute, err := filepath.Abs(record)
	if err != nil {
		return nil, err
	}
	root, rel := filepath.Dir(record), filepath.Base(record)
	for top := filepath.Dir(absolute); ; top = filepath.Dir(top) {
		m, err := ReadStored(top)
		if m != nil {
			return m.dataOf(rel, cmp.Or(dataRoot, root))
		}
		if err != nil || top == filepath.Dir(top) {
			return nil, err
		}
		root, rel = filepath.Join(root, ".."), filepath.Base(top)+"/"+rel
	}
}

func (m Map) dataOf(record, dataRoot string) (paths []string, err error) {
	members, found := m.take(record)
	if !found {
		return nil, nil
	}
	if members, err = usableMembers(dataRoot, members); err == nil {
		err = checkStored(dataRoot, record, members)
	}
	for _, member := range members {
		paths = append(paths, filepath.Join(dataRoot, member))
	}
	return paths, err
}
