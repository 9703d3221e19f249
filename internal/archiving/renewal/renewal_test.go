package renewal_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/renewal"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

func TestEachRecordGetsTheRenewalThatItNeeds(t *testing.T) {
	soon := time.Now().AddDate(0, 0, 90)
	expiring := By(Root().Issue(testtsa.Template{Name: "Expiring", From: Year(2000), Until: time.Now().AddDate(0, 0, 30)}), Year(2020))
	plain := Create(ers.ASN1, At(2020), "a")
	carried := Must(convert.Convert(t.Context(), History(ers.ASN1, "a"), Data("a"), convert.Options{})).Record
	for name, c := range map[string]struct {
		record  *ers.Record
		planner renewal.Planner
		want    method.Method
	}{
		"as asked":          {plain, renewal.Planner{}, method.TimeStampRenewal},
		"with a hash":       {plain, renewal.Planner{Form: ers.Form{Hash: ers.SHA384}}, method.HashTreeRenewal},
		"not due":           {plain, renewal.Planner{DueBy: soon, Form: ers.Form{Hash: ers.SHA384}}, method.NotDue},
		"an expiring token": {Create(ers.XML, expiring, "a"), renewal.Planner{DueBy: soon}, method.TimeStampRenewal},
		"a weak hash":       {CreateWith(ers.ASN1, ers.SHA1, At(2010), "a"), renewal.Planner{DueBy: soon}, method.HashTreeRenewal},
		"carried":           {carried, renewal.Planner{}, method.Sealed},
	} {
		h := Must(holder.Of(c.record, Data("a")))
		needsGroup := c.planner.NeedsGroup(h, Must(h.Verify(t.Context(), verify.Integrity())))
		made := Must((&pipeline.Pipeline{TSA: Now()}).InMemory(t.Context(), h, c.planner))
		hasNewChain := len(made.Record.Chains) > len(c.record.Chains) || made.Record.Sealed()
		if made.Plan.Method != c.want || needsGroup != hasNewChain || (made.Record == c.record) != (c.want == method.NotDue) {
			t.Errorf("%s: %s; a group is needed: %t", name, made.Plan.Method, needsGroup)
		}
	}
}

func TestANewChainIsRefusedWhereItWouldProveLess(t *testing.T) {
	carried := Must(convert.Convert(t.Context(), History(ers.ASN1, "a"), Data("a"), convert.Options{})).Record
	for _, record := range []*ers.Record{History(ers.XML, "a"), carried} {
		renew := func(h ers.Hash, data []*ers.Object) error {
			_, err := (&pipeline.Pipeline{TSA: Now()}).InMemory(t.Context(), Must(holder.Of(record, data)), renewal.Planner{Form: ers.Form{Hash: h}})
			return err
		}
		if weaker, blind := renew(ers.SHA256, Data("a")), renew(ers.SHA512, nil); !errors.Is(weaker, ers.ErrWeaker) || !errors.Is(blind, ers.ErrNoData) {
			t.Error(weaker, blind)
		}
	}
}

// swapping is an authority during whose answer the files are replaced, once.
type swapping struct {
	*TSA
	swap func()
}

func (s swapping) Stamp(ctx context.Context, h ers.Hash, digest []byte) ([]byte, error) {
	s.swap()
	return s.TSA.Stamp(ctx, h, digest)
}

func TestFilesThatChangeWhileTheyWaitAreRenewedAsTheyNowAre(t *testing.T) {
	const count = 20 // more than stay open
	dir := t.TempDir()
	write := func(year int) {
		for i := range count {
			Must(dir, atomicfile.Write(filepath.Join(dir, fmt.Sprint(i, ".xml")), XAIP(At(year), "text"), atomicfile.Replace))
		}
	}
	write(2010)
	g, renewed := &guard.Guard{Root: dir}, 0
	jobs := func(item layout.Item) []pipeline.Job { return []pipeline.Job{renewal.Planner{}.InPlace(item, g)} }
	p := &pipeline.Pipeline{TSA: swapping{Now(), sync.OnceFunc(func() { write(2011) })}}
	batches := Must(pipeline.Run(t.Context(), p, layout.Tree{Root: dir}.Items(t.Context()), jobs, func(_ layout.Item, outcomes []pipeline.Outcome) {
		if o := outcomes[0]; o.Method == method.TimeStampRenewal && o.ExistedAt.Equal(Year(2011)) {
			renewed++
		}
	}))
	if renewed != count || batches != 2 {
		t.Errorf("%d were renewed in %d batches", renewed, batches)
	}
}
