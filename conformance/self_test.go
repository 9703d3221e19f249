package conformance

import (
	"testing"
	"time"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/dev/fixture"
)

// That erskit passes means something only if another expectation would fail it.
func TestErskitIsHeldToEveryExpectation(t *testing.T) {
	const good, bad = "groups.all-members.asn1", "groups.member-changed.first.asn1"
	for name, c := range map[string]struct {
		id     string
		change func(*Vector)
		want   Kind
	}{
		"acceptance":    {good, func(v *Vector) { v.Expected = manifest.Indeterminate }, FalseAcceptance},
		"refusal":       {bad, func(v *Vector) { v.Expected = manifest.Valid }, FalseRejection},
		"verdict":       {bad, func(v *Vector) { v.Expected = manifest.Unreadable }, WrongFinding},
		"readable":      {bad, func(v *Vector) { v.Record = v.Data[0] }, WrongFinding},
		"finding":       {bad, func(v *Vector) { v.Finding = "root-mismatch" }, WrongFinding},
		"other finding": {bad, func(v *Vector) { v.OtherFindings = []string{"expired"} }, WrongFinding},
		"dialect":       {good, func(v *Vector) { v.Dialects = []string{"parent-listed"} }, WrongFinding},
		"date":          {good, func(v *Vector) { v.ExistedAt = v.ExistedAt.Add(time.Second) }, WrongFinding},
	} {
		v := fixture.Must(Select(Filter{IDs: []string{c.id}}))[0]
		c.change(&v)
		if r := judge(v, self{}.verify(t.Context(), v), false); r.Kind != c.want || r.Outcome != Fail {
			t.Errorf("%s: want %s, got %+v", name, c.want, r)
		}
	}
}
