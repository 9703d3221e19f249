package layout

import (
	"context"
	"errors"
	"io/fs"
	"sync"

	"github.com/erskit/erskit/anyers"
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
	reasons    map[string]string   // by data: why a record may have ceased to protect it

	stamps          map[string][]string    // by data: the full paths of its bare time-stamps
	suspicions      map[string][]Suspicion // by data
	unread          map[string]error       // by the full path of a file
	unreadMember    map[string]error       // by record
	replacedMembers map[string][]string    // by record
}

func newGroups() groups {
	return groups{
		members: map[string][]string{}, partial: map[string]bool{}, outside: map[string][]string{},
		records: map[string][]string{}, containers: map[string][]string{}, reasons: map[string]string{},
		suspicions: map[string][]Suspicion{}, unread: map[string]error{}, unreadMember: map[string]error{},
		replacedMembers: map[string][]string{}, stamps: map[string][]string{},
	}
}

// forget keeps memory flat: an entry is asked about only once.
func (f *folder) forget(l *listing, i int) {
	g := f.groups
	rel := l.rel(i)
	if l.files[i].container {
		delete(g.outside, l.path(i))
	}
	if len(g.unread) > 0 {
		delete(g.unread, l.path(i))
	}
	if l == f.records {
		delete(g.unreadMember, rel)
		delete(g.replacedMembers, rel)
		delete(g.members, rel)
		delete(g.partial, rel)
	}
	if l == f.data {
		if !l.files[i].record { // what covers a record also continues the files that this one covers
			delete(g.records, rel)
		}
		delete(g.containers, rel)
		delete(g.reasons, rel)
		delete(g.stamps, rel)
		delete(g.suspicions, rel)
	}
}

// pairing is a record that has its data, if any, in a folder.
type pairing struct {
	record, path string
	data         []string
	// isKnown tells that the Memory has its members.
	isKnown bool
}

func (f *folder) pairings(yield func(pairing) bool) {
	for i, r := range f.records.files {
		if !r.record || r.mapped || r.aside != notAside {
			continue
		}
		// Where the name fits several files, the first list still tells which have a record.
		data, err := f.dataOf(i)
		isPaired := err == nil || errors.Is(err, ErrAmbiguous)
		if isPaired && !yield(pairing{f.records.rel(i), f.records.path(i), data, f.isKnown(f.records.rel(i))}) {
			return
		}
	}
	for _, i := range f.mapping.rowsIn(f.data.dir) {
		r := &f.mapping.records[i]
		if data, err := f.mapping.dataOf(r); err == nil && f.CheckRecord(r.record) == nil && !yield(pairing{r.record, f.RecordPath(r.record), data, f.isKnown(r.record)}) {
			return
		}
	}
}

// findMembers adds to the groups. Without candidates it reads nothing.
func (f *folder) findMembers(ctx context.Context, s *candidates) {
	if len(s.files) == 0 && f.data.err == nil && !f.SealsCarried {
		return
	}
	phase := progress.Begin(ctx, "looking for groups", progress.Unknown)
	defer phase.End()
	forSeals := sync.OnceValue(f.candidatesForSeals)
	newcomers := sync.OnceValue(s.newcomers)
	hasOwn := s.hasOwn()
	find := func(h pairing) group {
		if !hasOwn && f.isAnothers(h.record) {
			return group{}
		}
		if h.isKnown && len(newcomers().files) == 0 {
			return group{}
		}
		namedLike := RecordStem(h.record)
		for i, rel := range h.data {
			namedLike = rel
			h.data[i] = f.DataPath(rel)
		}
		if f.NamesOnly && f.namesakes(namedLike) == nil { // only suspects are wanted
			return group{}
		}
		var g group
		record, err := anyers.ReadFS(f.Files, h.path)
		switch {
		case err != nil: // whoever works on the record reports it
			g.suspicion = &Suspicion{}
		case h.isKnown:
			g = newcomers().groupOf(ctx, record, h.data)
		case f.SealsCarried && record.Carried():
			g = forSeals().groupOf(ctx, record, h.data)
		default:
			g = s.groupOf(ctx, record, h.data)
		}
		g.record = h.record
		g.namedLike = namedLike
		return g
	}
	for g := range parallel.Map(ctx, f.pairings, window, find, nil) {
		phase.Step()
		if g.suspicion != nil {
			f.suspectChanged(g)
		}
		if f.NamesOnly {
			continue
		}
		for _, i := range g.members {
			member := f.data.rel(i)
			f.groups.members[g.record] = append(f.groups.members[g.record], member)
			f.groups.records[member] = append(f.groups.records[member], g.record)
		}
		for _, i := range g.dropped {
			f.groups.reasons[f.data.rel(i)] = "a hash-tree renewal or a seal of " + g.record + " left it out"
		}
		if g.replaced != nil {
			f.groups.replacedMembers[g.record] = append(f.groups.replacedMembers[g.record], g.replaced...)
		}
		if g.unread != nil {
			f.groups.unreadMember[g.record] = g.unread
		}
		if g.partial {
			f.groups.partial[g.record] = true
		}
	}
	for i, err := range s.unread {
		f.noteUnread(f.data.path(i), err)
	}
}

// noteUnread takes in the error, if any, of reading the file at path. A file that
// has gone since it was listed is no longer part of the tree.
func (f *folder) noteUnread(path string, err error) {
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		f.groups.unread[path] = err
	}
}
