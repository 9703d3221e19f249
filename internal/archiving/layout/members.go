package layout

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
	"github.com/erskit/erskit/verify"
)

// window is how many results may wait for their turn.
const window = 64

// candidates are the files of a directory that could be unnamed members: those that
// have no record of their own, or for a renewal all. One is a member if its digest
// is in a first list.
type candidates struct {
	*folder
	files []int

	mu       sync.Mutex
	byDigest map[ers.Form]map[string][]int
	unread   map[int]error // the files that could not be hashed
	firstErr error

	replacedByDigest map[ers.Form]map[string]string
}

func (f *folder) noCandidates() *candidates {
	return &candidates{folder: f, byDigest: map[ers.Form]map[string][]int{}, unread: map[int]error{}, replacedByDigest: map[ers.Form]map[string]string{}}
}

func (f *folder) candidates() *candidates {
	c := f.noCandidates()
	for i, file := range f.data.files {
		// An excluded file counts: a renewal that left it out would end its proof.
		ordinary := !file.record && (file.aside == notAside || file.aside == byPattern)
		mayBeMember := f.Renewing && file.aside != asOwn || ordinary && f.ownRecords(i) == nil
		if mayBeMember && f.data.check(i) == nil {
			c.files = append(c.files, i)
		}
	}
	return c
}

// candidatesForSeals returns those that the folder would have if the tree were Renewing.
func (f *folder) candidatesForSeals() *candidates {
	renewing := *f.walker
	renewing.Renewing = true
	same := *f
	same.walker = &renewing
	return same.candidates()
}

// ownRecords returns the paths of the records that name or map pair with data
// file i, with those that are excluded or lie in the tree of the data.
func (f *folder) ownRecords(i int) (paths []string) {
	for _, record := range f.namedAfter(i) {
		paths = append(paths, f.records.path(int(record)))
	}
	for _, record := range f.mapping.recordsOf(f.data.dir, f.data.files[i].name) {
		paths = append(paths, f.RecordPath(record))
	}
	if f.data == f.records {
		return paths
	}
	for _, suffix := range recordSuffixes {
		for _, record := range f.data.called(f.data.files[i].name + suffix) {
			paths = append(paths, f.data.path(record))
		}
	}
	return paths
}

// ProvedAsLong reports whether a file has no need of a group's record, since one of
// its own records, at the paths, is no younger and covers it as it is today.
func ProvedAsLong(ctx context.Context, system files.System, file *ers.Object, paths []string, group *ers.Record) bool {
	return slices.ContainsFunc(paths, func(path string) bool {
		if !system.IsRegular(path) {
			return false
		}
		own, err := anyers.ReadFS(system, path)
		if err != nil || history.Of(own).Origin().Time().After(history.Of(group).Origin().Time()) {
			return false
		}
		_, err = verify.Integrity().Check(ctx, own, file)
		return err == nil
	})
}

// hashed is the digests by which a record may list a file, or why it has none.
type hashed struct {
	digests []string
	err     error
}

func (c *candidates) hash(ctx context.Context, path string, form ers.Form) hashed {
	object := ers.FileIn(c.Files, path)
	defer object.Watch(ctx)()
	digests, err := history.ListedAs(object, form)
	file := hashed{err: err}
	for _, digest := range digests {
		file.digests = append(file.digests, string(digest))
	}
	return file
}

// firstUnread returns why not every candidate could be hashed, or nil.
func (c *candidates) firstUnread() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return cmp.Or(c.data.err, c.firstErr)
}

// index hashes the candidates when the first record of a form needs them.
func (c *candidates) index(ctx context.Context, form ers.Form) map[string][]int {
	c.mu.Lock()
	defer c.mu.Unlock()
	if index := c.byDigest[form]; index != nil {
		return index
	}
	phase := progress.Begin(ctx, "hashing possible group members", len(c.files))
	defer phase.End()
	index := map[string][]int{}
	next := 0
	for file := range parallel.Map(ctx, slices.Values(c.files), window, func(i int) hashed { return c.hash(ctx, c.data.path(i), form) }, nil) {
		if file.err != nil && !errors.Is(file.err, fs.ErrNotExist) {
			c.unread[c.files[next]] = file.err
			c.firstErr = cmp.Or(c.firstErr, file.err)
		}
		for _, digest := range file.digests {
			index[digest] = append(index[digest], c.files[next])
		}
		next++
		phase.Step()
	}
	c.byDigest[form] = index
	return index
}

