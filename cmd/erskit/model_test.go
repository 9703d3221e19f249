package main

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

// A model of an archive in use: random writing commands, after each of which all
// that was provable must still be.

// claim is that some content existed at a date.
type claim struct {
	content string
	date    time.Time
	// trusted marks a claim that holds a year from now, and not only an intact one.
	trusted bool
}

// world is a source tree S, a destination D, and some authorities.
type world struct {
	t        *testing.T
	dir      string
	program  string
	random   *rand.Rand
	good     string
	others   []string
	trusting *verify.Verifier
	judged   map[[2]string][]claim
}

func newWorld(t *testing.T, program string, seed uint64) *world {
	w := &world{t: t, dir: t.TempDir(), program: program, random: rand.New(rand.NewPCG(seed, 4998)), judged: map[[2]string][]claim{}}
	w.trusting = Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: time.Now().AddDate(1, 0, 0)}))
	until := func(end time.Time) *testtsa.Identity {
		return Root().Issue(testtsa.Template{Name: "Until " + end.Format(time.DateOnly), From: Year(2000), Until: end})
	}
	w.good = serveTSA(t, Now())
	for _, odd := range []*TSA{By(until(Year(2020)), time.Time{}), By(Root(), time.Time{}), At(2024), By(until(time.Now().AddDate(0, 0, 7)), time.Time{}), By(until(time.Now().AddDate(0, 6, 0)), time.Time{})} {
		w.others = append(w.others, serveTSA(t, odd))
	}
	put := func(name, content string, records ...*ers.Record) {
		Write(t, w.dir, "S/"+name, content)
		for _, record := range records {
			Write(t, w.dir, "S/"+name+layout.Suffix(record.Syntax == ers.XML), record.Bytes())
		}
	}
	put("plain", "plain", Create(ers.ASN1, At(2006), "plain"))
	put("twin", "twin", Create(ers.ASN1, At(2007), "twin"), Create(ers.XML, At(2007), "twin"))
	put("doc.pdf", "doc", Create(ers.ASN1, At(2008), "doc", "signature"))
	put("doc.pdf.p7s", "signature")
	put("lapsed", "lapsed", Create(ers.ASN1, By(until(Year(2015)), Year(2009)), "lapsed"))
	put("sub/renewed", "renewed", History(ers.ASN1, "renewed"))
	put("sub/carried", "carried", Must(convert.Convert(t.Context(), History(ers.ASN1, "carried"), Data("carried"), convert.Options{})).Record)
	put("note.xml", "<a><!-- b --></a>", Create(ers.XML, At(2011), "<a><!-- b --></a>"))
	covered := string(SignedData([]byte("covered"), 1))
	put("covered.p7m", covered, Create(ers.ASN1, At(2012), covered))
	protected := Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData([]byte("letter"), 1))), nil, cms.Placement{}, archive.CreateOptions{TSA: At(2013)}))
	var letter strings.Builder
	Must(protected.Container.WriteTo(&letter))
	put("letter.p7m", letter.String())
	return w
}

// provable asks every record about every content, in the trees and among what was superseded.
func (w *world) provable() map[claim]bool {
	contents, claims := slices.Compact(slices.Sorted(maps.Values(Snapshot(w.t, w.dir)))), map[claim]bool{}
	for _, holder := range contents {
		record, _ := anyers.Parse([]byte(holder))
		for _, content := range contents {
			key := [2]string{holder, content}
			if _, done := w.judged[key]; !done && (record != nil || holder == content) {
				w.judged[key] = w.judge(record, content)
			}
			for _, c := range w.judged[key] {
				claims[c] = true
			}
		}
	}
	return claims
}

// judge takes content for a CMS file if there is no record.
func (w *world) judge(record *ers.Record, content string) (claims []claim) {
	for _, v := range []*verify.Verifier{verify.Integrity(), w.trusting} {
		var report *verify.Report
		proved := content
		if record != nil {
			report, _ = v.Verify(w.t.Context(), record, Data(content)...)
		} else if container, err := cms.Parse([]byte(content)); err == nil {
			report, _ = v.VerifyCMS(w.t.Context(), container)
			proved = fmt.Sprintf("signed %x", Must(container.Content().Digest(ers.Form{Hash: ers.SHA256})))
		}
		if report == nil || !report.Verdict.Good() {
			break
		}
		claims = append(claims, claim{proved, *report.ExistedAt, report.Verdict == verify.Valid})
	}
	return claims
}

