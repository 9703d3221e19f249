package convert_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

// sameEvidence compares two records of one syntax, but for the order of hashes
// and attributes, which means nothing, and a method that the data does not need.
func sameEvidence(a, b *ers.Record) string {
	return cmp.Diff(a.Evidence, b.Evidence,
		cmp.Comparer(func(a, b ers.Canonicalization) bool { return true }),
		cmp.Transformer("sorted", func(list [][]byte) (sorted []string) {
			for _, value := range list {
				sorted = append(sorted, fmt.Sprintf("%x", value))
			}
			return slices.Sorted(slices.Values(sorted))
		}),
		cmp.Transformer("sorted", func(list []ers.Attribute) (sorted []string) {
			for _, a := range list {
				sorted = append(sorted, fmt.Sprintf("%s %s %q", a.Kind, a.Type, a.Value))
			}
			return slices.Sorted(slices.Values(sorted))
		}))
}

func TestCorpusConverts(t *testing.T) {
	dir, methods := t.TempDir(), map[convert.Method]int{}
	var xmlFiles []string
	var asn1Jobs [][]string
	var asn1Records []*ers.Record
	cases := peer.Corpus(t, peer.IntactDetached)
	for i, c := range cases {
		source := Must(anyers.ReadFile(c.Record))
		result, err := convert.Convert(t.Context(), source, CaseData(c), convert.Options{})
		if refusal, ok := errors.AsType[*convert.NoMethodError](err); ok {
			if !strings.Contains(refusal.Cause, "not in canonical form") && !strings.Contains(refusal.Cause, "single-leaf-hashed") {
				t.Errorf("%s: %v", c.ID, err)
			}
			methods["none"]++
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", c.ID, err)
		}
		methods[result.Method]++
		if result.Report.Verdict != verify.Intact || !result.Report.ExistedAt.Equal(c.ExistedAt) || (result.Method == convert.Carried) != source.Renewed() {
			t.Errorf("%s: %s gives %s at %s", c.ID, result.Method, result.Report.Verdict, result.Report.ExistedAt)
		}
		back := Must(convert.Convert(t.Context(), result.Record, CaseData(c), convert.Options{}))
		if result.Method == convert.Carried && (back.Method != convert.Restored || !bytes.Equal(back.Record.Bytes(), source.Bytes())) {
			t.Errorf("%s does not come back byte for byte", c.ID)
		}
		if diff := sameEvidence(source, back.Record); diff != "" && !slices.Contains(c.Dialects, "parent-listed") {
			t.Errorf("%s does not come back whole: %s", c.ID, diff)
		}
		if comparison := Must(verify.Integrity().Compare(t.Context(), source, result.Record, CaseData(c)...)); !comparison.Equivalent || len(comparison.OnlyInFirst)+len(comparison.OnlyInSecond) > 0 {
			t.Errorf("%s: %+v", c.ID, comparison)
		}
		if path := Write(t, dir, fmt.Sprint(i), result.Record.Bytes()); result.Record.Syntax == ers.XML {
			xmlFiles = append(xmlFiles, path)
		} else {
			asn1Jobs, asn1Records = append(asn1Jobs, append([]string{path}, c.Data...)), append(asn1Records, result.Record)
		}
	}
	if t.Logf("%d records: %v", len(cases), methods); methods["none"]*100 > 15*len(cases) {
		t.Errorf("too few convert without an authority")
	}
	t.Run("xmllint", func(t *testing.T) {
		peer.Run(t, "", "xmllint", append([]string{"--noout", "--nonet", "--schema", peer.Schema(t)}, xmlFiles...)...)
	})
	t.Run("Bouncy Castle", func(t *testing.T) {
		accepted := 0
		for i, verdict := range peer.BouncyCastleVerdicts(t, asn1Jobs) {
			// It hashes a later list of several values on its own before combining it.
			tree := asn1Records[i].Initial().Tree
			misreads := len(tree) > 1 && slices.ContainsFunc(tree[1:], func(list [][]byte) bool { return len(list) > 1 })
			if verdict == "ok" {
				accepted++
			} else if !misreads {
				t.Errorf("%s: %s", asn1Jobs[i], verdict)
			}
		}
		t.Logf("it accepts %d of %d", accepted, len(asn1Jobs))
	})
}

func TestInvalidCorpusRecordsAreRefused(t *testing.T) {
	for _, c := range peer.Corpus(t, func(c peer.Case) bool { return c.Expect == "invalid" && c.Syntax != "cms" }) {
		_, err := convert.Convert(t.Context(), Must(anyers.ReadFile(c.Record)), CaseData(c), convert.Options{TSA: Now()})
		if refused, ok := errors.AsType[*verify.RefusedError](err); !ok || refused.Report.Verdict != verify.Invalid {
			t.Errorf("%s: %v", c.ID, err)
		}
	}
}
