package ltap

import (
	"context"
	"iter"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
)

// records yields those of all archived objects.
func (s *Server) records(ctx context.Context) iter.Seq[archive.Entry] {
	// An object's directory holds no other member of its group.
	tree := layout.Tree{Root: s.store.Objects(), NamesOnly: true}
	return func(yield func(archive.Entry) bool) {
		for e := range tree.Entries(ctx) {

			if (e.Kind == layout.Record || e.Err != nil) && !yield(archive.Entry(tree.ItemOf(e))) {
				return
			}
		}
	}
}

// groupKey is equal for the copies of one group's record that a client holds.
type groupKey string

// groupOf returns the record, if it was imported and may be that of a group.
// What cannot be read has none: its renewal reports that.
func groupOf(e archive.Entry) (groupKey, *ers.Record) {
	if len(e.Data) != 1 {
		return "", nil
	}
	object, err := store.Describe(e.Data[0].Name)
	if err != nil || !object.Imported {
		return "", nil
	}
	record, err := anyers.ReadFile(e.Record)
	if err != nil {
		return "", nil
	}
	first := record.Initial()
	if listed := len(first.Leaves()) - len(record.SealedMembers()); listed < 2 || listed > limits.LTAPGroupMembers {
		return "", nil
	}
	return groupKey(fingerprint("group", append([][]byte{[]byte(object.Owner), first.Token}, first.Leaves()...)...)), record
}

// withGroups is records, with Members for each that is due for a new chain,
// which protects only the data that it is given. An import has made each member
// an object of its own, so those records come last, after a second walk.
func (s *Server) withGroups(ctx context.Context, plan renewal.Planner) iter.Seq[archive.Entry] {
	return func(yield func(archive.Entry) bool) {
		var held []archive.Entry
		members := map[groupKey][]string{}
		for e := range s.records(ctx) {
			if key, record := groupOf(e); record != nil && needsMembers(ctx, plan, record) {
				held = append(held, e)
				members[key] = nil
			} else if !yield(e) {
				return
			}
		}
		if len(held) == 0 {
			return
		}
		for e := range s.records(ctx) {
			key, _ := groupOf(e)
			if paths, wanted := members[key]; wanted && !slices.Contains(paths, e.Data[0].Name) {
				members[key] = append(paths, e.Data[0].Name)
			}
		}
		for _, e := range held {
			if key, record := groupOf(e); record != nil {
				e.Members = stillCovered(ctx, record, e.Data[0], members[key])
			}
			if !yield(e) {
				return
			}
		}
	}
}

func needsMembers(ctx context.Context, plan renewal.Planner, record *ers.Record) bool {
	report, err := plan.Verifier.Verify(ctx, record)
	return err == nil && plan.MethodFor(record, report).StartsChain()
}

// stillCovered leaves out a member that is damaged, or that an earlier chain
// dropped, so that it does not hold up the others. Copies of one count once.
func stillCovered(ctx context.Context, record *ers.Record, own *ers.Object, paths []string) (members []*ers.Object) {
	digest, _ := own.Digest(plainSHA256) // the renewal reports a failure
	seen := map[string]bool{string(digest): true}
	for _, path := range paths {
		if path == own.Name {
			continue
		}
		member := ers.File(path)
		member.Expect(plainSHA256)
		if !layout.StillCovered(ctx, record, member) {
			continue
		}
		if digest, err := member.Digest(plainSHA256); err == nil && !seen[string(digest)] {
			seen[string(digest)] = true
			members = append(members, member)
		}
	}
	return members
}
