package layout

import (
	"context"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/work/parallel"
)

// Suspicion is a sign that a file is a changed member of a group: it is named like
// the data of a record that lists a hash of no file there, or that cannot be read.
type Suspicion struct {
	// Record is relative to Root.
	Record string

	hashes [][]byte // none if the record cannot be read
	at     time.Time
}

// namesakes returns the files with no record that are named like data, as a
// signature is after its document.
func (f *folder) namesakes(data string) (found []int) {
	stem := strings.TrimSuffix(path.Base(data), path.Ext(data))
	for i, end := f.data.startingWith(sortKey(stem) + "."); i < end; i++ {
		if !f.data.files[i].record && f.ownRecords(i) == nil {
			found = append(found, i)
		}
	}
	return found
}

func (f *folder) suspectChanged(g group) {
	g.suspicion.Record = g.record
	for _, i := range f.namesakes(g.namedLike) {
		if slices.Contains(g.members, i) || slices.Contains(g.dropped, i) {
			continue
		}
		rel := f.data.rel(i)
		f.groups.suspicions[rel] = append(f.groups.suspicions[rel], *g.suspicion)
		if f.groups.reasons[rel] == "" {
			f.groups.reasons[rel] = "it may be a changed member of the group of " + g.record
		}
	}
}

// Batches clears the suspicions that a batch has caused. A first list also holds a
// hash from the next record of its batch, which looks just like that of a member.
// It reads the tree's records when it is first asked. It is not safe for concurrent use.
type Batches struct {
	Tree Tree
	// ofOthers tells, for each hash in a suspicion, whether a record accounts for it.
	ofOthers map[string]bool
}

// Suspect returns a record of whose group e may be a changed member, or "".
func (b *Batches) Suspect(ctx context.Context, e Entry) string {
	for _, s := range e.Suspicions {
		if s.hashes == nil {
			return b.Tree.RecordPath(s.Record)
		}
		if b.ofOthers == nil {
			b.read(ctx)
		}
		if slices.ContainsFunc(s.hashes, func(hash []byte) bool { return !b.ofOthers[string(hash)] }) {
			return b.Tree.RecordPath(s.Record)
		}
	}
	return ""
}

// read walks the tree twice, so that only the hashes in question are held in memory.
func (b *Batches) read(ctx context.Context) {
	tree := b.Tree
	tree.Shard = Shard{}
	tree.NamesOnly = true
	tree.NoSniff = true
	tree.Suspecting = true
	wanted := map[string]bool{}
	times := map[int64]bool{}
	for e := range tree.Entries(ctx) {
		for _, s := range e.Suspicions {
			times[s.at.Unix()] = true
			for _, hash := range s.hashes {
				wanted[string(hash)] = true
			}
		}
	}
	accountedFor := func(e Entry) [][]byte {
		if e.Kind != Record || e.Err != nil {
			return nil
		}
		record, err := anyers.ReadFS(tree.Files, tree.PathOf(e))
		if err != nil || !times[record.Initial().Time().Unix()] {
			return nil
		}
		return ownHashes(record, tree.Objects(e.Data), wanted)
	}
	tree.Suspecting = false
	b.ofOthers = map[string]bool{}
	for hashes := range parallel.Map(ctx, tree.Entries(ctx), window, accountedFor, nil) {
		for _, hash := range hashes {
			b.ofOthers[string(hash)] = true
		}
	}
}

// ownHashes returns the wanted hashes that are nodes above a record's first list, or digests of its data.
func ownHashes(record *ers.Record, data []*ers.Object, wanted map[string]bool) (hashes [][]byte) {
	first := record.Initial()
	if !first.Hash.Known() {
		return nil
	}
	for lists := 1; lists < len(first.Tree); lists++ {
		if len(first.Tree[0]) > 1 || lists > 1 { // a list of one hash is no node of its own
			hashes = append(hashes, first.Tree[:lists].Root(first.Hash))
		}
	}
	isWanted := func(hash []byte) bool { return wanted[string(hash)] }
	if slices.ContainsFunc(first.Leaves(), isWanted) {
		for _, object := range data {
			if digest, err := object.Digest(record.Chains[0].Form()); err == nil {
				hashes = append(hashes, digest)
			}
		}
	}
	return slices.DeleteFunc(hashes, func(hash []byte) bool { return !isWanted(hash) })
}
