package verify_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

// givenContents is a container of no format, which can only be judged.
type givenContents struct {
	container.Container
	contents container.Contents
}

func (c *givenContents) Contents() *container.Contents { return &c.contents }

func containing(places ...container.Record) *givenContents {
	return &givenContents{contents: container.Contents{Records: places}}
}

// over returns the place of a record that must cover the text.
func over(text string, record *ers.Record) container.Record {
	return container.Record{Name: "record", Record: record, Objects: []container.Object{{Data: Data(text)[0]}}}
}

func TestOnlyALoneTimeStampIsReportedAsOne(t *testing.T) {
	lone := Must(asn1ers.FromToken(At(2010).Token("sha256", ers.SHA256.Sum([]byte("data")))))
	for name, c := range map[string]struct {
		record     *ers.Record
		onlyStamps bool
		want       string
	}{
		"a time-stamp":             {lone, true, token.Syntax},
		"in the place of a record": {lone, false, string(ers.ASN1)},
		"renewed":                  {Renew(lone, At(2015)), true, string(ers.ASN1)},
		"with a second chain":      {Rehash(lone, At(2015), "data"), true, string(ers.ASN1)},
		"with a hash tree":         {Create(ers.ASN1, At(2010), "data", "more"), true, string(ers.ASN1)},
		"unreadable":               {nil, true, ""},
	} {
		file := containing(over("data", c.record))
		file.contents.OnlyStamps = c.onlyStamps
		verified := Must(verify.Integrity().VerifyContainer(t.Context(), file)).Embedded[0].Syntax
		described := Must(verify.DescribeContainer(file)).Embedded[0].Syntax
		if verified != c.want || described != c.want {
			t.Errorf("%s: verified as %q, described as %q", name, verified, described)
		}
	}
}

func TestTheEarliestOfSeveralRecordsTakesOver(t *testing.T) {
	expiring := over("data", Create(ers.ASN1, By(until(2015), Year(2010)), "data"))
	expiring.RenewedBy = []int{1, 2}
	for years, want := range map[[2]int]verify.Verdict{
		{2014, 2016}: verify.Valid,
		{2016, 2014}: verify.Valid,
		{2016, 2017}: verify.Indeterminate,
	} {
		file := containing(expiring, over("data", Create(ers.ASN1, At(years[0]), "data")), over("data", Create(ers.ASN1, At(years[1]), "data")))
		report := Must(Must(verify.New(trusting(Year(2025)))).VerifyContainer(t.Context(), file))
		if report.Verdict != want {
			t.Errorf("renewed in %v: %s", years, outcome(report))
		}
	}
}

// explainBy makes an Explain that finds no cause. The type of a cause is not exported.
func explainBy[Cause any](field *func(context.Context) ([]Cause, error), search func() error) {
	*field = func(context.Context) ([]Cause, error) { return []Cause{}, search() }
}

func TestTheFirstMismatchIsExplained(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "data")
	withoutData := container.Record{Record: record}
	places := []container.Record{withoutData, over("data", record), over("other", record), over("other", record)}
	var explained []int
	for i := range places {
		explainBy(&places[i].Explain, func() error {
			explained = append(explained, i)
			return nil
		})
	}
	Must(verify.Integrity().VerifyContainer(t.Context(), containing(places...)))
	if !slices.Equal(explained, []int{2}) {
		t.Errorf("explained the records %v", explained)
	}
}

func TestAFailureToReadWhileExplainingIsAnError(t *testing.T) {
	unreadable := errors.New("unreadable")
	place := over("other", Create(ers.ASN1, At(2010), "data"))
	explainBy(&place.Explain, func() error { return unreadable })
	_, err := verify.Integrity().VerifyContainer(t.Context(), containing(place))
	if !errors.Is(err, unreadable) {
		t.Errorf("err = %v", err)
	}
}
