package layout

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// Pair is a record with its data. With Err it is a file that cannot be used.
type Pair struct {
	Record string
	Data   []string // empty if none was found
	// Rivals are the other records in the directory with the same stem.
	Rivals []string
	Err    error
}

// Tree is a directory of records.
type Tree struct {
	Root     string
	DataRoot string // where the data is, in the same relative places; Root if empty
	Map      Map    // MapFile if nil
}

// listing is the files of one directory.
type listing struct {
	root, dir string
	files     []file // sorted by folded name
	dirs      []string
}

type file struct {
	name, folded string
	regular      bool
}

func list(root, dir string) (*listing, error) {
	l := &listing{root: root, dir: dir}
	f, err := os.Open(filepath.Join(root, filepath.FromSlash(dir)))
	if err != nil {
		return l, err
	}
	defer f.Close() //nolint:errcheck // only read
	entries, err := f.ReadDir(-1)
	for _, e := range entries {
		switch name := e.Name(); {
		case atomicfile.IsTemp(name) || name == Own:
		case e.IsDir():
			l.dirs = append(l.dirs, name)
		default:
			l.files = append(l.files, file{name, strings.ToLower(name), e.Type().IsRegular()})
		}
	}
	slices.Sort(l.dirs)
	slices.SortFunc(l.files, func(a, b file) int {
		return cmp.Or(strings.Compare(a.folded, b.folded), strings.Compare(a.name, b.name))
	})
	return l, err
}

// listings yields the directories below root, without following links.
func listings(root, dir string, yield func(*listing, error) bool) bool {
	l, err := list(root, dir)
	if !yield(l, err) {
		return false
	}
	dirs := l.dirs
	return !slices.ContainsFunc(dirs, func(name string) bool { return !listings(root, path.Join(dir, name), yield) })
}

// startingWith returns the files whose folded name has the prefix.
func (l *listing) startingWith(prefix string) []file {
	first, _ := slices.BinarySearchFunc(l.files, prefix, func(f file, prefix string) int { return strings.Compare(f.folded, prefix) })
	rest := l.files[first:]
	count, _ := slices.BinarySearchFunc(rest, prefix, func(f file, prefix string) int {
		if strings.HasPrefix(f.folded, prefix) {
			return -1
		}
		return 1
	})
	return rest[:count]
}

// usable returns the path of f, and refuses anything but a file within the tree.
func (l *listing) usable(f file) (string, error) {
	rel := path.Join(l.dir, f.name)
	if f.regular {
		return rel, nil
	}
	return rel, checkFile(l.root, rel)
}

func checkFile(root, rel string) error {
	full, err := Within(root, rel)
	if err != nil {
		return err
	}
	info, err := os.Stat(full)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a regular file", rel)
	}
	return err
}

// usableMembers returns a map's names as they are on disk, and the first fault among them.
func usableMembers(root string, members []string) (names []string, err error) {
	for _, member := range members {
		member = spelledOnDisk(root, member)
		names, err = append(names, member), cmp.Or(err, checkFile(root, member))
	}
	return names, err
}

// dataFor finds the data of a record with the stem: the file of that name, else
// the one of that name in another case, else the one that adds an extension.
func (l *listing) dataFor(stem string) ([]string, error) {
	folded := strings.ToLower(stem)
	var candidates []file
	for _, f := range l.startingWith(folded) {
		if f.folded != folded {
			break
		}
		if candidates = append(candidates, f); f.name == stem {
			candidates = []file{f}
			break
		}
	}
	if len(candidates) == 0 {
		for _, f := range l.startingWith(folded + ".") {
			if _, isRecord := Stem(f.name); !isRecord {
				candidates = append(candidates, f)
			}
		}
	}
	switch len(candidates) {
	case 0:
		return nil, nil
	case 1:
		rel, err := l.usable(candidates[0])
		return []string{rel}, err
	}
	return nil, fmt.Errorf("the data is ambiguous: it could be %s or %s; pair them with --map", candidates[0].name, candidates[1].name)
}

func (l *listing) rivals(name, stem string) (rivals []string) {
	for _, f := range l.startingWith(strings.ToLower(stem) + ".er") {
		if other, isRecord := Stem(f.name); isRecord && other == stem && f.name != name {
			rivals = append(rivals, path.Join(l.dir, f.name))
		}
	}
	return rivals
}

// Walk yields the records of the tree in a fixed order, holding one directory
// in memory at a time.
func (t Tree) Walk() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		mapped, dataRoot := maps.Clone(t.Map), cmp.Or(t.DataRoot, t.Root)
		if mapped == nil {
			var err error
			mapped, err = ReadStored(t.Root)
			if err != nil && !yield(Pair{Record: MapFile, Err: err}) {
				return
			}
		}
		complete := listings(t.Root, ".", func(records *listing, err error) bool {
			if err != nil && !yield(Pair{Record: records.dir, Err: err}) {
				return false
			}
			data := records
			if t.DataRoot != "" {
				if data, err = list(t.DataRoot, records.dir); errors.Is(err, fs.ErrNotExist) {
					err = nil
				}
			}
			for _, f := range records.files {
				stem, isRecord := Stem(f.name)
				if !isRecord && len(mapped) == 0 {
					continue
				}
				var p Pair
				p.Record, p.Err = records.usable(f)
				members, isMapped := mapped.take(p.Record)
				switch {
				case !isMapped && !isRecord:
					continue
				case p.Err != nil:
				case isMapped:
					if p.Data, p.Err = usableMembers(dataRoot, members); p.Err == nil && t.Map == nil {
						p.Err = checkStored(dataRoot, p.Record, p.Data)
					}
				default:
					p.Data, p.Err = data.dataFor(stem)
					p.Err = cmp.Or(err, p.Err)
				}
				if p.Rivals = records.rivals(f.name, stem); !yield(p) {
					return false
				}
			}
			return true
		})
		// A map of our own may name records that a migration has yet to write.
		if !complete || t.Map == nil {
			return
		}
		for _, record := range slices.Sorted(maps.Keys(mapped)) {
			err := cmp.Or(checkFile(t.Root, record), errors.New("it is spelled differently on disk, or lies behind a link"))
			if !yield(Pair{Record: record, Err: fmt.Errorf("the map names a record that cannot be used: %w", err)}) {
				return
			}
		}
	}
}

// DataFiles yields the files below root that are not records, each as the Data
// of a Pair with no Record.
func DataFiles(root string) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		listings(root, ".", func(l *listing, err error) bool {
			if err != nil && !yield(Pair{Data: []string{l.dir}, Err: err}) {
				return false
			}
			return !slices.ContainsFunc(l.files, func(f file) bool {
				if _, isRecord := Stem(f.name); isRecord {
					return false
				}
				rel, err := l.usable(f)
				return !yield(Pair{Data: []string{rel}, Err: err})
			})
		})
	}
}

// DataBeside returns the data of one record by the rules of Walk, looking in
// dir. It returns nothing if there is none.
func DataBeside(record, dir string) ([]string, error) {
	stem, isRecord := Stem(filepath.Base(record))
	if !isRecord {
		return nil, nil
	}
	if info, err := os.Stat(filepath.Join(dir, stem)); err == nil && info.Mode().IsRegular() {
		return []string{filepath.Join(dir, stem)}, nil
	}
	l, err := list(dir, ".")
	if err != nil {
		return nil, err
	}
	found, err := l.dataFor(stem)
	for i := range found {
		found[i] = filepath.Join(dir, found[i])
	}
	return found, err
}
