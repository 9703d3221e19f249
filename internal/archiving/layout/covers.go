package layout

import (
	"path"
	"slices"

	"github.com/erskit/erskit/internal/archiving/holder"
)

// coversPerHolder bounds the records that are followed from one holder. A map
// may pair records with one another in any way, even in a circle.
const coversPerHolder = 32

// coversOf returns the holders that pair with e, and those that pair with them in turn.
func (f *folder) coversOf(e Entry) []holder.Cover {
	if e.HoldsEvidence() && !e.InDataRoot && f.data != f.records { // it may be the copy of a covered file among the data
		return f.follow(f.pairedWith(e.Path), f.pairedWith)
	}
	if !e.HoldsEvidence() || len(e.Records)+len(e.Containers) == 0 {
		return nil
	}
	covers := f.follow(e.Records, f.pairedWith)
	for _, container := range e.Containers {
		covers = append(covers, holder.Cover{Path: f.DataPath(container)})
	}
	return covers
}

// follow returns the records as covers, each with those that next gives for it.
func (t Tree) follow(records []string, next func(rel string) []string) []holder.Cover {
	count := 0
	var from func(records, below []string) []holder.Cover
	from = func(records, below []string) (covers []holder.Cover) {
		for _, rel := range records {
			if count == coversPerHolder || slices.Contains(below, rel) || t.CheckRecord(rel) != nil {
				continue
			}
			count++
			covers = append(covers, holder.Cover{Path: t.RecordPath(rel), Covers: from(next(rel), append(slices.Clip(below), rel))})
		}
		return covers
	}
	return from(records, nil)
}

// pairedWith returns the holders that may have the record at rel as their data.
func (f *folder) pairedWith(rel string) []string {
	records := slices.Concat(f.groups.records[rel], f.mapping.recordsOf(path.Dir(rel), path.Base(rel)))
	if path.Dir(rel) == f.records.dir {
		for _, suffix := range recordSuffixes {
			for _, i := range f.records.called(path.Base(rel) + suffix) {
				records = append(records, f.records.rel(i))
			}
		}
	} else {
		records = append(records, namesOfRecords(rel)...)
	}
	slices.Sort(records)
	return slices.DeleteFunc(slices.Compact(records), f.Exclude.Match)
}

// namesOfRecords returns the names that a record of the file at rel may have.
func namesOfRecords(rel string) (names []string) {
	for _, suffix := range recordSuffixes {
		names = append(names, rel+suffix)
	}
	return names
}
