package comparison

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/utc"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/verify"
)

// Names are what a Reason calls the two holders.
type Names struct{ First, Second string }

// Holders verifies two holders, and asks whether the second proves each object of
// the first from the same time, however its records are arranged.
func Holders(ctx context.Context, v *verify.Verifier, first, second *holder.Holder, names Names) (c *verify.Comparison, err error) {
	if !first.HoldsObjects() && !second.HoldsObjects() {
		c, err = v.Compare(ctx, first.Proofs()[0].Record, second.Proofs()[0].Record, holder.ObjectsOf(first.Proofs()[0])...)
	} else {
		c, err = compareObjects(ctx, v, first, second, names)
	}
	if err != nil {
		return nil, err
	}
	c.First.Record = first.Path
	c.Second.Record = second.Path
	switch {
	case c.First.Obstacle() != nil:
		c.Reason = fmt.Sprintf("%s is %s: %s", names.First, c.First.Verdict, c.First.Obstacle())
	case c.Second.Obstacle() != nil:
		c.Reason = fmt.Sprintf("%s is %s: %s", names.Second, c.Second.Verdict, c.Second.Obstacle())
	case c.SameData && !c.SameTime:
		c.Reason = fmt.Sprintf("%s proves existence at %s, %s at %s", names.First, utc.Format(*c.First.ExistedAt), names.Second, utc.Format(*c.Second.ExistedAt))
	}
	c.Equivalent = c.Reason == ""
	return c, nil
}

func compareObjects(ctx context.Context, v *verify.Verifier, first, second *holder.Holder, names Names) (*verify.Comparison, error) {
	var reports [2]*verify.Report
	var proofs [2][]provenObject
	for i, h := range []*holder.Holder{first, second} {
		var err error
		if reports[i], err = h.Verify(ctx, v); err == nil {
			proofs[i], err = provenObjects(h, reports[i])
		}
		if err != nil {
			return nil, err
		}
	}
	c := &verify.Comparison{First: reports[0], Second: reports[1], SameData: true, SameTime: true, OnlyInFirst: []string{}, OnlyInSecond: []string{}}
	ours := earliest(proofs[0])
	theirs := earliest(proofs[1])
	for _, object := range proofs[0] {
		if since, proved := theirs[object.digest]; !proved || !since.Equal(ours[object.digest]) {
			c.SameData = false
			c.Reason = fmt.Sprintf("%s does not prove %s from %s, as %s does", names.Second, object.name, utc.Format(ours[object.digest]), names.First)
			return c, nil
		}
	}
	for _, name := range c.First.Uncovered {
		if !slices.Contains(c.Second.Uncovered, name) {
			c.Reason = names.Second + " lacks content that no record protects: " + name
			return c, nil
		}
	}
	if first.Embeds {
		c.Reason = changedBesideRecords(first, second)
	}
	return c, nil
}

type provenObject struct {
	name, digest string
	since        time.Time
}

func provenObjects(h *holder.Holder, report *verify.Report) (objects []provenObject, err error) {
	for i, place := range h.Proofs() {
		since := holder.ReportOn(report, i).ExistedAt
		if since == nil {
			continue
		}
		data, err := place.Data()
		if err != nil {
			return nil, err
		}
		for _, object := range data {
			digest, err := object.Digest(copyForm)
			if err != nil {
				return nil, err
			}
			objects = append(objects, provenObject{object.Name, string(digest), *since})
		}
		// Of a file that is not at hand only the name can be compared.
		for _, name := range place.Missing {
			objects = append(objects, provenObject{name, name, *since})
		}
	}
	return objects, nil
}

func earliest(objects []provenObject) map[string]time.Time {
	times := map[string]time.Time{}
	for _, object := range objects {
		if known, found := times[object.digest]; !found || object.since.Before(known) {
			times[object.digest] = object.since
		}
	}
	return times
}

// OpenBoth opens a file and another with the same data. If the first finds none
// beside it, the second may.
func OpenBoth(source holder.Source, otherPath string) (first, second *holder.Holder, err error) {
	other := source
	other.Path = otherPath
	for _, s := range []holder.Source{source, other} {
		if len(source.Data) == 0 && err == nil {
			source.Data, err = layout.Beside{}.Data(s)
		}
	}
	other.Data = source.Data
	if err == nil {
		first, err = source.Open()
	}
	if err != nil {
		return nil, nil, err
	}
	if second, err = other.Open(); err != nil {
		first.Close()
		return nil, nil, err
	}
	return first, second, nil
}
