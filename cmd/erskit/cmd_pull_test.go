package main

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer/s4server"
	"github.com/erskit/erskit/verify"
)

func wantYear(t *testing.T, line pulledLine, year int) {
	t.Helper()
	if line.Message != "" || line.ExistedAt == nil || line.ExistedAt.Year() != year {
		t.Errorf("%s is not of %d: %+v", line.AOID, year, line)
	}
}

func hasCode(line pulledLine, code string) bool {
	return slices.ContainsFunc(line.Findings, func(f verify.Finding) bool { return f.Code == code })
}

func TestAPulledArchiveNeedsNoFurtherFlag(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	ids := []string{"one", "three", "../Three & <more>"}
	a.holds(ids[0], 2010)
	a.holds(ids[1], 2011, 2012, 2013)
	a.holds(ids[2], 2014, 2015)
	a.put("example")(string(XAIP(At(2009), "text")), []string{Wrapped(objectsRecord(t), "example", "V001")})
	top := t.TempDir()
	dir := filepath.Join(top, "export")
	args := pullArgs(t, dir, a.URL, append(ids, "example", "one")...)
	lines, said := pulled(t, exitOK, args...)
	checkSays(t, said, "4 IDs: 4 fetched", "fetched once")
	for id, year := range map[string]int{ids[0]: 2010, ids[1]: 2011, ids[2]: 2014, "example": 2009} {
		wantYear(t, lines[id], year)
	}
	if _, rest, _ := strings.Cut(a.xaips["three"], " XAIPVersion"); !strings.Contains(contentOf(dir, "three.xaip"), rest) {
		t.Error("the package has lost its bytes")
	}

	a.asked()
	before := Snapshot(t, top)
	checkSays(t, exits(t, 0, args...), "4 IDs: 4 fetched by earlier runs")
	if len(a.asked()) > 0 || !maps.Equal(before, Snapshot(t, top)) || len(before) != 11 {
		t.Errorf("the second run was not idle: %v", slices.Sorted(maps.Keys(before)))
	}

	wantDates := func(dir string) {
		t.Helper()
		var years []int
		for _, report := range reportsOf(t, 0, dir) {
			years = append(years, report.ExistedAt.Year())
		}
		if slices.Sort(years); !slices.Equal(years, []int{2009, 2010, 2011, 2012, 2012, 2013, 2014, 2015}) {
			t.Errorf("%s proves %v", dir, years)
		}
	}
	wantDates(dir)
	exits(t, 0, "verify", filepath.Join(dir, "three.xaip.record-3.ers"), "--integrity-only")
	exits(t, 0, "inventory", dir)
	tsa := serveTSA(t, Now())
	exits(t, 0, "renew", dir, "--containers", "--hash", "sha512", "--tsa", tsa)
	for _, flags := range [][]string{{"--copy-data"}, {"--copy-data", "--tsa", tsa}} {
		migrated := t.TempDir()
		exits(t, 0, append([]string{"migrate", dir, migrated, "--to", "xml"}, flags...)...)
		exits(t, 0, "compare", dir, migrated, "--with-data")
		wantDates(migrated)
	}
	recordsOnly := t.TempDir()
	exits(t, 0, "migrate", dir, recordsOnly, "--to", "xml")
	exits(t, 0, "compare", dir, recordsOnly)
	checkSays(t, exits(t, 0, args...), "4 fetched by earlier runs")
}

