package layout

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
	"github.com/erskit/erskit/verify"
)

// window is how many results may wait for their turn.
const window = 64

// strays are the files of a directory that could be unnamed members: those that
// have no record of their own. One is a member if its digest is in a first list.
type strays struct {
	in    *listing
	files []int
	// provenSince is, by file, the time of its oldest own record in Unix nanoseconds. It may be nil.
	provenSince []int64

	mu       sync.Mutex
	byDigest map[ers.Form]map[string][]int
}

func (f *folder) strays(ctx context.Context) *strays {
	s := &strays{in: f.data, byDigest: map[ers.Form]map[string][]int{}}
	for i, file := range f.data.files {
		// An excluded file counts: a renewal that left it out would end its proof.
		possible := !file.record && (file.aside == notAside || file.aside == byPattern)
		if possible && len(f.namedAfter(i)) == 0 && f.mapping.recordsOf(f.data.dir, file.name) == nil &&
			(f.data == f.records || !f.data.hasRecordBeside(file.name)) && f.data.check(i) == nil {
			s.files = append(s.files, i)
		}
	}
	if f.Renewing {
		f.addLatecomers(ctx, s, time.Time{})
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
	for _, object := range record.SealedMembers() {
		if digest, err := object.Digest(form.Plain()); err == nil {
			explain(string(digest))
		}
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
	listedAs := func(leaf []byte) []int {
		return slices.DeleteFunc(slices.Clone(index[string(leaf)]), func(i int) bool {
			return s.provenSince != nil && s.provenSince[i] != 0 && s.provenSince[i] <= provenSince(record).UnixNano()
		})
	}
	if !slices.ContainsFunc(unexplained, func(leaf []byte) bool { return len(listedAs(leaf)) > 0 }) {
		return g
	}
	explainNamed() // a mere copy of the named data is no member
	for _, leaf := range unexplained {
		g.members = append(g.members, listedAs(leaf)...)
		g.partial = g.partial || unnamed && len(listedAs(leaf)) == 0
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
