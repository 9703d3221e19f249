package conformance

import (
	"cmp"
	"fmt"
	"slices"
)

// AreaCount is the outcomes of the vectors whose ids have the same first part.
type AreaCount struct {
	Area    string `json:"area"`
	Passed  int    `json:"passed"`
	Failed  int    `json:"failed"`
	Skipped int    `json:"skipped"`
	// Unproven refusals are not among Passed.
	Unproven int `json:"unproven"`
}

func (a *AreaCount) add(r Result) {
	switch {
	case r.Kind == Unproven:
		a.Unproven++
	case r.Outcome == Pass:
		a.Passed++
	case r.Outcome == Fail:
		a.Failed++
	case r.Outcome == Skip:
		a.Skipped++
	}
}

func (a AreaCount) score() string {
	if judged := a.Passed + a.Failed + a.Unproven; judged > 0 {
		return fmt.Sprintf("%d of %d", a.Passed, judged)
	}
	return "not tested"
}

// Areas returns the counts of each area, by name.
func (r *Report) Areas() (areas []AreaCount) {
	for _, result := range r.Results {
		i, found := slices.BinarySearchFunc(areas, result.area(), func(a AreaCount, name string) int { return cmp.Compare(a.Area, name) })
		if !found {
			areas = slices.Insert(areas, i, AreaCount{Area: result.area()})
		}
		areas[i].add(result)
	}
	return areas
}
