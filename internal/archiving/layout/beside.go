package layout

import (
	"cmp"
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/ers"
)

// These functions apply the rules of a walk to one file. Most list a directory,
// so within a walk use what its entries say.

// StoredData returns what the MapFile of the nearest tree around record pairs
// it with, or nothing. dataRoot, if set, stands for the top of that tree.
func StoredData(record, dataRoot string) (paths []string, err error) {
	root, dir, m, err := storedAround(filepath.Dir(record))
	r := row{record: path.Join(dir, filepath.Base(record))}
	for name, data := range m {
		if name == r.record || r.data == nil && !isASCII(name) && norm.NFC.String(name) == norm.NFC.String(r.record) {
			r.data = data
		}
	}
	if r.data == nil {
		return nil, err
	}
	stored := mapping{dataRoot: cmp.Or(dataRoot, root), stored: true}
	paths, err = stored.dataOf(&r)
	for i := range paths {
		paths[i] = filepath.Join(stored.dataRoot, paths[i])
	}
	return paths, err
}

// DataBeside returns the data that a record's name pairs it with, looking in
// dir. It returns nothing if there is none.
func DataBeside(record, dir string) ([]string, error) {
	stem := RecordStem(filepath.Base(record))
	if stem == filepath.Base(record) {
		return nil, nil
	}
	if info, err := os.Stat(filepath.Join(dir, stem)); err == nil && info.Mode().IsRegular() {
		return []string{filepath.Join(dir, stem)}, nil
	}
	l := list(dir, ".")
	if l.err != nil {
		return nil, l.err
	}
	first, end := l.startingWith(sortKey(stem) + ".")
	for i := first; i < end; i++ {
		_, named := Stem(l.files[i].name)
		l.files[i].record = named || l.isRecordByContent(i) || SameFile(l.path(i), record)
	}
	switch i := int(l.dataIndex(stem)); i {
	case noData:
		return nil, nil
	case ambiguous:
		return nil, l.ambiguity(stem)
	default:
		return []string{l.path(i)}, l.check(i)
	}
}

// around returns a directory of data as a walk would find it, paired with the
// records in recordDir.
func around(recordDir, dataDir string) (*folder, error) {
	root, rel, _, err := storedAround(dataDir)
	if err != nil {
		return nil, err
	}
	data := list(root, rel)
	records := data
	if !SameFile(recordDir, dataDir) {
		records = list(recordDir, ".") // it may be unreadable, or not be there yet
	}
	return Tree{Root: root}.walker().pair(records, data), data.err
}

// Members returns the unnamed members of the record that was read from
// recordPath, whose named data is at the paths. They are looked for beside that
// data, or without any in dataDir, as by a Tree that is Renewing. For partial,
// see Entry.
func Members(ctx context.Context, record *ers.Record, recordPath string, data []string, dataDir string) (members []string, partial bool, err error) {
	if len(record.Initial().Leaves()) <= min(len(data), 1) {
		return nil, false, nil
	}
	var dirs []string
	for _, path := range data {
		dirs = append(dirs, filepath.Dir(path))
	}
	slices.Sort(dirs)
	if dirs == nil {
		dirs = []string{dataDir}
	}
	for _, dir := range slices.Compact(dirs) {
		f, err := around(filepath.Dir(recordPath), dir)
		if err != nil {
			return nil, false, err
		}
		f.Renewing = true
		s := f.strays()
		s.files = slices.DeleteFunc(s.files, func(i int) bool {
			return slices.ContainsFunc(data, func(path string) bool {
				return filepath.Base(path) == f.data.files[i].name && filepath.Dir(path) == dir
			})
		})
		if len(s.files) == 0 {
			continue
		}
		g := s.groupOf(ctx, record, data)
		for _, i := range g.members {
			members = append(members, filepath.Join(dir, f.data.files[i].name))
		}
		partial = partial || g.partial
	}
	return members, partial, ctx.Err()
}

// RecordsOf returns the records that pair with a file: those beside it, by name
// or as a member of their group, and those of the nearest MapFile.
func RecordsOf(ctx context.Context, file string) (records []string, err error) {
	f, err := around(filepath.Dir(file), filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	i := f.data.index(filepath.Base(file))
	if i == noData {
		return nil, nil
	}
	if records = f.recordsOf(i); records == nil {
		s := f.strays()
		s.files = slices.DeleteFunc(s.files, func(other int) bool { return other != i })
		f.findMembers(ctx, s)
		records = f.groups.records[f.data.rel(i)]
	}
	for i := range records {
		records[i] = f.RecordPath(records[i])
	}
	return records, ctx.Err()
}
