package verify

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/utc"
)

// Comparison says whether two records prove the same. Its JSON form is stable.
type Comparison struct {
	// Equivalent: both hold, for the same data and from the same time.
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
	var nests [2]*nest
	var reports [2]*Report
	var err error
	for i, record := range []*ers.Record{first, second} {
		if nests[i], err = unnest(record); err != nil {
			return nil, err
		}
		for _, object := range data {
			nests[i].expect([]subject{{object: object}})
		}
	}
	for i, n := range nests {
		if reports[i], err = v.Verify(ctx, n.record, data...); err != nil {
			return nil, err
		}
	}
	a := reports[0]
	b := reports[1]
	c := &Comparison{First: a, Second: b, OnlyInFirst: nests[0].lackedBy(nests[1]), OnlyInSecond: nests[1].lackedBy(nests[0])}
	c.SameTime = a.ExistedAt != nil && b.ExistedAt != nil && a.ExistedAt.Equal(*b.ExistedAt)
	c.SameData = a.covers(len(data)) && b.covers(len(data))
	if len(data) == 0 {
		c.SameData = sameLeaves(nests[0].oldest().Initial(), nests[1].oldest().Initial())
	}
	switch {
	case a.Obstacle() != nil:
		c.Reason = "the first record is " + string(a.Verdict)
	case b.Obstacle() != nil:
		c.Reason = "the second record is " + string(b.Verdict)
	case !c.SameData:
		c.Reason = "their first lists differ; name the data to see whether both cover it"
	case len(data) == 0 && !bytes.Equal(nests[0].needingData(), nests[1].needingData()):
		c.Reason = "an ASN.1 hash-tree renewal cannot be checked without the data; name it"
	case !c.SameTime:
		c.Reason = fmt.Sprintf("the first proves existence at %s, the second at %s", utc.Format(*a.ExistedAt), utc.Format(*b.ExistedAt))
	}
	c.Equivalent = c.Reason == ""
	return c, nil
}

// covers reports whether the initial stamp covers all of the count data objects.
func (r *Report) covers(count int) bool {
	if r.Source != nil {
		return r.Source.covers(count)
	}
	return len(r.leaves) >= count
}

func sameLeaves(a, b ers.Stamp) bool {
	sorted := func(s ers.Stamp) [][]byte { return slices.SortedFunc(slices.Values(s.Leaves()), bytes.Compare) }
	return a.Hash == b.Hash && slices.EqualFunc(sorted(a), sorted(b), bytes.Equal)
}

func (n *nest) oldest() *ers.Record {
	for n.source != nil {
		n = n.source
	}
	return n.record
}

// needingData returns the records in n whose links depend on the data.
func (n *nest) needingData() (records []byte) {
	for ; n != nil; n = n.source {
		if n.record.Syntax == ers.ASN1 && len(n.record.Chains) > 1 {
			records = append(records, n.record.Bytes()...)
		}
	}
	return records
}

// item is a piece of evidence, known across syntaxes by its key.
type item struct{ key, description string }

func (n *nest) items() (all []item) {
	addAttributes := func(list []ers.Attribute) {
		for _, a := range list {
			if a.Kind != ers.KindSource && a.Type != arc.SourceChecksum && a.Type != arc.Canonicalization {
				all = append(all, item{string(a.Value), describeAttribute(a).String()})
			}
		}
	}
	for ; n != nil; n = n.source {
		if n.record.Encryption != nil {
			all = append(all, item{string(n.record.Encryption.Value), "encryption information"})
		}
		addAttributes(n.record.Info)
		for _, chain := range n.record.Chains {
			for _, s := range chain.Stamps {
				all = append(all, item{string(s.Token), fmt.Sprintf("the %s time-stamp of %s", s.Hash, utc.Format(s.Time()))})
				addAttributes(s.Attributes)
			}
		}
	}
	return all
}

// lackedBy describes what n holds, in any of its records, and other does not.
func (n *nest) lackedBy(other *nest) []string {
	held := map[string]bool{}
	lacking := []string{}
	for _, i := range other.items() {
		held[i.key] = true
	}
	for _, i := range n.items() {
		if !held[i.key] {
			held[i.key] = true
			lacking = append(lacking, i.description)
		}
	}
	return lacking
}
