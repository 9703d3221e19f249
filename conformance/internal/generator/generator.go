// Package generator builds the conformance vectors. It computes trees, links and
// canonical forms from the RFCs' text, and shares no such code with the verifier.
// docs/contributing/conformance-vectors.md shows how to add a scenario.
package generator

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

//go:embed manifest.schema.json
var schema []byte

// Each exported method of an area is a scenario. Its name gives the id, and the
// type of its parameter the syntaxes in which it is built.
var areas = []reflect.Value{
	reflect.ValueOf(trees{}), reflect.ValueOf(groups{}), reflect.ValueOf(renewal{}), reflect.ValueOf(encoding{}),
	reflect.ValueOf(c14n{}), reflect.ValueOf(tokens{}), reflect.ValueOf(trust{}), reflect.ValueOf(revocation{}),
	reflect.ValueOf(history{}), reflect.ValueOf(algorithms{}), reflect.ValueOf(policy{}), reflect.ValueOf(cms{}),
	reflect.ValueOf(draft{}), reflect.ValueOf(conversion{}), reflect.ValueOf(profiles{}),
}

type (
	inBoth struct{ *vector }
	inASN1 struct{ *vector }
	inXML  struct{ *vector }
	inCMS  struct{ *vector }
)

type scenario struct {
	id, syntax string
	build      func(*vector)
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// afterAcronym finds the word that follows capitals, as in CRLKeptIn.
var afterAcronym = regexp.MustCompile(`([A-Z])([A-Z][a-z])`)

func kebab(name string) string {
	return strings.ToLower(afterAcronym.ReplaceAllString(wordStart.ReplaceAllString(name, "$1-$2"), "$1-$2"))
}

func scenarios() (all []scenario) {
	for _, area := range areas {
		for method, function := range area.Methods() {
			add := func(build func(*vector), syntaxes ...string) {
				for _, syntax := range syntaxes {
					all = append(all, scenario{kebab(area.Type().Name()) + "." + kebab(method.Name), syntax, build})
				}
			}
			switch build := function.Interface().(type) {
			case func(inBoth):
				add(func(v *vector) { build(inBoth{v}) }, manifest.ASN1, manifest.XML)
			case func(inASN1):
				add(func(v *vector) { build(inASN1{v}) }, manifest.ASN1)
			case func(inXML):
				add(func(v *vector) { build(inXML{v}) }, manifest.XML)
			case func(inCMS):
				add(func(v *vector) { build(inCMS{v}) }, manifest.CMS)
			default:
				panic(method.Name + " is not a scenario")
			}
		}
	}
	return all
}

// pair is a vector and, if it has a defect, the same one built without it.
type pair struct{ main, twin *vector }

const maxDraws = 2000

func (s scenario) pair(variant int) pair {
	for draw := range maxDraws {
		p := pair{main: s.run(variant, draw, true)}
		if p.main.entry.Expected != manifest.Valid {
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
	out := suite{files: map[string][]byte{manifest.Schema: schema}, records: map[string]string{}, accepted: map[string]string{}}
	for _, p := range pairs { // first, so that they can serve as twins
		if p.twin == nil {
			out.add(p.main)
		}
	}
	for _, p := range pairs {
		if p.twin != nil {
			p.main.entry.Twin = out.addTwin(p.twin, p.main.entry.ID)
			out.add(p.main)
		}
	}
	out.files[manifest.File] = out.manifest()
	return out.files
}

// suite collects vectors, which share files of equal content.
type suite struct {
	entries  []manifest.Vector
	files    map[string][]byte
	records  map[string]string // paths by content
	accepted map[string]string // ids by all that a verifier is given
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

func (s *suite) add(v *vector) {
	e := v.entry
	if e.Record = s.records[string(v.file)]; e.Record == "" {
		e.Record = s.store(document{path: v.path, stored: v.file})
		s.records[string(v.file)] = e.Record
	}
	e.Trust, e.Policy, e.Data = s.store(v.trust), s.store(v.policy), []string{}
	for _, d := range v.data {
		e.Data = append(e.Data, s.store(d))
	}
	s.store(v.beside)
	if key := v.inputs(); e.Expected == manifest.Valid && !e.Ambiguous && s.accepted[key] == "" {
		s.accepted[key] = e.ID
	}
	s.entries = append(s.entries, e)
}

func (s *suite) addTwin(twin *vector, of string) string {
	if id := s.accepted[twin.inputs()]; id != "" {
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
