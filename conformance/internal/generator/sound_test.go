package generator_test

import (
	"bytes"
	"encoding/base64"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestNoVectorIsBothMustAndAmbiguous(t *testing.T) {
	for _, v := range vectors() {
		if v.Requirement == "MUST" && v.Ambiguous {
			t.Errorf("%s is both", v.ID)
		}
	}
}

// producersRuleBroken names a rule of RFC 6283 §3.2.2 and §4.2 that the schema cannot state.
func producersRuleBroken(e *etree.Element) string {
	var orders []int
	var digests [][]byte
	for _, child := range e.ChildElements() {
		if order := child.SelectAttr("Order"); order != nil {
			orders = append(orders, fixture.Must(strconv.Atoi(order.Value)))
		}
		if digest, err := base64.StdEncoding.DecodeString(child.Text()); err == nil && e.Tag == "Sequence" {
			digests = append(digests, digest)
		}
		if broken := producersRuleBroken(child); broken != "" {
			return broken
		}
	}
	slices.Sort(orders)
	switch n := len(orders); {
	case n > 0 && (orders[n-1] != n || len(slices.Compact(orders)) != n):
		return "the Orders in <" + e.Tag + "> do not count up from 1"
	case !slices.IsSortedFunc(digests, bytes.Compare):
		return "a list is not in ascending order"
	}
	return ""
}

// A verifier may enforce these rules, and must not fail a vector, or pass one, for that alone.
func TestXMLVectorsAreOtherwiseCorrect(t *testing.T) {
	t.Parallel()
	checked := 0
	for _, v := range vectors() {
		document := etree.NewDocument()
		if v.Syntax != manifest.XML || v.Ambiguous || v.Expected == manifest.Unreadable || named(v.ID, "profiles.strict-list-unsorted.xml") /* its very defect */ ||
			document.ReadFromBytes(read(v.Record)) != nil {
			continue
		}
		if broken := producersRuleBroken(document.Root()); broken != "" {
			t.Errorf("%s: %s", v.ID, broken)
		}
		checked++
	}
	if checked < 400 {
		t.Errorf("only %d vectors were read", checked)
	}
}

var citation = regexp.MustCompile(`^RFC (4998|6283) §?(.+)$`)

func TestCitedSectionsExistInTheRFCOfTheSyntax(t *testing.T) {
	sections := map[string]bool{}
	for _, rfc := range []string{"4998", "6283"} {
		for _, entry := range contents.FindAllStringSubmatch(rfcText(t, rfc), -1) {
			sections[rfc+" "+entry[1]] = true
		}
	}
	for _, v := range vectors() {
		cited := citation.FindStringSubmatch(v.Clause)
		switch {
		case cited == nil:
		case !sections[cited[1]+" "+cited[2]]:
			t.Errorf("%s cites %s, which does not exist", v.ID, v.Clause)
		case strings.Contains(v.ID, "-figure"): // each RFC's figures are built in both syntaxes
		case v.Syntax == manifest.XML && cited[1] == "4998" || v.Syntax == manifest.ASN1 && cited[1] == "6283":
			t.Errorf("%s cites %s, which is about the other syntax", v.ID, v.Clause)
		}
	}
}

func rfcText(t *testing.T, rfc string) string {
	schema := os.Getenv("ERSKIT_XSD")
	if schema == "" {
		t.Skip("ERSKIT_XSD does not name the schema that the RFCs lie beside")
	}
	return string(fixture.Must(os.ReadFile(filepath.Join(filepath.Dir(schema), "rfc"+rfc+".txt"))))
}
