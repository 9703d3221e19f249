package generator_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
)

var (
	mustRow  = regexp.MustCompile(`(?m)^\| ([\d.]+|Appendix A) \| .+ \| (.+) \|$`)
	quoted   = regexp.MustCompile("`([^`]+)`")
	contents = regexp.MustCompile(`(?m)^\s*(\d+(?:\.\d+)*|Appendix [A-Z])\. +(\S+).*\. ?\. *\d+$`)
)

func page(name string) string {
	return string(fixture.Must(os.ReadFile(filepath.Join(checkout, "docs", "contributing", name))))
}

// mustRows returns the section and the last cell of each row for the RFC.
func mustRows(rfc string) [][]string {
	_, part, _ := strings.Cut(page("conformance-musts.md"), "\n## RFC "+rfc+"\n")
	part, _, _ = strings.Cut(part, "\n## ")
	return mustRow.FindAllStringSubmatch(part, -1)
}

func TestEachMustHasVectorsOrAReason(t *testing.T) {
	for rfc, syntaxes := range map[string][]string{"4998": {manifest.ASN1, manifest.CMS}, "6283": {manifest.XML}} {
		rows := mustRows(rfc)
		if len(rows) == 0 {
			t.Errorf("RFC %s has no rows", rfc)
		}
		for _, row := range rows {
			names := quoted.FindAllStringSubmatch(row[2], -1)
			if (names == nil) != strings.HasPrefix(row[2], "None: ") {
				t.Errorf("neither vectors nor a reason: %s", row[0])
			}
			for _, name := range names {
				if !slices.ContainsFunc(vectors(), func(v manifest.Vector) bool { return named(v.ID, name[1]) && slices.Contains(syntaxes, v.Syntax) }) {
					t.Errorf("RFC %s §%s: no vector of its syntax is named %s", rfc, row[1], name[1])
				}
			}
		}
	}
}

// mustsBySection finds each heading of the table of contents in the text after it.
func mustsBySection(t *testing.T, text string) map[string]int {
	entries := contents.FindAllStringSubmatchIndex(text, -1)
	rest, section, counts := text[entries[len(entries)-1][1]:], "", map[string]int{}
	count := func(body string) {
		// A keyword in quotes is only being defined.
		if n := strings.Count(body, "MUST") - strings.Count(body, `"MUST`); n > 0 {
			counts[section] = n
		}
	}
	for _, e := range entries {
		number, firstWord := text[e[2]:e[3]], text[e[4]:e[5]]
		at := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(number) + `\. +` + regexp.QuoteMeta(firstWord)).FindStringIndex(rest)
		if at == nil {
			t.Fatalf("section %s has no heading", number)
		}
		count(rest[:at[0]])
		rest, section = rest[at[1]:], number
	}
	count(rest)
	return counts
}

func TestEachMustOfTheRFCsHasARow(t *testing.T) {
	for _, rfc := range []string{"4998", "6283"} {
		rows := map[string]int{}
		for _, row := range mustRows(rfc) {
			rows[row[1]]++
		}
		if diff := cmp.Diff(mustsBySection(t, rfcText(t, rfc)), rows); diff != "" {
			t.Errorf("RFC %s, MUSTs by section (-text +rows):\n%s", rfc, diff)
		}
	}
}