func TestPullGoesOnAfterEachKindOfFailure(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	for _, id := range []string{"good", "changed", "partial", "few", "fault", "cut", "page", "other", "young"} {
		a.holds(id, 2010, 2012)
	}
	a.put("changed")(strings.Replace(a.xaips["changed"], "unit-V2", "unit-V3", 1), a.records["changed"])
	a.put("young")(a.xaips["young"], nil)
	a.put("logical")(lxaip("files/a.txt", "text", Create(ers.ASN1, At(2010), "text")), nil)
	var boundaries atomic.Int32
	partly := AnswerResult("warning", "requestOnlyPartlySuccessfulWarning", "V2 is on tape")
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		isRetrieval := r.operation == "ArchiveRetrieval"
		switch {
		case r.aoid == "changed":
			contentType, body := MTOM(a.answerTo(r, OK), fmt.Sprint("edge", boundaries.Add(1)))
			w.Header().Set("Content-Type", contentType)
			_, _ = io.WriteString(w, body)
			return true
		case r.aoid == "partial" && isRetrieval, r.aoid == "few" && !isRetrieval:
			return reply(w, http.StatusOK, a.answerTo(r, partly))
		case r.aoid == "fault":
			return reply(w, http.StatusInternalServerError, soapFault("the store is &lt;down>"))
		case r.aoid == "cut" && isRetrieval:
			return reply(w, http.StatusOK, a.answerTo(r, OK)[:900])
		case r.aoid == "page":
			return reply(w, http.StatusOK, "<html><body>Please log in</body></html>")
		case r.aoid == "other":
			return reply(w, http.StatusOK, Answer("ArchiveDeletion", OK))
		}
		return false
	})
	dir := t.TempDir()
	failures := []struct {
		id, says string
		kept     int
	}{
		{"changed", "does not cover V2", 2}, {"partial", "V2 is on tape", 2}, {"few", "V2 is on tape", 2},
		{"fault", "the store is <down>", 0}, {"unknown", "no such <b>object</b>", 0}, {"cut", "malformed XML", 2},
		{"page", "Please log in", 0}, {"other", "ArchiveDeletionResponse", 0}, {"young", "no evidence record", 1}, {"logical", "files/a.txt", 1},
	}
	var ids []string
	for _, f := range failures {
		ids = append(ids, f.id)
	}
	args := pullArgs(t, dir, a.URL, append(ids, "good")...)
	page := filepath.Join(t.TempDir(), "page.html")
	for range 2 {
		lines, said := pulled(t, exitInvalid, append(args, "--html", page, "--force")...)
		checkSays(t, said, "11 IDs: 1 fetched", "10 failed")
		wantYear(t, lines["good"], 2010)
		for _, f := range failures {
			kept, _ := os.ReadDir(filepath.Join(dir, "failed", f.id))
			if line := lines[f.id]; !strings.Contains(line.Message, f.says) || len(line.Kept) != f.kept || len(kept) != f.kept || line.Output != "" {
				t.Errorf("%d files are kept: %+v", len(kept), line)
			}
			checkSays(t, said, f.says)
		}
		if strings.ContainsRune(said+contentOf(page), 0x9b) || strings.Contains(contentOf(page), "<b>object") {
			t.Error("the server's words are not text")
		}
		checkSays(t, contentOf(page), "on the list", "&lt;b&gt;object")
		checkSays(t, exits(t, 1, "verify", lines["changed"].Kept[1], lines["changed"].Kept[0], "--integrity-only"), "does not cover V2")
		exits(t, 0, "verify", lines["partial"].Kept[1], lines["partial"].Kept[0], "--integrity-only")
	}
	if stored := Must(filepath.Glob(filepath.Join(dir, "*.xaip*"))); len(stored) != 3 {
		t.Errorf("stored: %v", stored)
	}
	exits(t, 3, "verify", filepath.Join(dir, "failed", "logical"), "--integrity-only")
	pulled(t, exitFailed, pullArgs(t, dir, a.URL, ids[1:]...)...)

	// Once all is mended the directory verifies, and still has every answer.
	a.behave(nil)
	for _, id := range ids[:len(ids)-1] {
		a.holds(id, 2010, 2012)
	}
	Write(t, dir, "files/a.txt", "text")
	checkSays(t, exits(t, 0, args...), "10 fetched, 1 fetched by earlier runs")
	exits(t, 0, "verify", dir, "--integrity-only", "--require-records")
	if retired := Must(filepath.Glob(filepath.Join(dir, ".erskit", "failed", "*", "*.soap"))); len(retired) != 10 {
		t.Errorf("retired: %v", retired)
	}
}

