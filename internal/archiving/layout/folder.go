package layout

import (
	"cmp"
	"context"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

// folder is a directory of records, paired by name with a directory of data.
type folder struct {
	*walker
	records, data *listing                                     // the same, unless the data is apart
	findCovers    func(context.Context, string) []holder.Cover // see allCovers
	isRecalled    bool                                         // the Memory has entered it
	paired        []int32                                      // the records that have data by name, sorted by that
}

func (w *walker) pair(records, data *listing) *folder {
	f := &folder{walker: w, records: records, data: data}
	w.sort(records, true)
	if data != records {
		w.sort(data, false)
	}
	for i := range records.files {
		r := &records.files[i]
		if r.record && !r.mapped {
			if r.data = data.dataIndex(RecordStem(r.name)); r.data >= 0 {
				f.paired = append(f.paired, int32(i))
			} else if r.data == noData && data == records && w.mapping.recordsOf(data.dir, r.name) != nil {
				r.record = false // it is only there as another record's data
			}
		}
	}
	slices.SortStableFunc(f.paired, func(a, b int32) int { return cmp.Compare(records.files[a].data, records.files[b].data) })
	return f
}

func (f *folder) listings() []*listing { return slices.Compact([]*listing{f.records, f.data}) }

// sort tells the records, and what is left aside, from the other files.
func (w *walker) sort(l *listing, amongRecords bool) {
	own := slices.Contains(strings.Split(l.dir, "/"), Own)
	for i := range l.files {
		f := &l.files[i]
		if own || f.name == Own || atomicfile.IsTemp(f.name) || isStoreFile(l.dir, f.name) {
			f.aside = asOwn
			continue
		}
		if amongRecords && len(w.mapping.records) > 0 {
			if r := w.mapping.find(l.rel(i)); r != nil {
				r.met = true
				f.mapped = true
			}
		}
		_, named := Stem(f.name)
		f.record = named || f.mapped
		mayBeRecord := named && f.regular
		switch {
		case len(w.Exclude) > 0 && w.Exclude.Match(l.rel(i)):
			f.aside = byPattern
		case w.MapPath != "" && f.name == filepath.Base(w.MapPath) && w.Files.Same(l.path(i), w.MapPath):
			f.aside = asMap
		// macOS leaves ._FILE.ers beside a record, but litter may have been given a record too.
		case isLitter(f.name) && !f.mapped && (!mayBeRecord || !l.startsLikeRecord(i)):
			f.aside = asLitter
			f.record = false
		case !f.record:
			f.record = l.isRecordByContent(i)
		}
	}
}

// isRecordByContent does not open a document that has a record of its own,
// unless it is named after another file.
func (l *listing) isRecordByContent(i int) bool {
	name := l.files[i].name
	stem, possible := cutSuffix(name, possibleSuffixes)
	if !possible || l.hasRecordBeside(name) && len(l.called(stem)) == 0 {
		return false
	}
	return l.check(i) == nil && l.startsLikeRecord(i)
}

func (l *listing) hasRecordBeside(name string) bool {
	return slices.ContainsFunc(recordSuffixes, func(suffix string) bool { return len(l.called(name+suffix)) > 0 })
}

// namedAfter returns the records whose name pairs them with data file i.
func (f *folder) namedAfter(i int) []int32 {
	dataOf := func(record, i int32) int { return cmp.Compare(f.records.files[record].data, i) }
	first, _ := slices.BinarySearchFunc(f.paired, int32(i), dataOf)
	end := first
	for end < len(f.paired) && dataOf(f.paired[end], int32(i)) == 0 {
		end++
	}
	return f.paired[first:end]
}

// recordsOf returns the records that name or map pair with data file i.
func (f *folder) recordsOf(i int) []string {
	records := f.mapping.recordsOf(f.data.dir, f.data.files[i].name)
	for _, record := range f.namedAfter(i) {
		if f.records.files[record].aside == notAside {
			records = append(records, f.records.rel(int(record)))
		}
	}
	return records
}

// twins returns the other records that pair with data, which is that of record i.
func (f *folder) twins(i int, data string) []string {
	records := f.mapping.recordsOf(path.Dir(data), path.Base(data))
	if r := f.records.files[i]; !r.mapped {
		records = f.recordsOf(int(r.data))
	}
	return slices.DeleteFunc(records, func(record string) bool { return record == f.records.rel(i) })
}

// dataOf returns what name or map pair record i with.
func (f *folder) dataOf(i int) ([]string, error) {
	r := f.records.files[i]
	switch err := f.records.check(i); {
	case err != nil:
		return nil, err
	case r.mapped:
		return f.mapping.dataOf(f.mapping.find(f.records.rel(i)))
	case f.data != f.records && f.data.err != nil:
		return nil, f.data.err
	case r.data == noData:
		return nil, nil
	case r.data == ambiguous:
		return nil, f.data.ambiguity(RecordStem(r.name))
	}
	return []string{f.data.rel(int(r.data))}, f.data.check(int(r.data))
}

// entry sorts file i of l, which is one of the folder's listings.
func (f *folder) entry(l *listing, i int) Entry {
	file := l.files[i]
	e := Entry{Path: l.rel(i), InDataRoot: l != f.records, stamps: file.stamps, isSecondary: file.isSecondary}
	if l == f.data {
		e.Stamps = f.groups.stamps[e.Path]
		named := f.recordsOf(i)
		e.Records = append(named, f.groups.records[e.Path]...)
		e.Containers = f.groups.containers[e.Path]
		e.Unnamed = named == nil && len(e.Records)+len(e.Containers) > 0
	}
	paired := len(e.Records)+len(e.Containers) > 0
	switch {
	case file.record && file.aside == notAside && l == f.records:
		e.Kind = Record
		e.Rivals = l.rivals(i)
		e.Data, e.Err = f.dataOf(i)
		if e.Err == nil && !file.mapped && file.data >= 0 {
			data := f.data.files[file.data]
			e.DataIsContainer = data.container && !data.damaged
		}
		e.Members = f.groups.members[e.Path]
		e.Partial = f.groups.partial[e.Path]
		e.Replaced = f.groups.replacedMembers[e.Path]
		e.Unread = f.groups.unreadMember[e.Path]
		if f.Completing && e.Err == nil && len(e.Data) > 0 {
			e.Twins = f.twins(i, e.Data[0])
		}
	case file.aside != notAside && !paired:
		e.Kind = Excluded
		e.Reason = f.whyAside(file.aside, e.Path)
	case l.check(i) != nil:
		e.Kind = NotFollowed
		e.Records = nil
		e.Reason = whyNotFollowed(f.Files, l.path(i))
	case paired && (!file.container || file.damaged):
		e.Kind = Data
	case file.record:
		e.Kind = Excluded
		e.Reason = "a record in the tree of the data"
	case f.Verifying && file.container && l != f.records && f.hasContainerCalled(file.name):
		e.Kind = Excluded
		e.Reason = "a container whose copy lies among the records"
	case file.container:
		e.Kind = Container
		e.Data = f.groups.outside[l.path(i)]
	case f.groups.unread[l.path(i)] != nil:
		e.Kind = Unprotected
		e.Err = f.groups.unread[l.path(i)]
		e.Reason = "it cannot be read, so it may hold records"
	default:
		e.Kind = Unprotected
		if l == f.data {
			e.Reason = f.groups.reasons[e.Path]
			e.Suspicions = f.groups.suspicions[e.Path]
		}
	}
	e.covers = f.coversOf(e)
	e.allCovers = f.findCovers
	return e
}

func (w *walker) whyAside(why aside, rel string) string {
	switch why {
	case byPattern:
		return "it matches " + w.Exclude.match(rel, false)
	case asLitter:
		return "a file of the desktop's own"
	case asMap:
		return "the map"
	}
	return "a file of erskit's own"
}

func whyNotFollowed(system files.System, path string) string {
	if info, err := system.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return "not a regular file"
	}
	switch info, err := system.Stat(path); {
	case err != nil:
		return "a link that leads nowhere"
	case info.IsDir():
		return "a link to a directory"
	case !info.Mode().IsRegular():
		return "a link to something that is not a regular file"
	}
	return "a link that leads outside the tree"
}

// hasContainerCalled reports whether a container of the name lies among the records.
func (f *folder) hasContainerCalled(name string) bool {
	return slices.ContainsFunc(f.records.called(name), func(i int) bool { return f.records.files[i].container })
}
