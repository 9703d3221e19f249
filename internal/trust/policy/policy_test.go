package policy

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/pki"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func signing(scheme pki.Scheme, hash string, bits, orderBits int) Use {
	return Use{algorithm: algorithm{scheme, hash}, bits: bits, orderBits: orderBits}
}

func endOf(p *Policy, u Use) string {
	return p.SoundUntil(u, time.Date(2003, 1, 1, 0, 0, 0, 0, time.UTC)).Format(time.DateOnly)
}

const never, notAllowed = "9999-12-31", "0001-01-01"

func TestBothFormsOfDSSSuiteAgree(t *testing.T) {
	read := func(extension string) *Policy {
		return must(Parse(must(os.ReadFile(filepath.Join(peer.Dir(t, "ERSKIT_LISTS"), "policy", "dss-crypto-suite."+extension)))))
	}
	fromXML, fromJSON := read("xml"), read("json")
	if diff := cmp.Diff(fromXML, fromJSON, cmp.AllowUnexported(Policy{}, algorithm{}, span{}, bounds{})); diff != "" {
		t.Error(diff)
	}
	for u, want := range map[Use]string{
		hashUse("sha1", ""): "2012-08-01", hashUse("sha384", ""): never,
		signing(pki.PKCS1, "sha256", 1024, 0): "2019-10-01", signing(pki.PSS, "sha256", 3072, 0): never,
		signing(pki.DSA, "sha256", 1024, 160): "2015-12-01", signing(pki.DSA, "sha256", 3072, 224): "2029-01-01",
		signing(pki.DSA, "sha256", 3072, 256): never, signing(pki.ECDSA, "sha256", 256, 256): never,
	} {
		if got, builtIn := endOf(fromJSON, u), endOf(BuiltIn, u); got != want || builtIn != want {
			t.Errorf("%+v: %s, and built in %s; want %s", u, got, builtIn, want)
		}
	}
	if u := signing("ml-dsa-65", "", 0, 0); endOf(fromJSON, u) != notAllowed || endOf(BuiltIn, u) != never {
		t.Error("only the built-in policy lists ML-DSA")
	}
}

func TestEveryBuiltInDateIsTheSuites(t *testing.T) {
	suite := must(Parse(must(os.ReadFile(filepath.Join(peer.Dir(t, "ERSKIT_LISTS"), "policy", "dss-crypto-suite.xml")))))
	// Each bound of either table is tried, with the size just below it.
	var sizes []int
	for _, p := range []*Policy{suite, BuiltIn} {
		for _, spans := range p.spans {
			for _, s := range spans {
				sizes = append(sizes, s.size.least-1, s.size.least, s.order.least-1, s.order.least)
			}
		}
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	compare := func(u Use) {
		if got, want := endOf(BuiltIn, u), endOf(suite, u); got != want {
			t.Errorf("%+v ends on %s, and in the suite on %s", u.String(), got, want)
		}
	}
	var unlisted []string
	for a := range BuiltIn.spans {
		withHash := algorithm{a.scheme, "sha256"}
		switch {
		case a.scheme == "" && suite.spans[a] != nil:
			compare(hashUse(a.hash, "a tree"))
		case a.scheme != "" && (suite.spans[a] != nil || suite.spans[withHash] != nil):
			for _, bits := range sizes {
				for _, orderBits := range sizes {
					compare(signing(a.scheme, "sha256", bits, orderBits))
				}
			}
		case !a.scheme.Pure():
			unlisted = append(unlisted, string(a.scheme)+a.hash+" "+endOf(BuiltIn, Use{algorithm: a}))
		}
	}
	slices.Sort(unlisted)
	// A hash that the suite does not list ends with those of its size.
	want := []string{"sha3-224 2029-01-01", "sha512-224 2029-01-01", "sha512-256 " + never, "shake128 " + never, "shake256 " + never}
	if diff := cmp.Diff(want, unlisted); diff != "" {
		t.Error(diff)
	}
}

func TestSmallCurvesEndEarly(t *testing.T) {
	for bits, want := range map[int]string{192: "2012-08-01", 224: "2021-10-01", 256: never} {
		if got := endOf(BuiltIn, signing(pki.ECDSA, "sha256", bits, bits)); got != want {
			t.Errorf("%d bits end on %s, not %s", bits, got, want)
		}
	}
}

const example = `{"SecuritySuitabilityPolicy": {"Algorithm": [{
  "AlgorithmIdentifier": {"Name": "RSA", "ObjectIdentifier": "1.2.840.113549.1.1.1"},
  "Evaluation": [{"Parameter": [{"name": "moduluslength", "Min": 2048}], "Validity": {"End": "2030-01-01"}}]
}]}}`

func TestJSON(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"", "", "2030-01-01"},
		{"{", "\ufeff\r\n{", "2030-01-01"},
		{`"1.2.840.113549.1.1.1"`, `["2.999", "urn:oid:1.2.840.113549.1.1.1"]`, "2030-01-01"},
		{`"End": "2030-01-01"`, "", never},
		{`"End"`, `"Start"`, notAllowed},
		{"2048", "2049", notAllowed},
		{`"Min": 2048`, `"Max": 2047`, notAllowed},
		{`"Min"`, `"Exact"`, notAllowed},
		{"moduluslength", "rounds", notAllowed},
	} {
		if got := endOf(must(Parse([]byte(strings.Replace(example, c.old, c.new, 1)))), signing(pki.PKCS1, "sha256", 2048, 0)); got != c.want {
			t.Errorf("%s: %s, want %s", c.new, got, c.want)
		}
	}
	for _, c := range []struct{ old, new, want string }{
		{`"End"`, `"Ends"`, `algorithm "RSA": a Validity holds "Ends"`},
		{`"2030-01-01"`, `"1.1.2030"`, "write a date"},
		{`"2030-01-01"`, "null", "write a date"},
		{`"2030-01-01"`, "2030", "write a date"},
		{"2048", `"many"`, "Min holds"},
		{`"Validity"`, `"Validty"`, "needs one Validity"},
		{"}]}}", "}]}", "line 4"},
		{`"RSA"`, "7", "Name holds a JSON number"},
		{"SecuritySuitabilityPolicy", "Other", "no SecuritySuitabilityPolicy"},
		{"113549", "9", "no known algorithm"},
	} {
		if _, err := Parse([]byte(strings.Replace(example, c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", c.new, err)
		}
	}
}

func FuzzParseJSON(f *testing.F) {
	f.Add([]byte(example))
	f.Fuzz(func(t *testing.T, text []byte) {
		if p, err := Parse(text); err == nil && len(p.spans) == 0 {
			t.Fatal("a policy without algorithms was accepted")
		}
	})
}