func TestPullWarnsOfWhatItStoresAllTheSame(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("open", 2010, 2012)
	a.put("open")(a.xaips["open"], a.records["open"][:1])
	a.put("alias")(VersionedXAIP("true name", At(2010)))
	a.holds("low", 2010)
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		return r.aoid == "low" && reply(w, http.StatusOK, a.answerTo(r, AnswerResult("warning", "lowSpaceWarning", "")))
	})
	lines, said := pulled(t, exitOK, pullArgs(t, t.TempDir(), a.URL, "open", "alias", "low")...)
	for id, code := range map[string]string{"open": "version-unproved", "alias": "answer-other-package", "low": "answer-not-ok"} {
		for other, line := range lines {
			if hasCode(line, code) != (other == id) {
				t.Errorf("%s: %v", other, line.Findings)
			}
		}
		checkSays(t, said, code)
	}
}

func TestPullDoesWithoutWhatAnArchiveLacks(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	var bare strings.Builder
	Must(t, WriteXAIP(&bare, nil, Data("text")...))
	_, record, _ := strings.Cut(string(Must(Must(ers.Create(Codecs[ers.XML], ers.SHA256, XAIPGroup(Data("text")...)...)).Stamp(t.Context(), At(2010))).Bytes()), "?>")
	wrapped := `<x:evidenceRecord xmlns:x="` + XAIPNamespace + `" VersionID="V001"><x:xmlEvidenceRecord>` + record + `</x:xmlEvidenceRecord></x:evidenceRecord>`
	a.put("a")(bare.String(), []string{wrapped})
	a.put("b")(bare.String(), []string{wrapped, wrapped})
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		declines := r.option == "IncludeERS" || r.operation == "ArchiveEvidence" && r.option == ""
		return declines && reply(w, http.StatusOK, Answer(r.operation, AnswerResult("error", "notSupported", "")))
	})
	dir := t.TempDir()
	lines, _ := pulled(t, exitOK, append(pullArgs(t, dir, a.URL, "a", "b"), "--jobs", "1")...)
	if wantYear(t, lines["a"], 2010); !slices.Equal(lines["b"].Records, []string{filepath.Join(dir, "b.xaip.ers.xml")}) {
		t.Errorf("%+v", lines["b"])
	}
	var options []string
	var bodies [][]byte
	for _, r := range a.asked() {
		options = append(options, r.option)
		bodies = append(bodies, r.body)
	}
	if !slices.Equal(options, []string{"IncludeERS", "", "", "ERSFormat", "", "", "ERSFormat"}) {
		t.Errorf("it asked with %q", options)
	}
	if err := s4server.Validate(t, "1.3", bodies...); err != nil {
		t.Error(err)
	}
}

func TestPullReplacesNothingUnasked(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("a", 2010)
	dir := t.TempDir()
	args := pullArgs(t, dir, a.URL, "a")
	older := Write(t, dir, "a.xaip.ers", a.records["a"][0]) // a killed run has left it
	a.holds("a", 2012)
	checkSays(t, exits(t, 0, args...), "superseded")
	if kept := Must(filepath.Glob(filepath.Join(dir, ".erskit/superseded/*/a.xaip.ers"))); len(kept) != 1 {
		t.Errorf("the record of 2010 is gone")
	}

	Must(t, os.Remove(older))
	checkSays(t, exits(t, 0, args...), "1 ID: 1 fetched\n")
	whole := contentOf(dir, "a.xaip")
	Write(t, dir, "a.xaip", strings.Replace(whole, "unit-V1", "unit-V9", 1))
	before := Snapshot(t, dir)
	checkSays(t, exits(t, 4, args...), "does not verify", "--force")
	if !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("the refusal has changed a file")
	}
	if exits(t, 0, append(args, "--force")...); contentOf(dir, "a.xaip") != whole {
		t.Error("the package was not fetched again")
	}
	checkSays(t, exits(t, 4, append(args, "--force", "--html", filepath.Join(dir, "a.xaip"))...), "choose another name")
	checkSays(t, exits(t, 4, append(args, "--force", "--csv", args[5])...), "also an input")
}

