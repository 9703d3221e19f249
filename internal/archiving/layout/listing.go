package layout

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// listing is one directory.
type listing struct {
	top   place
	dir   string
	files []file // by key, then by name
	dirs  []string
	err   error
}

// file is kept small, since a directory may hold a million.
type file struct {
	name, key     string
	data          int32 // of a record: the index of its data by name, or noData or ambiguous
	regular       bool
	record        bool
	mapped        bool // the map, and not the name, gives the record's data
	known         bool // to the Memory
	isNotedHolder bool
	stamps        stampRole
	isSecondary   bool // it holds only time-stamps, and a record protects it
	aside         aside

	container, damaged bool
}

const (
	noData    = -1
	ambiguous = -2
)

// aside is why a file is left out, unless a record pairs with it.
type aside uint8

const (
	notAside aside = iota
	byPattern
	asLitter
	asOwn
	asMap
)

func (p place) list(dir string) *listing {
	l := &listing{top: p, dir: dir}
	l.err = p.system.List(p.path(dir), func(e fs.DirEntry) {
		name := e.Name()
		if e.IsDir() {
			l.dirs = append(l.dirs, name)
		} else {
			l.files = append(l.files, file{name: name, key: sortKey(name), data: noData, regular: e.Type().IsRegular()})
		}
	})
	slices.Sort(l.dirs)
	slices.SortFunc(l.files, func(a, b file) int {
		if order := compareKeys(a.key, b.key); order != 0 {
			return order
		}
		return strings.Compare(a.name, b.name)
	})
	return l
}

func (l *listing) rel(i int) string {
	if l.dir == "." {
		return l.files[i].name
	}
	return l.dir + "/" + l.files[i].name
}

func (l *listing) path(i int) string { return filepath.Join(l.top.root, l.dir, l.files[i].name) }

// check refuses anything but a file within the tree.
func (l *listing) check(i int) error {
	if l.files[i].regular {
		return nil
	}
	return l.top.checkFile(l.rel(i))
}

// search returns the index of the first file whose key is not before key.
func (l *listing) search(key string) int {
	i, _ := slices.BinarySearchFunc(l.files, key, func(f file, key string) int { return compareKeys(f.key, key) })
	return i
}

// startingWith returns the range of the files whose key has the prefix.
func (l *listing) startingWith(prefix string) (first, end int) {
	first = l.search(prefix)
	for end = first; end < len(l.files); end++ {
		if key := l.files[end].key; len(key) < len(prefix) || compareKeys(key[:len(prefix)], prefix) != 0 {
			break
		}
	}
	return first, end
}

// called returns the files that have the name in any case and spelling.
func (l *listing) called(name string) (found []int) {
	key := sortKey(name)
	for i := l.search(key); i < len(l.files) && compareKeys(l.files[i].key, key) == 0; i++ {
		found = append(found, i)
	}
	return found
}

// candidates returns what could be the data of a record with the stem: the file
// of that name, else that name spelled otherwise, else in another case, else
// with an extension added. A numbered record is for its package.
func (l *listing) candidates(stem string) []int {
	found := l.called(stem)
	if len(found) > 1 {
		for _, spell := range []func(string) string{strings.Clone, norm.NFC.String} {
			if alike := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return spell(l.files[i].name) != spell(stem) }); len(alike) > 0 {
				return alike
			}
		}
	}
	if len(found) > 0 {
		return found
	}
	if xaip := PackageOf(stem); xaip != "" && len(l.called(xaip)) > 0 {
		return l.candidates(xaip)
	}
	for i, end := l.startingWith(sortKey(stem) + "."); i < end; i++ {
		if f := l.files[i]; !f.record && f.aside != asOwn {
			found = append(found, i)
		}
	}
	// x.pdf.tsr is a time-stamp of x.pdf, and does not stand in for it.
	documents := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return IsNamedLikeStamp(l.files[i].name) })
	if len(documents) > 0 || path.Ext(stem) != "" {
		return documents
	}
	return found
}

// ErrAmbiguous reports a record whose name fits several files.
var ErrAmbiguous = errors.New("the data is ambiguous")

func (l *listing) ambiguity(stem string) error {
	found := l.candidates(stem)
	return fmt.Errorf("%w: it could be %s or %s", ErrAmbiguous, l.files[found[0]].name, l.files[found[1]].name)
}

// dataIndex returns the one candidate, or noData or ambiguous.
func (l *listing) dataIndex(stem string) int32 {
	switch found := l.candidates(stem); len(found) {
	case 0:
		return noData
	case 1:
		return int32(found[0])
	}
	return ambiguous
}

// rivals returns the other records with the stem of record i.
func (l *listing) rivals(i int) (rivals []string) {
	stem := RecordStem(l.files[i].name)
	consider := func(j int) {
		if f := l.files[j]; j != i && f.record && f.aside == notAside && RecordStem(f.name) == stem {
			rivals = append(rivals, path.Join(l.dir, f.name))
		}
	}
	for _, j := range l.called(stem) { // a mapped record with no suffix
		consider(j)
	}
	for j, end := l.startingWith(sortKey(stem) + "."); j < end; j++ {
		consider(j)
	}
	return rivals
}

// subdirectory returns the directory with the name in any spelling, or "".
func (l *listing) subdirectory(name string) string {
	names := spellings(name)
	i := slices.IndexFunc(names, func(name string) bool {
		_, found := slices.BinarySearchFunc(l.dirs, name, cmp.Compare)
		return found
	})
	if i < 0 {
		return ""
	}
	return names[i]
}
