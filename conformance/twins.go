package conformance

import "github.com/erskit/erskit/conformance/internal/manifest"

// twinsFirst moves each twin before the first refusal that needs it, so that
// every result is final as soon as it comes.
func twinsFirst(vectors []Vector) (ordered []Vector) {
	waiting := map[string]Vector{}
	for _, v := range vectors {
		waiting[v.ID] = v
	}
	for _, v := range vectors {
		for _, id := range []string{v.Twin, v.ID} {
			if next, ok := waiting[id]; ok {
				ordered = append(ordered, next)
				delete(waiting, id)
			}
		}
	}
	return ordered
}

// notAccepted holds the ids of good vectors that the implementation tried in vain.
type notAccepted map[string]bool

// mark flags a refusal that the implementation would have given without the defect too.
func (seen notAccepted) mark(r Result, twin string) Result {
	switch {
	case r.Expected == manifest.Valid:
		seen[r.ID] = r.Actual != skipped && !accepts(r.Actual)
	case r.Outcome == Pass && seen[twin]:
		r.Kind = Unproven
		r.Twin = twin
	}
	return r
}
