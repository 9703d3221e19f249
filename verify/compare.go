package verify

import (
	"context"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/evidence/claims"
)

// Comparison says whether two records prove the same. Its JSON form is stable.
type Comparison struct {
	// Equivalent: both hold, and the second proves all that the first does: the same
	// data from the same time, and not for less long for want of a renewal.
	Equivalent bool `json:"equivalent"`
	SameData   bool `json:"sameData"`
	SameTime   bool `json:"sameTime"`
	// Reason says why they are not equivalent.
	Reason       string   `json:"reason,omitempty"`
	First        *Report  `json:"first"`
	Second       *Report  `json:"second"`
	OnlyInFirst  []string `json:"onlyInFirst"`
	OnlyInSecond []string `json:"onlyInSecond"`
}

// Compare verifies two records, each by its own syntax's rules. Without data,
// they are about the same if their oldest first lists are equal.
func (v *Verifier) Compare(ctx context.Context, first, second *ers.Record, data ...*ers.Object) (*Comparison, error) {
	records := []*ers.Record{first, second}
	var objects []container.Object
	for _, object := range data {
		objects = append(objects, container.Object{Data: object})
	}
	for _, record := range records {
		n, err := unnest(record)
		if err != nil {
			return nil, err
		}
		for _, object := range data {
			n.expect([]subject{{object: object}})
		}
	}
	var reports []*Report
	files := []claims.File{{Name: "the first record"}, {Name: "the second record"}}
	for i, record := range records {
		report, err := v.Verify(ctx, record, data...)
		if err != nil {
			return nil, err
		}
		reports = append(reports, report)
		until, _ := report.Due()
		files[i].Proofs = []claims.Proof{{Record: container.Record{Record: record, Objects: objects}, Until: until}}
		files[i].Invalid = report.Verdict == Invalid
		if report.Obstacle() != nil {
			files[i].Obstacle = string(report.Verdict)
		}
	}
	found, err := claims.Compare(files[0], files[1])
	if err != nil {
		return nil, err
	}
	return &Comparison{
		Equivalent: found.Reason == "", SameData: found.SameData, SameTime: found.SameTime, Reason: found.Reason,
		First: reports[0], Second: reports[1], OnlyInFirst: found.OnlyInFirst, OnlyInSecond: found.OnlyInSecond,
	}, nil
}