// group is the unnamed members of one record, as indexes of a listing.
type group struct {
	record, namedLike string
	members, dropped  []int
	replaced          []string // the paths of members that were superseded
	partial           bool
	// suspicion is set if the first list has a hash of no file that was found, and
	// unread if a file could not be read besides.
	suspicion *Suspicion
	unread    error
}

// groupOf finds the members of a record, whose named data is at the paths.
func (c *candidates) groupOf(ctx context.Context, record *ers.Record, named []string) (g group) {
	form := record.Chains[0].Form()
	unexplained := slices.Clone(record.Initial().Leaves())
	explain := func(digests ...string) {
		if i := slices.IndexFunc(unexplained, func(leaf []byte) bool { return slices.Contains(digests, string(leaf)) }); i >= 0 {
			unexplained = slices.Delete(unexplained, i, i+1)
		}
	}
	explainNamed := func() {
		for _, path := range named {
			explain(c.hash(ctx, path, form).digests...)
		}
		named = nil
	}
	for _, object := range record.SealedMembers() {
		if digest, err := object.Digest(form.Plain()); err == nil {
			explain(string(digest))
		}
	}
	unnamed := len(named) == 0
	namedPaths := named
	// One named file explains one hash, or else the record is invalid. Several may be equal.
	if len(named) > 1 {
		explainNamed()
	}
	if len(unexplained) <= len(named) || !form.Hash.Known() {
		return g
	}
	index := c.index(ctx, form)
	isFound := func(leaf []byte) bool { return index[string(leaf)] != nil }
	replaced := c.replacedIndex(ctx, form)
	if len(replaced) > 0 || slices.ContainsFunc(unexplained, isFound) {
		explainNamed() // a mere copy of the named data is no member
	}
	if lacking := slices.DeleteFunc(slices.Clone(unexplained), isFound); len(lacking) > 0 {
		g.suspicion = &Suspicion{hashes: lacking, at: record.Initial().Time()}
		g.unread = c.firstUnread()
		g.replaced = c.replacedMembers(ctx, record, replaced, lacking)
	}
	if !slices.ContainsFunc(unexplained, isFound) {
		return g
	}
	for _, leaf := range unexplained {
		listed := slices.DeleteFunc(slices.Clone(index[string(leaf)]), func(i int) bool {
			return slices.Contains(namedPaths, c.data.path(i)) || ProvedAsLong(ctx, c.Files, ers.FileIn(c.Files, c.data.path(i)), c.ownRecords(i), record)
		})
		g.members = append(g.members, listed...)
		g.partial = g.partial || unnamed && len(listed) == 0
	}
	slices.Sort(g.members)
	g.members = slices.Compact(g.members)
	wasRehashed := len(record.Chains) > 1 || record.Source() != nil
	if wasRehashed && !c.coveredThroughout(ctx, record, g.members...) {
		g.members = slices.DeleteFunc(g.members, func(i int) bool {
			if c.coveredThroughout(ctx, record, i) {
				return false
			}
			g.dropped = append(g.dropped, i)
			g.partial = unnamed
			return true
		})
	}
	return g
}

// StillCovered reports whether every chain of the record covers the members.
func StillCovered(ctx context.Context, record *ers.Record, members ...*ers.Object) bool {
	report, err := verify.Integrity().Verify(ctx, record, members...)
	return err == nil && !slices.ContainsFunc(report.Findings, func(f verify.Finding) bool {
		return f.Code == rule.DataMismatch.Code || f.Code == rule.DataNotCanonicalised.Code
	})
}

func (c *candidates) coveredThroughout(ctx context.Context, record *ers.Record, indexes ...int) bool {
	var members []*ers.Object
	for _, i := range indexes {
		members = append(members, ers.FileIn(c.Files, c.data.path(i)))
	}
	return StillCovered(ctx, record, members...)
}
