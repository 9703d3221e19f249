package xaip

import (
	"iter"
	"slices"

	"github.com/erskit/erskit/internal/wire/soap"
)

// likelyChoices is how many come before the search.
const likelyChoices = 4

// choices yields the subsets of optional, the likeliest first. A server that moves
// declarations often keeps them together, and a package leaves few of its own unused.
func choices(optional []soap.Inherited) iter.Seq[[]soap.Inherited] {
	without := func(isLeft func(soap.Inherited) bool) []soap.Inherited {
		return slices.DeleteFunc(slices.Clone(optional), isLeft)
	}
	mentioned := without(func(i soap.Inherited) bool { return i.Use != soap.Mentioned })
	allButSOAP := without(func(i soap.Inherited) bool { return i.Value == soap.Namespace11 || i.Value == soap.Namespace12 })
	return func(yield func([]soap.Inherited) bool) {
		for _, likely := range [likelyChoices][]soap.Inherited{mentioned, nil, allButSOAP, optional} {
			if !yield(likely) {
				return
			}
		}
		for size := 2; size < len(optional); size++ {
			for first := 0; first+size <= len(optional); first++ {
				if !yield(optional[first : first+size]) {
					return
				}
			}
		}
		for size := 1; size < len(optional); size++ {
			if !eachSubset(nil, optional, size, yield) {
				return
			}
		}
	}
}

// eachSubset yields chosen with so many more of rest, and reports whether to go on.
func eachSubset(chosen, rest []soap.Inherited, more int, yield func([]soap.Inherited) bool) bool {
	if more == 0 {
		return yield(chosen)
	}
	for i := 0; i+more <= len(rest); i++ {
		if !eachSubset(append(chosen, rest[i]), rest[i+1:], more-1, yield) {
			return false
		}
	}
	return true
}
