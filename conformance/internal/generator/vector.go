package generator

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
)

// vector is what a scenario fills in. Left alone, it is one good time-stamp
// over the contract.
type vector struct {
	*record
	entry manifest.Vector
	// file is the record's bytes, once they are needed.
	file            []byte
	path, extension string
	// beside is a file that only the record names.
	trust, policy, beside document

	broken   bool
	variant  int
	variants []string
	notices  []string
}

func newVector(syntax string, variant, draw int, broken bool) *vector {
	v := &vector{broken: broken, variant: variant, trust: anchor("root", root), extension: extensions[syntax]}
	v.entry = manifest.Vector{Syntax: syntax, Expected: manifest.Valid, At: date(2026, 1, 1)}
	if syntax != manifest.XML {
		syntax = manifest.ASN1
	}
	v.record = &record{attempt: &attempt{draw: draw, needed: map[feature]bool{}}, syntax: syntax, data: []document{contract}}
	return v
}

// clause is what a vector rests on, in each syntax.
type clause struct{ asn1, xml string }

func cite(source string) clause     { return clause{source, source} }
func rfc4998(section string) clause { return cite("RFC 4998 " + section) }
func rfc6283(section string) clause { return cite("RFC 6283 " + section) }
func rfcs(asn1, xml string) clause  { return clause{"RFC 4998 " + asn1, "RFC 6283 " + xml} }

func (v *vector) must(c clause, why string) {
	v.entry.Requirement = "MUST"
	v.entry.Clause = c.asn1
	v.entry.Why = why
	if v.isXML() {
		v.entry.Clause = c.xml
	}
}

func (v *vector) should(c clause, why string) {
	v.must(c, why)
	v.entry.Requirement = "SHOULD"
}

// unclear is for a case on which careful readers of the clause differ.
func (v *vector) unclear(c clause, why string) {
	v.should(c, why)
	v.arguable()
}

// arguable makes a vector ambiguous, after its clause is given. No such vector is a MUST.
func (v *vector) arguable() {
	v.entry.Requirement = "SHOULD"
	v.entry.Ambiguous = true
}

// arguableIf is arguable for the variants that demand what no standard does.
func (v *vector) arguableIf(variants ...string) {
	if slices.Contains(variants, v.variants[v.variant]) {
		v.arguable()
	}
}

// defect reports whether to build the defect, which earns the verdict. It is
// false while the twin is built.
func (v *vector) defect(verdict, finding string) bool {
	if v.broken {
		v.entry.Expected = verdict
		v.entry.Finding = finding
	}
	return v.broken
}

func (v *vector) invalid(r rule.Rule) bool       { return v.defect(manifest.Invalid, r.Code) }
func (v *vector) indeterminate(r rule.Rule) bool { return v.defect(manifest.Indeterminate, r.Code) }
func (v *vector) unreadable() bool               { return v.defect(manifest.Unreadable, "") }

// notice expects findings that do not decide the verdict.
func (v *vector) notice(rules ...rule.Rule) {
	for _, r := range rules {
		v.notices = append(v.notices, r.Code)
	}
}

// inDialect expects the record to hold in the dialects only.
func (v *vector) inDialect(names ...string) {
	v.entry.Dialects = names
	v.arguable()
	v.need(dialects)
	if v.entry.Profile != strict {
		v.notice(rule.Dialect)
	}
}

// The profiles.
const (
	strict = "strict"
	trESOR = "tr-esor"
)

func (v *vector) under(profile string) {
	v.entry.Profile = profile
	v.need(map[string]feature{strict: profileStrict, trESOR: profileTRESOR}[profile])
}

func (v *vector) asWholeGroup() {
	v.entry.Group = true
	v.need(wholeGroup)
}

// each has the scenario built once for each name, and returns the present one.
func (v *vector) each(names ...string) string {
	v.variants = names
	return names[v.variant]
}

// optionalIf is for a variant that the clause only recommends or allows.
func (v *vector) optionalIf(variant string, f feature) {
	if strings.HasPrefix(v.variants[v.variant], variant) {
		v.entry.Requirement = "SHOULD"
		v.need(f)
	}
}

// oneOf is each for named values.
func oneOf[T any](v *vector, variants map[string]T) T {
	return variants[v.each(slices.Sorted(maps.Keys(variants))...)]
}

// either returns bad where the defect is wanted.
func either[T any](defect bool, bad, good T) T {
	if defect {
		return bad
	}
	return good
}

// encoded returns the record's bytes. Changes to the record no longer reach them.
func (v *vector) encoded() []byte {
	if v.file == nil {
		if len(v.chains) == 0 {
			v.start(recipe{})
		}
		v.file = v.encode()
	}
	return v.file
}

// rewrite replaces text throughout the record's bytes.
func (v *vector) rewrite(old, replacement string) {
	if !bytes.Contains(v.encoded(), []byte(old)) {
		panic(fmt.Sprintf("the record lacks %q", old))
	}
	v.file = bytes.ReplaceAll(v.file, []byte(old), []byte(replacement))
}

var extensions = map[string]string{manifest.ASN1: ".ers", manifest.XML: ".ers.xml", manifest.CMS: ".cms", manifest.XAIP: ".xaip.xml", manifest.XAdES: ".xades.xml", manifest.TSD: ".tsd"}

// pathRules are broken only in the eyes of a verifier that validates paths.
var pathRules = []rule.Rule{
	rule.NoTrustAnchor, rule.PathUntrusted, rule.PathNotCA, rule.PathTooLong, rule.PathNames, rule.PathPolicy, rule.PathExtension,
	rule.CertificateNotValid, rule.RenewedLate, rule.Expired, rule.TimeInFuture,
}

func (v *vector) finish(id string) {
	v.encoded()
	if len(v.variants) > 0 {
		id += "." + v.variants[v.variant]
	}
	e := &v.entry
	if !v.broken {
		id += ".twin"
	}
	e.ID = id + "." + e.Syntax
	v.path = strings.Replace(id, ".", "/", 1) + v.extension
	if e.Expected == manifest.Valid {
		e.ExistedAt = v.existedAt.Truncate(time.Second)
		if len(v.notices) > 0 {
			e.Finding = v.notices[0]
		}
	}
	if e.Expected == manifest.Unreadable {
		v.notices = nil
	}
	if slices.ContainsFunc(pathRules, func(r rule.Rule) bool { return r.Code == e.Finding }) {
		v.need(pathValidation)
	}
	e.OtherFindings = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(v.notices))), func(code string) bool { return code == e.Finding })
	if !released[e.ID] && !slices.ContainsFunc(slices.Collect(maps.Keys(v.needed)), feature.isOptIn) {
		v.need(secondEdition)
	}
	e.Features = []string{}
	for _, f := range slices.Sorted(maps.Keys(v.needed)) {
		e.Features = append(e.Features, string(f))
	}
}

// inputs is equal for vectors that give a verifier the same task.
func (v *vector) inputs() string {
	key := fmt.Sprintln(v.entry.At, v.entry.Group, v.entry.Profile, v.trust.path, v.policy.path)
	for _, d := range v.data {
		key += d.path + "\n"
	}
	return key + v.content()
}

// content includes the extension, which may decide the kind of an ASiC file.
func (v *vector) content() string { return v.extension + "\n" + string(v.file) }