func TestPullResumesAfterAKill(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	var ids []string
	for i := range 24 {
		ids = append(ids, fmt.Sprint("p", i))
		a.holds(ids[i], 2010, 2012)
	}
	calm := t.TempDir()
	exits(t, 0, pullArgs(t, calm, a.URL, ids...)...)
	disturbed := t.TempDir()
	args := pullArgs(t, disturbed, a.URL, ids...)
	Write(t, disturbed, ".erskit-tmp-pull-0-of-1-123", "half a package")
	for _, last := range []int32{7, 12, 15} {
		process := exec.Command("erskit", args...)
		started := make(chan struct{})
		var count atomic.Int32
		a.behave(func(http.ResponseWriter, s4Request) bool {
			if <-started; count.Add(1) == last {
				_ = process.Process.Kill()
			}
			return false
		})
		Must(t, process.Start())
		close(started)
		if process.Wait() == nil {
			t.Fatal("it was not killed")
		}
	}
	a.behave(nil)
	checkSays(t, exits(t, 0, args...), "fetched by earlier runs")
	if got := Snapshot(t, disturbed); !maps.Equal(Snapshot(t, calm), got) {
		t.Errorf("it ends with %v", slices.Sorted(maps.Keys(got)))
	}
}

func TestShardsOfAPullAddUp(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	ids := []string{"007", "unknown"}
	for i := range 10 {
		ids = append(ids, fmt.Sprint("p", i))
	}
	for _, id := range slices.Delete(slices.Clone(ids), 1, 2) {
		a.holds(id, 2010)
	}
	args := pullArgs(t, t.TempDir(), a.URL, ids...)
	var results []string
	for shard := range 3 {
		results = append(results, resultsOf(t, append(args, "--shard", fmt.Sprint(shard, "/3"), "--jobs", fmt.Sprint(shard+1))...))
	}
	if asked := len(a.asked()); asked != 2*len(ids)-1 {
		t.Errorf("%d requests", asked)
	}
	table := filepath.Join(t.TempDir(), "all.csv")
	checkSays(t, exits(t, 4, append([]string{"report", "--csv", table}, results...)...), "12 IDs in pull: 11 fetched, 1 failed", "could not be fetched")
	checkSays(t, contentOf(table), "\n'007,container,pull,fetched,")
	out, _ := exec.Command("erskit", "report", results[0], results[2]).CombinedOutput()
	checkSays(t, string(out), "missing for shard 1/3")
}

func TestPullBoundsItsRequests(t *testing.T) {
	t.Parallel()
	for jobs, flags := range map[int32][]string{4: nil, 2: {"--jobs", "2"}} {
		a := startArchive(t)
		var open, most atomic.Int32
		full := make(chan struct{})
		release := sync.OnceFunc(func() { close(full) })
		a.behave(func(http.ResponseWriter, s4Request) bool {
			defer open.Add(-1)
			if now := open.Add(1); now >= jobs {
				most.Store(max(most.Load(), now))
				time.AfterFunc(50*time.Millisecond, release) // time for one too many to come
			}
			<-full
			return false
		})
		exits(t, 4, append(pullArgs(t, t.TempDir(), a.URL, strings.Fields("a b c d e f g h")...), flags...)...)
		if most.Load() != jobs {
			t.Errorf("%d at once, and not %d", most.Load(), jobs)
		}
	}
}

