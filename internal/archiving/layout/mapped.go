package layout

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// mapping is a Map as it applies to one tree, to be looked up either way.
type mapping struct {
	data    place
	stored  bool  // it is the tree's MapFile, which nobody asked for
	records []row // one for each record, by its name on disk
	claims  []claim
}

type row struct {
	record string
	data   []string // as the map spells them
	met    bool
}

// claim is a data file of a record that is there. Claims are sorted by
// directory, and then by name.
type claim struct {
	dir, name string
	row       int32
}

func compareClaims(a, b claim) int {
	return cmp.Or(strings.Compare(a.dir, b.dir), strings.Compare(a.name, b.name))
}

func newMapping(m Map, stored bool, records, data place, exclude Globs) *mapping {
	index := &mapping{data: data, stored: stored, records: make([]row, 0, len(m))}
	for record, names := range m {
		index.records = append(index.records, row{record: records.spelling(record), data: names})
	}
	slices.SortFunc(index.records, func(a, b row) int { return cmp.Or(strings.Compare(a.record, b.record), slices.Compare(a.data, b.data)) })
	for i, r := range index.records {
		if !filepath.IsLocal(r.record) || exclude.Match(r.record) {
			continue
		}
		if _, err := records.system.Lstat(records.path(r.record)); err != nil || stored && data.checkStored(r.record, r.data) != nil {
			continue
		}
		for _, name := range r.data {
			name = data.spelling(name)
			index.claims = append(index.claims, claim{path.Dir(name), path.Base(name), int32(i)})
		}
	}
	slices.SortStableFunc(index.claims, compareClaims)
	return index
}

// find returns the row of a record, or nil.
func (m *mapping) find(record string) *row {
	i, found := slices.BinarySearchFunc(m.records, record, func(r row, record string) int { return strings.Compare(r.record, record) })
	if !found {
		return nil
	}
	return &m.records[i]
}

// dataOf returns a row's names as they are on disk, and the first fault among them.
func (m *mapping) dataOf(r *row) (names []string, err error) {
	for _, member := range r.data {
		member = m.data.spelling(member)
		names = append(names, member)
		err = cmp.Or(err, m.data.checkFile(member))
	}
	if err == nil && m.stored {
		err = m.data.checkStored(r.record, names)
	}
	return names, err
}

// recordsOf returns the records that the map pairs with a file.
func (m *mapping) recordsOf(dir, name string) (records []string) {
	wanted := claim{dir: dir, name: name}
	i, _ := slices.BinarySearchFunc(m.claims, wanted, compareClaims)
	for ; i < len(m.claims) && compareClaims(m.claims[i], wanted) == 0; i++ {
		records = append(records, m.records[m.claims[i].row].record)
	}
	return records
}

// rowsIn returns the indexes of the rows that have data in dir.
func (m *mapping) rowsIn(dir string) (rows []int32) {
	i, _ := slices.BinarySearchFunc(m.claims, claim{dir: dir}, compareClaims)
	for ; i < len(m.claims) && m.claims[i].dir == dir; i++ {
		rows = append(rows, m.claims[i].row)
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// dataDirs returns the directories in which the map has data.
func (m *mapping) dataDirs() (dirs []string) {
	for i, c := range m.claims {
		if i == 0 || c.dir != m.claims[i-1].dir {
			dirs = append(dirs, c.dir)
		}
	}
	return dirs
}

// unmet returns why a walk did not come upon a record that the map names.
func (t Tree) unmet(record string) error {
	err := cmp.Or(t.CheckRecord(record), errors.New("it is spelled differently on disk, or lies behind a link"))
	return fmt.Errorf("the map names a record that cannot be used: %w", err)
}
