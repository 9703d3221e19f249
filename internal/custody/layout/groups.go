package layout

import (
	"context"
	"math"
	"path"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

// groups is the pairings that names do not show, for entries that are yet to be yielded.
type groups struct {
	members    map[string][]string // by record
	partial    map[string]bool     // by record
	outside    map[string][]string // by the full path of a container
	records    map[string][]string // by data
	containers map[string][]string // by data: those in the DataRoot
	dropped    map[string]string   // by data: a record whose later chains leave it out
}

func newGroups() groups {
	return groups{
		members: map[string][]string{}, partial: map[string]bool{}, outside: map[string][]string{},
		records: map[string][]string{}, containers: map[string][]string{}, dropped: map[string]string{},
	}
}

// forget keeps memory flat: an entry is asked about only once.
func (f *folder) forget(l *listing, i int) {
	g, rel := f.groups, l.rel(i)
	if l.files[i].container {
		delete(g.outside, l.path(i))
	}
	if l == f.records {
		delete(g.members, rel)
		delete(g.partial, rel)
	}
	if l == f.data {
		delete(g.records, rel)
		delete(g.containers, rel)
		delete(g.dropped, rel)
	}
}

// holder is a record that has its data, if any, in a folder.
type holder struct {
	record, path string
	data         []string
}

func (f *folder) holders(yield func(holder) bool) {
	for i, r := range f.records.files {
		if !r.record || r.mapped || r.aside != notAside {
			continue
		}
		if data, err := f.dataOf(i); err == nil && !yield(holder{f.records.rel(i), f.records.path(i), data}) {
			return
		}
	}
	for _, i := range f.mapping.rowsIn(f.data.dir) {
		r := &f.mapping.records[i]
		if data, err := f.mapping.dataOf(r); err == nil && checkFile(f.Root, r.record) == nil && !yield(holder{r.record, f.RecordPath(r.record), data}) {
			return
		}
	}
}

// findMembers adds to the groups. Without strays it reads nothing.
func (f *folder) findMembers(ctx context.Context, s *strays) {
	if len(s.files) == 0 {
		return
	}
	phase := progress.Begin(ctx, "looking for groups", progress.Unknown)
	defer phase.End()
	find := func(h holder) group {
		record, err := anyers.ReadFile(h.path)
		if err != nil { // whoever works on the record reports it
			return group{}
		}
		for i, rel := range h.data {
			h.data[i] = f.DataPath(rel)
		}
		g := s.groupOf(ctx, record, h.data)
		g.record = h.record
		return g
	}
	for g := range parallel.Map(ctx, f.holders, window, find, nil) {
		for _, i := range g.members {
			member := f.data.rel(i)
			f.groups.members[g.record] = append(f.groups.members[g.record], member)
			f.groups.records[member] = append(f.groups.records[member], g.record)
		}
		for _, i := range g.dropped {
			f.groups.dropped[f.data.rel(i)] = g.record
		}
		if g.partial {
			f.groups.partial[g.record] = true
		}
		phase.Step()
	}
}

// provenSince returns the time that a record claims, through its sources.
func provenSince(record *ers.Record) time.Time {
	for range limits.CarriedDepth {
		source, err := anyers.Source(record)
		if err != nil {
			break
		}
		record = source
	}
	return record.Initial().Time()
}

// addLatecomers adds the files whose own records are all younger than since, or
// if that is zero, than the folder's oldest record.
func (f *folder) addLatecomers(ctx context.Context, s *strays, since time.Time) {
	phase := progress.Begin(ctx, "looking for groups", progress.Unknown)
	defer phase.End()
	type dated struct {
		data []string
		time int64
	}
	date := func(h holder) dated {
		record, err := anyers.ReadFile(h.path)
		if err != nil || provenSince(record).IsZero() {
			return dated{}
		}
		return dated{h.data, provenSince(record).UnixNano()}
	}
	own, oldest := make([]int64, len(f.data.files)), int64(math.MaxInt64)
	for d := range parallel.Map(ctx, f.holders, window, date, nil) {
		if phase.Step(); d.time != 0 {
			oldest = min(oldest, d.time)
		}
		for _, rel := range d.data {
			if i := f.data.index(path.Base(rel)); i != noData && path.Dir(rel) == f.data.dir && (own[i] == 0 || d.time < own[i]) {
				own[i] = d.time
			}
		}
	}
	if !since.IsZero() {
		oldest = since.UnixNano()
	}
	for i, time := range own {
		if time > oldest {
			s.files = append(s.files, i)
		}
	}
	s.provenSince = own
}
