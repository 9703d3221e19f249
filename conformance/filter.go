package conformance

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

// Filter chooses vectors. The zero value chooses all.
type Filter struct {
	// IDs are whole ids, their leading parts such as "trees", or patterns of
	// path.Match. A vector must match one.
	IDs []string
	// Features must all be among those of a vector. Its syntax counts as one.
	Features []string
}

// Select returns the vectors that f chooses. It is an error if there are none.
func Select(f Filter) ([]Vector, error) {
	suite, err := loadManifest()
	if err != nil {
		return nil, err
	}
	return f.apply(suite.Vectors)
}

func (f Filter) apply(all []Vector) (chosen []Vector, err error) {
	if err := checkFeatures(all, f.Features); err != nil {
		return nil, err
	}
	for _, pattern := range f.IDs {
		if !matchesAny(pattern, all) {
			return nil, fmt.Errorf("no id matches %q; give a whole one such as %s, its first parts, or a pattern with *", pattern, all[0].ID)
		}
	}
	for _, v := range all {
		named := len(f.IDs) == 0 || slices.ContainsFunc(f.IDs, func(pattern string) bool { return matches(pattern, v.ID) })
		if named && !slices.ContainsFunc(f.Features, func(name string) bool { return !slices.Contains(needs(v), name) }) {
			chosen = append(chosen, v)
		}
	}
	if chosen == nil {
		return nil, fmt.Errorf("no chosen vector has all the features %s; ask for fewer", strings.Join(f.Features, ", "))
	}
	return chosen, nil
}

// matches reports whether pattern fits id, or its leading parts.
func matches(pattern, id string) bool {
	// A bad pattern matches nothing, which callers report.
	whole, _ := path.Match(pattern, id)
	leading, _ := path.Match(pattern+".*", id)
	return whole || leading
}

func matchesAny(pattern string, vectors []Vector) bool {
	return slices.ContainsFunc(vectors, func(v Vector) bool { return matches(pattern, v.ID) })
}

// needs returns what an implementation must support to be judged on v.
func needs(v Vector) []string { return append([]string{v.Syntax}, v.Features...) }

func checkFeatures(all []Vector, names []string) error {
	var known []string
	for _, v := range all {
		known = append(known, needs(v)...)
	}
	slices.Sort(known)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown feature %q; use one of %s", name, strings.Join(slices.Compact(known), ", "))
		}
	}
	return nil
}
