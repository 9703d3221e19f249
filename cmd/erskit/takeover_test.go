package main

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// ending returns an authority that issues at a time, or now if that is zero, and whose certificate ends at another.
func ending(at, end time.Time) *TSA { return By(signerUntil(end), at) }

func inDays(days int) time.Time { return time.Now().UTC().AddDate(0, 0, days).Truncate(time.Second) }

// stampedHolder is a holder of the data "text", which lies in the file "a" unless it is within.
type stampedHolder struct {
	kind, name, content string
	within              bool
}

func holdersBy(t *testing.T, tsa *TSA) []stampedHolder {
	record := Create(ers.ASN1, tsa, "text")
	signature := func(content []byte, detached ...*ers.Object) string {
		message := Must(cms.Parse(SignedData(content, 1)))
		return written(Must(archive.ProtectCMS(t.Context(), message, detached, cms.Placement{}, archive.CreateOptions{TSA: tsa})).Container)
	}
	var packed strings.Builder
	Must(archive.Pack(t.Context(), &packed, record, Data("text"), nil))
	return []stampedHolder{
		{"ASN.1 record", "a.ers", string(record.Bytes()), false},
		{"XML record", "a.ers.xml", string(Create(ers.XML, tsa, "text").Bytes()), false},
		{"XAIP", "p.xml", string(XAIP(tsa, "text")), true},
		{"ASiC-E", "p.asice", packed.String(), true},
		{"CMS", "s.p7m", signature([]byte("text")), true},
		{"LXAIP", "p.xml", lxaip("a", "text", Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, Data("text")...)).Stamp(t.Context(), tsa))), false},
	}
}

// write returns the paths of the holder and its data.
func (h stampedHolder) write(t *testing.T, dir string) []string {
	paths := []string{Write(t, dir, h.name, h.content)}
	if !h.within {
		paths = append(paths, Write(t, dir, "a", "text"))
	}
	return paths
}

// reportsOf runs verify with Root as the anchor, and returns the reports by their paths.
func reportsOf(t *testing.T, code int, args ...string) map[string]verify.Report {
	t.Helper()
	root := Write(t, t.TempDir(), "root.der", Root().Cert.Raw)
	reports := map[string]verify.Report{}
	for line := range strings.Lines(exits(t, code, slices.Concat([]string{"verify", "--json", "--trust", root}, args)...)) {
		var report verify.Report
		if json.Unmarshal([]byte(line), &report) == nil && report.Record != "" {
			reports[report.Record] = report
		}
	}
	return reports
}

func wantValid(t *testing.T, report verify.Report, since, until time.Time) {
	t.Helper()
	if report.Verdict != verify.Valid || !report.ExistedAt.Equal(since) || !report.RenewBy.Equal(until) {
		t.Errorf("%s is %s from %v until %v, and not valid from %v until %v: %v", report.Record, report.Verdict, report.ExistedAt, report.RenewBy, since, until, report.Findings)
	}
}

func cover(t *testing.T, path string, tsa *TSA, alsoData ...string) string {
	record := Create(ers.ASN1, tsa, append([]string{contentOf(path)}, alsoData...)...)
	return Write(t, filepath.Dir(path), filepath.Base(path)+".ers", record.Bytes())
}

