package generator

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
)

// releasedIDs lists the first edition. Users name these ids in their expected
// failures, so each stays, and an adapter sees no other unless it asks.
//
//go:embed released.txt
var releasedIDs string

var released = func() map[string]bool {
	ids := map[string]bool{}
	for id := range strings.FieldsSeq(releasedIDs) {
		ids[id] = true
	}
	return ids
}()

// secondEdition is given to each later vector that has no other opt-in feature.
var secondEdition = optIn("edition-2", "Takes the vectors that the second edition of the suite added to the areas of the first.")

func (v *vector) edition() int { return either(released[v.entry.ID], 1, 2) }

func (v *vector) hadTwin() bool {
	return released[strings.TrimSuffix(v.entry.ID, v.entry.Syntax)+"twin."+v.entry.Syntax]
}

func (s *suite) mustKeepReleased() {
	missing := maps.Clone(released)
	for _, e := range s.entries {
		delete(missing, e.ID)
	}
	if len(missing) > 0 {
		panic("released ids are gone: " + strings.Join(slices.Sorted(maps.Keys(missing)), " "))
	}
}