func (w *world) pick(choices ...string) string { return choices[w.random.IntN(len(choices))] }

// file returns one whose name matches.
func (w *world) file(pattern string) string {
	names := slices.Sorted(maps.Keys(Snapshot(w.t, w.dir)))
	return w.pick(slices.DeleteFunc(names, func(name string) bool {
		return strings.Contains(name, layout.Own) || !regexp.MustCompile(pattern).MatchString(name)
	})...)
}

func (w *world) command() []string {
	tsa := "--tsa " + w.pick(w.good, w.pick(w.others...))
	record, signed, victim, tree := w.file(`\.ers(\.xml)?$`), w.file(`\.p7m$`), w.file("."), w.pick("S", "S", "D")
	line := w.pick(
		"create "+tree+" "+tsa+w.pick("", " --skip-existing", " --to xml"),
		"create "+w.file("plain$|doc.pdf$")+" -o "+victim+" "+tsa,
		"renew "+tree+" "+tsa+w.pick("", " --hash sha512", " --due 200y", " --containers"),
		"renew "+w.pick(record, signed)+" "+tsa+w.pick("", " --hash sha512"),
		"renew "+record+" -o "+victim+" "+tsa,
		"convert "+record+" -o "+victim+w.pick("", " "+tsa),
		"migrate S D --to xml --copy-data"+w.pick("", " "+tsa),
		"cms protect "+signed+" "+tsa,
		"cms strip "+signed+" -o "+victim,
		"unwrap "+record+" -o "+victim+w.pick("", " --chains 1"),
		"c14n S/note.xml -o "+victim)
	return strings.Fields(line + w.pick("", " --force"))
}

// run returns the first loss, and how many commands changed a file.
func (w *world) run(steps int) (loss string, changes int) {
	before := w.provable()
	for range steps {
		if w.random.IntN(8) == 0 { // data rots, and what rested on it alone is lost through no command
			Write(w.t, w.dir, w.file(`/(plain|twin|renewed)$`), fmt.Sprint("rotten ", w.random.Int()))
			before = w.provable()
		}
		args, files := w.command(), Snapshot(w.t, w.dir)
		process := exec.Command(w.program, args...)
		process.Dir = w.dir
		out, _ := process.CombinedOutput()
		if bytes.Contains(out, []byte("goroutine ")) {
			w.t.Fatalf("erskit %s:\n%s", args, out)
		}
		if !maps.Equal(files, Snapshot(w.t, w.dir)) {
			changes++
		}
		after := w.provable()
		for c := range before {
			if !after[c] {
				return fmt.Sprintf("erskit %s lost the proof of %.30q from %s (trusted: %t):\n%s", args, c.content, c.date, c.trusted, out), changes
			}
		}
		before = after
	}
	return "", changes
}

var modelSeeds = flag.Uint64("model.seeds", 4, "how many sequences of commands the model runs")

const modelSteps = 25

func TestNoCommandWeakensAProof(t *testing.T) {
	t.Parallel()
	for seed := range *modelSeeds {
		if loss, changes := newWorld(t, "erskit", seed).run(modelSteps); loss != "" || changes < modelSteps/5 {
			t.Errorf("seed %d, after %d changes: %s", seed, changes, loss)
		}
	}
}

// blindGuard stands in for the file in which the guard compares old and new.
const blindGuard = `package guard

import (
	"context"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

type loss struct {
	what    string
	refusal error
}

func (g *Guard) lossBy(context.Context, Write, *atomicfile.Staged) (loss, error) { return loss{}, nil }
`

func TestTheModelFailsWithoutTheGuard(t *testing.T) {
	t.Parallel()
	scratch := t.TempDir()
	overlay := fmt.Sprintf(`{"Replace": {%q: %q}}`, Must(filepath.Abs("../../internal/archiving/guard/loss.go")), Write(t, scratch, "loss.go", blindGuard))
	program := filepath.Join(scratch, "unguarded.exe")
	peer.Run(t, "", "go", "build", "-ldflags=-w", "-overlay", Write(t, scratch, "overlay.json", overlay), "-o", program, ".")
	for seed := range *modelSeeds {
		if loss, _ := newWorld(t, program, seed).run(modelSteps); loss == "" {
			t.Errorf("seed %d loses nothing", seed)
		}
	}
}
