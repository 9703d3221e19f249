package layout

import (
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
	"github.com/erskit/erskit/verify"
)

// groups is what is known of unnamed members: the files in the directory of a
// record's data that have no record of their own, and whose digest is in its
// first list.
type groups struct {
	members map[string][]string // by record
	partial map[string]bool     // by record
	records map[string][]string // by member
	dropped map[string]string   // by member: a record whose later chains leave it out
}

func newGroups() groups {
	return groups{map[string][]string{}, map[string]bool{}, map[string][]string{}, map[string]string{}}
}

// forget keeps memory flat: an entry is asked about only once.
func (g groups) forget(rel string, asRecord, asData bool) {
	if asRecord {
		delete(g.members, rel)
		delete(g.partial, rel)
	}
	if asData {
		delete(g.records, rel)
		delete(g.dropped, rel)
	}
}

// window is how many results may wait for their turn.
const window = 64

// strays are the files of a directory that could be unnamed members.
type strays struct {
	in    *listing
	files []int

	mu       sync.Mutex
	byDigest map[ers.Form]map[string][]int
}

func (f *folder) strays() *strays {
	s := &strays{in: f.data, byDigest: map[ers.Form]map[string][]int{}}
	for i, file := range f.data.files {
		// An excluded file counts: a renewal that left it out would end its proof.
		possible := !file.record && (file.aside == notAside || file.aside == byPattern)
		if possible && len(f.namedAfter(i)) == 0 && f.mapping.recordsOf(f.data.dir, file.name) == nil &&
			(f.data == f.records || !f.data.hasRecordBeside(file.name)) && f.data.check(i) == nil {
			s.files = append(s.files, i)
		}
	}
	return s
}

// digestsOf returns those by which a record of the form may list a file. One
// that cannot be read has none.
func digestsOf(path string, form ers.Form) (digests []string) {
	object := ers.File(path)
	object.Expect(form)
	for _, form := range []ers.Form{form, form.Plain()} {
		if digest, err := object.Digest(form); err == nil {
			digests = append(digests, string(digest))
		}
	}
	return slices.Compact(digests)
}

// index hashes the strays when the first record of a form needs them.
func (s *strays) index(ctx context.Context, form ers.Form) map[string][]int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if index := s.byDigest[form]; index != nil {
		return index
	}
	phase := progress.Begin(ctx, "hashing files with no record", len(s.files))
	defer phase.End()
	index, next := map[string][]int{}, 0
	for digests := range parallel.Map(ctx, slices.Values(s.files), window, func(i int) []string { return digestsOf(s.in.path(i), form) }, nil) {
		for _, digest := range digests {
			index[digest] = append(index[digest], s.files[next])
		}
		next++
		phase.Step()
	}
	s.byDigest[form] = index
	return index
}

// group is the unnamed members of one record, as indexes of a listing.
type group struct {
	record           string
	members, dropped []int
	partial          bool
}

// groupOf finds the members of a record, whose named data is at the paths.
func (s *strays) groupOf(ctx context.Context, record *ers.Record, named []string) (g group) {
	form, unexplained := record.Chains[0].Form(), slices.Clone(record.Initial().Leaves())
	explain := func(digests ...string) {
		if i := slices.IndexFunc(unexplained, func(leaf []byte) bool { return slices.Contains(digests, string(leaf)) }); i >= 0 {
			unexplained = slices.Delete(unexplained, i, i+1)
		}
	}
	explainNamed := func() {
		for _, path := range named {
			explain(digestsOf(path, form)...)
		}
		named = nil
	}
	if record.Sealed() {
		explain(string(form.Hash.Sum(record.Source())))
	}
	unnamed := len(named) == 0
	// One named file explains one hash, or else the record is invalid. Several may be equal.
	if len(named) > 1 {
		explainNamed()
	}
	if len(unexplained) <= len(named) || !form.Hash.Known() {
		return g
	}
	index := s.index(ctx, form)
	if !slices.ContainsFunc(unexplained, func(leaf []byte) bool { return index[string(leaf)] != nil }) {
		return g
	}
	explainNamed() // a mere copy of the named data is no member
	for _, leaf := range unexplained {
		g.members = append(g.members, index[string(leaf)]...)
		g.partial = g.partial || unnamed && index[string(leaf)] == nil
	}
	slices.Sort(g.members)
	g.members = slices.Compact(g.members)
	if (len(record.Chains) > 1 || record.Source() != nil) && !s.coveredThroughout(ctx, record, g.members...) {
		g.members = slices.DeleteFunc(g.members, func(i int) bool {
			if s.coveredThroughout(ctx, record, i) {
				return false
			}
			g.dropped, g.partial = append(g.dropped, i), unnamed
			return true
		})
	}
	return g
}

func (s *strays) coveredThroughout(ctx context.Context, record *ers.Record, files ...int) bool {
	var objects []*ers.Object
	for _, i := range files {
		objects = append(objects, ers.File(s.in.path(i)))
	}
	report, err := verify.Integrity().Verify(ctx, record, objects...)
	return err == nil && !slices.ContainsFunc(report.Findings, func(f verify.Finding) bool { return f.Code == rule.DataMismatch.Code })
}

// holder is a record that has its data, if any, in a folder.
type holder struct {
	record string
	data   []string
}

func (f *folder) holders(yield func(holder) bool) {
	for i, r := range f.records.files {
		if !r.record || r.mapped || r.aside != notAside {
			continue
		}
		if data, err := f.dataOf(i); err == nil && !yield(holder{f.records.rel(i), data}) {
			return
		}
	}
	for _, i := range f.mapping.rowsIn(f.data.dir) {
		r := &f.mapping.records[i]
		if data, err := f.mapping.dataOf(r); err == nil && checkFile(f.Root, r.record) == nil && !yield(holder{r.record, data}) {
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
		record, err := anyers.ReadFile(f.RecordPath(h.record))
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