func TestCoveringRecordTakesOver(t *testing.T) {
	first := ending(Year(2010), Year(2015))
	end := inDays(400)
	token := stampedHolder{"time-stamp", "a.tst", string(first.Token("sha256", ers.SHA256.Sum([]byte("text")))), false}
	for _, h := range append(holdersBy(t, first), token) {
		t.Run(h.kind, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			paths := h.write(t, dir)
			file := paths[0]
			check := func(code int, covers ...string) (reports []verify.Report) {
				reports = append(reports, reportsOf(t, code, slices.Concat(paths, covers)...)[file])
				if h != token { // a walk takes it for data
					reports = append(reports, reportsOf(t, code, dir)[file])
				}
				return reports
			}
			outer := cover(t, file, ending(Year(2014), end))
			for _, report := range check(0, outer) {
				wantValid(t, report, Year(2010), end)
			}
			check(3, cover(t, file, ending(Year(2016), end)))        // too late
			check(3, cover(t, file, ending(Year(2009), end)))        // before what it covers
			check(3, cover(t, file, ending(Year(2014), Year(2020)))) // lapsed itself

			outermost := cover(t, outer, ending(Year(2019), end))
			for _, report := range check(0, outermost, outer) {
				wantValid(t, report, Year(2010), end)
			}
			if h == token {
				return
			}
			sharded := map[string]verify.Report{}
			for _, shard := range []string{"1/3", "2/3", "3/3"} {
				maps.Copy(sharded, reportsOf(t, 0, dir, "--shard", shard))
			}
			wantValid(t, sharded[file], Year(2010), end)

			Write(t, dir, filepath.Base(outermost), Create(ers.ASN1, ending(Year(2019), end), "other").Bytes())
			if report := reportsOf(t, 1, dir)[file]; report.Verdict != verify.Indeterminate {
				t.Errorf("under an invalid record it is %s", report.Verdict)
			}
		})
	}
}

func TestCoverRenewsOnlyTheHashesOfItsData(t *testing.T) {
	dir := t.TempDir()
	end := inDays(400)
	Write(t, dir, "a", "text")
	file := Write(t, dir, "a.ers", CreateWith(ers.ASN1, ers.SHA1, ending(Year(2005), Year(2009)), "text").Bytes())
	cover(t, file, ending(Year(2007), end))
	if report := reportsOf(t, 3, dir)[file]; report.Verdict != verify.Indeterminate {
		t.Errorf("data that only SHA-1 protects is %s", report.Verdict)
	}
	cover(t, file, ending(Year(2007), end), "text")
	wantValid(t, reportsOf(t, 0, dir)[file], Year(2005), end)
}

func TestCoverNeverShortensAProof(t *testing.T) {
	dir := t.TempDir()
	end := inDays(400)
	file := Write(t, dir, "p.xml", XAIP(ending(Year(2010), end), "text"))
	cover(t, file, ending(Year(2014), inDays(10)))
	wantValid(t, reportsOf(t, 0, dir)[file], Year(2010), end)
}

func TestFrozenFileIsDueWithItsCover(t *testing.T) {
	end := inDays(3000)
	tsa := serveTSA(t, ending(time.Time{}, end))
	for _, h := range holdersBy(t, ending(Year(2010), inDays(60))) {
		t.Run(h.kind, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			file := h.write(t, dir)[0]
			cover(t, file, ending(Year(2014), inDays(30)))
			for _, want := range []string{"frozen", "not-due"} {
				if said := exits(t, 0, "renew", dir, "--due", "90d", "--containers", "--tsa", tsa); !strings.Contains(said, want) {
					t.Error(said)
				}
			}
			wantValid(t, reportsOf(t, 0, dir, "--at", inDays(365).Format(time.DateOnly))[file], Year(2010), end)
		})
	}
}

func TestFrozenFileThatNothingContinuesFailsTheRun(t *testing.T) {
	dir := t.TempDir()
	cover(t, Write(t, dir, "p.xml", XAIP(ending(Year(2010), Year(2012)), "text")), At(2014))
	if said := exits(t, 4, "renew", dir, "--due", "90d", "--containers", "--tsa", serveTSA(t, Now())); !strings.Contains(said, "still-due") {
		t.Error(said)
	}
}

func TestARecordNamedAfterAnotherFileStillFreezes(t *testing.T) {
	dir := t.TempDir()
	xaip := string(XAIP(At(2010), "text"))
	Write(t, dir, "p.xml", xaip)
	Write(t, dir, "z", "another file")
	Write(t, dir, "z.ers", Create(ers.ASN1, At(2011), xaip).Bytes())
	Must(erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: Now(), Containers: true}, nil))
	if contentOf(dir, "p.xml") != xaip {
		t.Error("the package was rewritten")
	}
}
