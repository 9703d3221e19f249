package comparison

import (
	"context"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/evidence/claims"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Names are what a Reason calls the two holders.
type Names struct{ First, Second string }

// Holders verifies two holders, and asks whether the second proves all that the first does.
func Holders(ctx context.Context, v *verify.Verifier, first, second *holder.Holder, names Names) (*verify.Comparison, error) {
	c := &verify.Comparison{}
	var err error
	for _, h := range []*holder.Holder{first, second} {
		h.ExpectOwnDigests()
		defer h.Contents().Watch(ctx)()
	}
	if c.First, err = first.Verify(ctx, v); err != nil {
		return nil, err
	}
	if c.Second, err = second.Verify(ctx, v); err != nil {
		return nil, err
	}
	found, err := claims.Compare(first.Claims(names.First, c.First), second.Claims(names.Second, c.Second))
	if err != nil {
		return nil, err
	}
	c.First.Record = first.Path
	c.Second.Record = second.Path
	if len(found.OnlyInFirst) > 0 && found.Warning != "" {
		found.Warning = names.Second + " lacks what " + names.First + " holds, and so may not last as long: " + strings.Join(found.OnlyInFirst, "; ")
	}
	if found.Warning != "" {
		c.Second.Findings = append(c.Second.Findings, remark.New(rule.EvidenceLeftBehind, ers.Syntax(c.First.Syntax), found.Warning))
	}
	return &verify.Comparison{
		Equivalent: found.Reason == "", SameData: found.SameData, SameTime: found.SameTime, Reason: found.Reason,
		First: c.First, Second: c.Second, OnlyInFirst: found.OnlyInFirst, OnlyInSecond: found.OnlyInSecond,
	}, nil
}

// OpenBoth opens a file and another with the same data. If the first finds none
// beside it, the second may. Among the data may be records that cover either file.
func OpenBoth(source holder.Source, otherPath string) (first, second *holder.Holder, err error) {
	other := source
	other.Path = otherPath
	source = source.WithNamedCovers()
	other.Data = source.Data
	other = other.WithNamedCovers()
	other.Covers = append(other.Covers, source.Covers...) // one record may cover both
	source.Data = other.Data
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
