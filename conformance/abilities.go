package conformance

import (
	"slices"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

// everyFeature opts in to all features, also those of later editions.
const everyFeature = "all"

// abilities is what an implementation says about the features.
type abilities struct {
	features     []manifest.Feature
	lacks, optIn []string
}

// declaring adds an adapter's answer to unsupported. A name after + opts in;
// earlier runners ignore such a word, as they do any unknown name.
func (a abilities) declaring(answer string) abilities {
	for word := range strings.FieldsSeq(answer) {
		if name, optsIn := strings.CutPrefix(word, "+"); optsIn {
			a.optIn = append(slices.Clip(a.optIn), name)
		} else {
			a.lacks = append(slices.Clip(a.lacks), name)
		}
	}
	return a
}

// obstacle says why the implementation is not judged on v, or is empty.
func (a abilities) obstacle(v Vector) string {
	for _, name := range needs(v) {
		var f manifest.Feature
		if i := slices.IndexFunc(a.features, func(f manifest.Feature) bool { return f.Name == name }); i >= 0 {
			f = a.features[i]
		}
		switch {
		case slices.Contains(a.lacks, name):
			return "needs the feature " + name
		case f.PartOf != "" && slices.Contains(a.lacks, f.PartOf):
			return "needs the feature " + f.PartOf
		case f.OptIn && !slices.Contains(a.optIn, name) && !slices.Contains(a.optIn, everyFeature):
			return "needs the feature " + name + "; an adapter opts in by adding +" + name + " to its answer to unsupported"
		}
	}
	return ""
}
