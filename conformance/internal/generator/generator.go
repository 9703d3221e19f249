// Package generator builds the conformance vectors. It computes trees, links and
// canonical forms from the RFCs' text, and shares no such code with the verifier.
// docs/contributing/conformance-vectors.md shows how to add a scenario.
package generator

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

//go:embed manifest.schema.json
var schema []byte

// pair is a vector and, if it has a defect, the same one built without it.
type pair struct{ main, twin *vector }

const maxDraws = 2000

func (s scenario) pair(variant int) pair {
	for draw := range maxDraws {
		p := pair{main: s.run(variant, draw, true)}
		if p.main.entry.Expected != manifest.Valid || p.main.hadTwin() {
			p.twin = s.run(variant, draw, false)
		}
		if !p.main.redraw && (p.twin == nil || !p.twin.redraw) {
			return p
		}
	}
	panic(s.id + ": no draw puts the hashes in the order that it needs")
}

func (s scenario) run(variant, draw int, broken bool) *vector {
	v := newVector(s.syntax, variant, draw, broken)
	v.need(s.needs...)
	s.build(v)
	v.finish(s.id)
	return v
}

// Files returns the whole suite by path. It is the same on every call. It
// panics if a scenario is wrong, since it takes no input.
func Files() map[string][]byte {
	var pairs []pair
	for _, s := range scenarios() {
		for variant, variants := 0, 1; variant < variants; variant++ {
			pairs = append(pairs, s.pair(variant))
			variants = len(pairs[len(pairs)-1].main.variants)
		}
	}
	out := suite{files: map[string][]byte{manifest.Schema: schema}, records: map[string]string{}, accepted: map[task]string{}}
	// A later vector takes neither the file nor the twin's place of a released one.
	for _, edition := range []int{1, 2} {
		out.addPairs(slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.main.edition() != edition }))
	}
	out.mustKeepReleased()
	out.files[manifest.File] = out.manifest()
	return out.files
}

// suite collects vectors, which share files of equal content.
type suite struct {
	entries  []manifest.Vector
	files    map[string][]byte
	records  map[string]string // paths by content
	accepted map[task]string   // ids
}

// task is all that a verifier is given, and whether the answer is open to doubt.
type task struct {
	inputs    string
	ambiguous bool
}

func (s *suite) store(d document) string {
	if known, ok := s.files[d.path]; ok && !bytes.Equal(known, d.stored) {
		panic(d.path + " names two different files")
	}
	if d.path != "" {
		s.files[d.path] = d.stored
	}
	return d.path
}

func (s *suite) addPairs(pairs []pair) {
	for _, p := range pairs { // first, so that they can serve as twins
		if p.twin == nil {
			s.add(p.main)
		}
	}
	for _, p := range pairs {
		switch {
		case p.twin == nil:
			continue
		case p.main.entry.Expected == manifest.Valid: // it was a refusal when it was released
			s.add(p.twin)
		default:
			p.main.entry.Twin = s.addTwin(p.twin, p.main.entry.ID)
		}
		s.add(p.main)
	}
}

func (s *suite) add(v *vector) {
	e := v.entry
	e.Record = s.records[v.content()]
	if e.Record == "" {
		e.Record = s.store(document{path: v.path, stored: v.file})
		s.records[v.content()] = e.Record
	}
	e.Trust = s.store(v.trust)
	e.Policy = s.store(v.policy)
	e.Data = []string{}
	for _, d := range v.data {
		e.Data = append(e.Data, s.store(d))
	}
	s.store(v.beside)
	if key := (task{v.inputs(), e.Ambiguous}); e.Expected == manifest.Valid && s.accepted[key] == "" {
		s.accepted[key] = e.ID
	}
	s.entries = append(s.entries, e)
}

func (s *suite) addTwin(twin *vector, of string) string {
	if id := cmp.Or(s.accepted[task{twin.inputs(), false}], s.accepted[task{twin.inputs(), twin.entry.Ambiguous}]); id != "" && !released[twin.entry.ID] {
		return id
	}
	twin.entry.Why = "This is " + of + " without its defect."
	s.add(twin)
	return twin.entry.ID
}

func (s *suite) manifest() []byte {
	slices.SortFunc(s.entries, func(a, b manifest.Vector) int { return strings.Compare(a.ID, b.ID) })
	used := slices.DeleteFunc(slices.Clone(features), func(f manifest.Feature) bool {
		return !slices.ContainsFunc(s.entries, func(e manifest.Vector) bool { return slices.Contains(e.Features, f.Name) })
	})
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	if err := encoder.Encode(manifest.Manifest{Schema: manifest.Schema, Version: manifest.Version, Features: used, Vectors: s.entries}); err != nil {
		panic(fmt.Sprint("encoding the manifest: ", err))
	}
	return out.Bytes()
}
