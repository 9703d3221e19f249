package main

import (
	"maps"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/testtsa"
)

// world is a source tree S, a destination D, an LTAP store, some authorities and a clock.
type world struct {
	t      *testing.T
	dir    string
	random *rand.Rand
	oracle *oracle
	// ahead is how far the world's clock is ahead of the machine's.
	ahead atomic.Int64

	good   string
	others []string
	// mutants, if set, is the program to run, as the mutant of that name.
	mutants, mutant string
	// keeper is nil in a world with no inventory.
	keeper *keeper

	deck      []int // the commands that are yet to be drawn
	changes   int
	succeeded map[string]bool // the commands that have changed a file
}

const (
	modelDay  = 24 * time.Hour
	modelYear = 365 * modelDay
)

func newWorld(t *testing.T, seed uint64) *world {
	w := &world{t: t, dir: t.TempDir(), random: rand.New(rand.NewPCG(seed, 4998)), succeeded: map[string]bool{}}
	w.oracle = newOracle(t, w.now())
	w.good = w.authority(4*modelYear, 0)
	w.others = []string{
		w.authority(-modelYear, 0), w.authority(7*modelDay, 0), w.authority(modelYear/2, 0), w.authority(4*modelYear, 2*modelYear),
		w.serve(func() *TSA { return By(Root(), w.now()) }),
	}
	w.populate()
	return w
}

func (w *world) now() time.Time { return time.Now().Add(time.Duration(w.ahead.Load())) }

func signerUntil(end time.Time) *testtsa.Identity {
	return Root().Issue(testtsa.Template{Name: "Until " + end.Format(time.DateOnly), From: Year(2000), Until: end})
}

// authority returns the URL of one whose certificate always has that long to live, and whose clock is slow.
func (w *world) authority(life, slow time.Duration) string {
	return w.serve(func() *TSA { return By(signerUntil(w.now().Add(life)), w.now().Add(-slow)) })
}

func (w *world) serve(present func() *TSA) string {
	return serveTSA(w.t, http.HandlerFunc(func(answer http.ResponseWriter, request *http.Request) { present().ServeHTTP(answer, request) }))
}

// populate makes proofs that end before a good renewal does. The guard would keep
// any other, and the kept file would make up for a faulty renewal.
func (w *world) populate() {
	ctx := w.t.Context()
	signer := signerUntil(w.now().Add(2 * modelYear))
	in := func(year int) *TSA { return By(signer, Year(year)) }
	put := func(name, content string, records ...*ers.Record) {
		Write(w.t, w.dir, "S/"+name, content)
		for _, record := range records {
			Write(w.t, w.dir, "S/"+name+layout.Suffix(record.Syntax == ers.XML), record.Bytes())
		}
	}
	renewed := func(text string) *ers.Record {
		return Rehash(Renew(Create(ers.ASN1, in(2010), text), in(2012)), in(2014), text)
	}
	put("plain", "plain", Create(ers.ASN1, in(2006), "plain"))
	put("twin", "twin", Create(ers.ASN1, in(2007), "twin"), Create(ers.XML, in(2007), "twin"))
	put("doc.pdf", "doc", Create(ers.ASN1, in(2008), "doc", "signature"))
	put("doc.pdf.p7s", "signature")
	put("sub/deed", "deed", Create(ers.XML, in(2008), "deed", "annex"))
	put("sub/annex", "annex")
	put("lapsed", "lapsed", Create(ers.ASN1, By(signerUntil(Year(2015)), Year(2009)), "lapsed"))
	put("sub/renewed", "renewed", renewed("renewed"))
	put("sub/carried", "carried", Must(convert.Convert(ctx, renewed("carried"), Data("carried"), convert.Options{})).Record)
	put("note.xml", "<a><!-- b --></a>", Create(ers.XML, in(2011), "<a><!-- b --></a>"))

	covered := string(SignedData([]byte("covered"), 1))
	put("covered.p7m", covered, Create(ers.ASN1, in(2012), covered))
	letter := Must(cms.Parse(SignedData([]byte("letter"), 1)))
	put("letter.p7m", written(Must(archive.ProtectCMS(ctx, letter, nil, cms.Placement{}, archive.CreateOptions{TSA: in(2013)})).Container))
	put("package.xaip", string(XAIP(in(2014), "first", "second")))
	frozen := string(XAIP(in(2015), "frozen"))
	put("sub/frozen.xaip", frozen, Create(ers.ASN1, in(2016), frozen))
	var packed strings.Builder
	Must(archive.Pack(ctx, &packed, Create(ers.ASN1, in(2017), "packed"), Data("packed"), nil))
	put("packed.asice", packed.String())
}

func (w *world) pick(choices ...string) string { return choices[w.random.IntN(len(choices))] }

// file returns one of the user's in S or D whose name matches.
func (w *world) file(pattern string) string {
	wanted := regexp.MustCompile(pattern)
	names := slices.Sorted(maps.Keys(Snapshot(w.t, w.dir)))
	return w.pick(slices.DeleteFunc(names, func(name string) bool {
		isOwn := strings.Contains(name, layout.Own) || treeOf(name) == "store" || atomicfile.IsTemp(name[strings.LastIndex(name, "/")+1:])
		return isOwn || !wanted.MatchString(name)
	})...)
}

func treeOf(name string) string {
	tree, _, _ := strings.Cut(name, "/")
	return tree
}
