package verify_test

import (
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func TestPageShowsListsAndUncoveredContent(t *testing.T) {
	good := &verify.Report{Record: "a.asice", Verdict: verify.Valid, Uncovered: []string{"<loose>.txt"}, Embedded: []*verify.Report{{
		Record: "record 1", Verdict: verify.Valid, At: Year(2026), TimeStamps: []verify.TimeStamp{
			{Place: "1.1", Time: Year(2015), Qualified: true, Path: []string{"TSA", "Listed CA"}, Anchor: "c0ffee", Service: &verify.Service{List: "ES", Name: "Sellos", Type: "TSA/QTST", Status: "granted"}},
			{Place: "1.2", Time: Year(2020), Service: &verify.Service{List: "DE", Name: "Stempel", Type: "TSA", Status: "withdrawn"}},
		},
	}}}
	var page strings.Builder
	Must(good, verify.Run{Version: "v9"}.WriteHTML(&page, good, &verify.Report{Record: "b.ers", Verdict: verify.Invalid}))
	_, rest, _ := strings.Cut(page.String(), "<body>")
	for _, want := range []string{
		">invalid<", "2 records: 1 valid, 1 invalid", "a.asice", "No record protects", "&lt;loose&gt;.txt",
		"<b>qualified</b>", "list of ES", "Sellos", "TSA/QTST, granted", "not qualified", "list of DE", "withdrawn", "erskit v9", "Listed CA", "c0ffee",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is not in its place in:\n%s", want, &page)
		}
	}
}