func TestPullAndTheNetwork(t *testing.T) {
	a := newMockArchive(t)
	a.holds("a", 2010)
	a.TLS = &tls.Config{ClientAuth: tls.RequireAnyClientCert}
	a.Config.ErrorLog = log.New(io.Discard, "", 0)
	inner := a.Config.Handler
	a.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "open sesame" {
			reply(w, http.StatusInternalServerError, soapFault("the password "+password+" is wrong"))
			return
		}
		inner.ServeHTTP(w, r)
	})
	a.StartTLS()
	keys := t.TempDir()
	asPEM := func(kind string, der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}) }
	own := slices.Concat(asPEM("CERTIFICATE", a.Certificate().Raw), asPEM("PRIVATE KEY", Must(x509.MarshalPKCS8PrivateKey(a.TLS.Certificates[0].PrivateKey))))
	dir := t.TempDir()
	args := append(pullArgs(t, dir, a.URL, "a", "b", "c"), "--jobs", "1", "--tls-ca", Write(t, keys, "ca.pem", asPEM("CERTIFICATE", a.Certificate().Raw)))
	checkSays(t, exits(t, 4, args...), "3 IDs: 1 failed, 2 not asked for", "finishes the job later")

	args = append(args, "--tls-cert", Write(t, keys, "client.pem", own))
	t.Setenv("ERSKIT_S4_USER", "clerk")
	t.Setenv("ERSKIT_S4_PASSWORD", "a wrong secret")
	if said := exits(t, 4, args...); strings.Contains(said, "a wrong secret") || !strings.Contains(said, "is wrong") {
		t.Errorf("it said %s", said)
	}

	t.Setenv("ERSKIT_S4_PASSWORD", "open sesame")
	var broken atomic.Bool
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		switch {
		case r.aoid == "b":
			w.Header().Set("Location", a.URL+"/elsewhere")
			w.WriteHeader(http.StatusTemporaryRedirect)
			return true
		case !broken.Swap(true): // a longer answer breaks off, and leaves nothing behind
			w.Header().Set("Content-Length", "99999")
			return reply(w, http.StatusOK, strings.Repeat(" ", 9000)+"<")
		}
		return false
	})
	checkSays(t, exits(t, 4, args...), "1 fetched, 1 failed, 1 not asked for", "/elsewhere")
	if asked := len(a.asked()); asked != 4 {
		t.Errorf("%d requests", asked)
	}
}

func TestPullRefusesWrongUsage(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	dir := filepath.Join(t.TempDir(), "new")
	args := pullArgs(t, dir, a.URL, "a")
	for says, wrong := range map[string][]string{
		"--ids":    args[:4],
		"--url":    {"pull", dir, "--ids", args[5]},
		"https://": pullArgs(t, dir, "archive.example", "a"),
		"no ID":    pullArgs(t, dir, a.URL),
		"--api":    append(slices.Clip(args), "--api", "1.1"),
		"--jobs":   append(slices.Clip(args), "--jobs", "0"),
		"shard":    append(slices.Clip(args), "--shard", "4/3"),
	} {
		checkSays(t, exits(t, 2, wrong...), says)
	}
	if _, err := os.Stat(dir); err == nil || len(a.asked()) > 0 {
		t.Error("it has begun all the same")
	}
	checkSays(t, exits(t, 4, pullArgs(t, args[5], a.URL, "a")...), "not a directory")
}

func TestOtherCommandsKnowTheNumberedRecordsOfAPackage(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("a", 2010, 2012, 2014)
	a.holds("b", 2010)
	dir := t.TempDir()
	exits(t, 0, pullArgs(t, dir, a.URL, "a", "b")...)
	tsa := serveTSA(t, Now())

	said := exits(t, 2, "ltap", "import", dir, "--dir", filepath.Join(t.TempDir(), "store"))
	if checkSays(t, said, "erskit extract"); strings.Contains(said, "invalid") {
		t.Errorf("an import says: %s", said)
	}

	commented := Write(t, dir, "b.xaip.ers", contentOf(dir, "b.xaip.ers")+"<!-- a note -->")
	exits(t, 0, "renew", dir, "--tsa", tsa)
	if kept := Must(filepath.Glob(filepath.Join(dir, ".erskit/superseded/*/*"))); len(kept) != 1 || filepath.Base(kept[0]) != filepath.Base(commented) {
		t.Errorf("a renewal has kept %v", kept)
	}

	for range 2 {
		exits(t, 0, "create", dir, "--skip-existing", "--to", "both", "--tsa", tsa)
	}
	for name, year := range map[string]int{"a.xaip.ers.xml": 2010, "a.xaip.record-2.ers.xml": 2012, "a.xaip.record-3.ers.xml": 2014} {
		checkSays(t, exits(t, 0, "verify", filepath.Join(dir, name), "--integrity-only"), fmt.Sprint("existed at ", year))
	}

	exits(t, 0, "inventory", dir)
	for _, path := range Must(filepath.Glob(filepath.Join(dir, "a.xaip*"))) {
		Must(t, os.Remove(path))
	}
	exits(t, 0, "inventory", dir, "--forget", "a.xaip")
	exits(t, 0, "verify", dir, "--integrity-only")
}
