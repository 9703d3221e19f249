package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func xmlReportAt(t *testing.T, path string) peer.XMLReport {
	t.Helper()
	return peer.ReadXMLReport(t, contentOf(path))
}

// resultsIn returns the codes for each name, with dir left off.
func resultsIn(t *testing.T, path, dir string) map[string]string {
	t.Helper()
	results := map[string]string{}
	for _, e := range xmlReportAt(t, path).Entries {
		results[filepath.ToSlash(strings.TrimPrefix(e.Object.Name, dir+string(filepath.Separator)))] = e.Result.String()
	}
	return results
}

func trustInRoot(t *testing.T) string {
	return "--trust=" + Write(t, t.TempDir(), "root.der", Root().Cert.Raw)
}

func TestEveryKindOfHolderGetsAnXMLReport(t *testing.T) {
	t.Parallel()
	var paths []string
	for _, kind := range holderKinds(t) {
		c := newCell(t, kind, "")
		if code, said := c.command("verify FILE DATA --integrity-only --xml-report OUT"); code != exitOK {
			t.Fatalf("%s: %s", kind.name, said)
		}
		report := judged(t, append([]string{c.in.Path}, c.in.Data...)...)
		entries := xmlReportAt(t, c.out).Entries
		if len(entries) != max(1, len(report.Embedded)) {
			t.Fatalf("%s: %d entries", kind.name, len(entries))
		}
		for i, e := range entries {
			record := &report
			if len(report.Embedded) > 0 {
				record = report.Embedded[i]
			}
			if e.Result.String() != "InsufficientInformation" || len(e.Record.Stamps()) != len(record.TimeStamps) {
				t.Errorf("%s: %+v", kind.name, e)
			}
			for _, s := range e.Record.Stamps() {
				if got := fmt.Sprint(s.Format, s.Signature, s.Path); got != "valid valid indetermined notSupported" {
					t.Errorf("%s: %s", kind.name, got)
				}
			}
		}
		if isStamp := entries[0].Record.Version == "urn:ietf:rfc:3161"; isStamp != kind.holdsOnlyStamps() {
			t.Errorf("%s has the version %s", kind.name, entries[0].Record.Version)
		}
		ofDirectory := c.out + ".dir"
		exits(t, 0, "verify", c.dir, "--integrity-only", "--xml-report", ofDirectory)
		if diff := cmp.Diff(entries, xmlReportAt(t, ofDirectory).Entries); diff != "" {
			t.Errorf("%s, in a directory: %s", kind.name, diff)
		}
		paths = append(paths, c.out, ofDirectory)
	}
	t.Run("schema", func(t *testing.T) { peer.ValidateXMLReports(t, paths...) })
}

func TestAFaultOfTheContainerIsNoSuccess(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	trust := trustInRoot(t)
	sound := Write(t, dir, "sound.tsd", TimeStampedData("text", At(2010), At(2015)))
	file := TimeStampedData("text", At(2010), At(2015))
	file[len(file)-1] ^= 1 // in the last signature
	forged := Write(t, dir, "forged.tsd", file)
	before, record, _ := strings.Cut(string(XAIP(At(2010), "text")), "asn1EvidenceRecord>")
	unreadable := Write(t, dir, "unreadable.xml", before+"asn1EvidenceRecord>AAAA"+record)
	for i, c := range []struct {
		args []string
		exit int
		want []string
	}{
		{[]string{sound}, 0, []string{"Success", "Success"}},
		{[]string{sound, Write(t, dir, "stray", "stray")}, 3, []string{"InsufficientInformation parameterError", "InsufficientInformation parameterError"}},
		{[]string{forged}, 1, []string{"InsufficientInformation invalidSignature", "RequesterError invalidSignature"}},
		{[]string{unreadable}, 1, []string{"RequesterError invalidFormat"}},
	} {
		out := filepath.Join(dir, fmt.Sprint("report", i))
		exits(t, c.exit, append([]string{"verify", trust, "--at", "2020-01-01", "--xml-report", out}, c.args...)...)
		var got []string
		for _, e := range xmlReportAt(t, out).Entries {
			got = append(got, e.Result.String())
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: %q", c.args, got)
		}
	}
}

func TestXMLReportOnAMessyDirectory(t *testing.T) {
	needUnix(t)
	t.Parallel()
	dir := t.TempDir()
	oddName := "a<b>&\"]]>--\x1b\n\u202e"
	oddShown := `a<b>&"]]>--\u001b\u000a\u202e`
	if runtime.GOOS == "linux" { // other systems refuse such a name
		oddName += "\xff\uffff"
		oddShown += `\xff` + "\ufffd"
	}
	for _, name := range []string{"good", "changed", "lost", oddName} {
		Write(t, dir, name, "text")
		Write(t, dir, name+".ers", Create(ers.ASN1, At(2010), "text").Bytes())
	}
	exits(t, 0, "inventory", dir)
	Must(t, os.Remove(filepath.Join(dir, "lost")))
	Must(t, os.Remove(filepath.Join(dir, "lost.ers")))
	Must(t, os.Symlink(t.TempDir(), filepath.Join(dir, "link")))
	Write(t, dir, "changed", "other")
	Write(t, dir, "cut", "text")
	Write(t, dir, "cut.ers", Create(ers.ASN1, At(2010), "text").Bytes()[:200])
	Write(t, dir, "notes", "no record")

	out := filepath.Join(dir, "report.xml")
	args := []string{"verify", dir, trustInRoot(t), "--at", "2020-01-01", "--xml-report", out}
	exits(t, 1, args...)
	want := map[string]string{
		"good.ers":        "Success",
		oddShown + ".ers": "Success",
		"changed.ers":     "RequesterError hashValueMismatch",
		"cut.ers":         "RequesterError invalidFormat",
		"lost.ers":        "RequesterError parameterError",
		"link":            "InsufficientInformation parameterError",
	}
	if diff := cmp.Diff(want, resultsIn(t, out, dir)); diff != "" {
		t.Error(diff)
	}
	if !strings.Contains(contentOf(out), " 1 unprotected") {
		t.Error("the file without a record is not counted")
	}

	exits(t, 4, args...)
	exits(t, 1, append(args, "--force", "--require-records")...)
	want["notes"] = "InsufficientInformation parameterError"
	want["report.xml"] = want["notes"]
	if diff := cmp.Diff(want, resultsIn(t, out, dir)); diff != "" {
		t.Error(diff)
	}
	t.Run("schema", func(t *testing.T) { peer.ValidateXMLReports(t, out) })
}

func TestXMLReportReplacesNoEvidence(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	record := Create(ers.ASN1, At(2010), "text").Bytes()
	good := Write(t, dir, "good.ers", record)
	cut := Write(t, dir, "cut.ers", record[:200])
	goodData := Write(t, dir, "good", "text")
	cutData := Write(t, dir, "cut", "text")
	before := Snapshot(t, dir)
	for _, pair := range [][2]string{{good, good}, {good, goodData}, {cut, cut}, {cut, cutData}, {dir, good}, {dir, goodData}, {dir, cutData}} {
		exits(t, 4, "verify", pair[0], "--integrity-only", "--force", "--xml-report", pair[1])
	}
	out := filepath.Join(dir, "out")
	exits(t, 2, "verify", filepath.Join(dir, "mistyped.ers"), "--xml-report", out)
	exits(t, 2, "verify", t.TempDir(), "--xml-report", out)
	for _, input := range []string{good, dir} {
		exits(t, 2, "verify", input, "--xml-report", out, "--html", out)
		exits(t, 2, "verify", input, "--xml-report", "-", "--json")
	}
	if !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("a refusal has changed a file")
	}

	// A good report must not outlive its record.
	exits(t, 0, "verify", good, "--integrity-only", "--xml-report", out)
	exits(t, 2, "verify", cut, "--integrity-only", "--xml-report", out, "--force")
	if diff := cmp.Diff(map[string]string{"cut.ers": "RequesterError invalidFormat"}, resultsIn(t, out, dir)); diff != "" {
		t.Error(diff)
	}
}

func TestXMLReportHasStandardOutputToItself(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	Write(t, dir, "a", "text")
	record := Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "text").Bytes())
	for _, input := range []string{record, dir} {
		page := filepath.Join(t.TempDir(), "page.html")
		out := string(Must(exec.Command("erskit", "verify", input, "--integrity-only", "--xml-report", "-", "--html", page).Output()))
		isAlone := strings.HasPrefix(out, "<?xml") && strings.HasSuffix(out, "</VerificationReport>\n")
		if !isAlone || len(peer.ReadXMLReport(t, out).Entries) != 1 || contentOf(page) == "" {
			t.Error(out)
		}
	}
}

func TestXMLReportNamesWhatIsProvedAndWhatIsNot(t *testing.T) {
	t.Parallel()
	const end = "</xaip:dataObjectsSection>"
	var added string
	for i := range 22 {
		added += fmt.Sprintf(`<xaip:dataObject dataObjectID="added-%d"><xaip:binaryData>AAAA</xaip:binaryData></xaip:dataObject>`, i)
	}
	dir := t.TempDir()
	xaip := strings.Replace(string(XAIP(At(2010), "text")), end, added+end, 1)
	for name, content := range map[string]string{"package": xaip, "answer": Answer("ArchiveRetrieval", OK, xaip)} {
		file := Write(t, dir, name+".xml", content)
		out := filepath.Join(t.TempDir(), "report.xml")
		exits(t, 0, "verify", file, trustInRoot(t), "--at", "2020-01-01", "--xml-report", out)
		lines := strings.Split(xmlReportAt(t, out).Entries[0].Result.Message, "\n")
		report := judged(t, file)
		for _, want := range []string{
			"data: " + strings.Join(report.Embedded[0].Data, ", "),
			"not protected by any record or time-stamp: " + strings.Join(report.Uncovered[:20], ", ") + fmt.Sprintf(" and %d more", len(report.Uncovered)-20),
		} {
			if !slices.Contains(lines, want) {
				t.Errorf("%s: %q lacks %q", name, lines, want)
			}
		}
	}
}

// Scripts for BSI's verifier read the verdict from the report, and not from the exit code.
func TestAGoodXMLReportDoesNotOutliveItsInput(t *testing.T) {
	t.Parallel()
	remove := func(name string) func(string) {
		return func(dir string) { Must(t, os.RemoveAll(filepath.Join(dir, name))) }
	}
	damageInventory := func(dir string) {
		exits(t, 0, "inventory", dir)
		for _, path := range Must(filepath.Glob(filepath.Join(dir, ".erskit", "inventory", "*"))) {
			Must(t, os.RemoveAll(path))
			Must(t, os.WriteFile(path, []byte("damaged\n"), 0o600))
		}
	}
	for name, c := range map[string]struct {
		inputs []string
		harm   func(dir string)
	}{
		"the record is gone":       {[]string{"a.ers"}, remove("a.ers")},
		"the named data is gone":   {[]string{"a.ers", "a"}, remove("a")},
		"the last record is gone":  {[]string{"."}, remove("a.ers")},
		"the directory is gone":    {[]string{"."}, remove("")},
		"the inventory is damaged": {[]string{"."}, damageInventory},
	} {
		dir := t.TempDir()
		Write(t, dir, "a", "text")
		Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "text").Bytes())
		out := filepath.Join(t.TempDir(), "report.xml")
		args := []string{"verify", trustInRoot(t), "--at", "2020-01-01", "--xml-report", out, "--force"}
		for _, input := range c.inputs {
			args = append(args, filepath.Join(dir, input))
		}
		exits(t, 0, args...)
		c.harm(dir)
		exits(t, 2, args...)
		entries := xmlReportAt(t, out).Entries
		if len(entries) != 1 || !strings.HasPrefix(entries[0].Result.String(), "RequesterError ") {
			t.Errorf("%s: %+v", name, entries)
		}
	}
}

func TestAMistypedPathLeavesAProtectedXMLReportAlone(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	Write(t, dir, "a", "text")
	record := Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "text").Bytes())
	out := filepath.Join(dir, "report.xml")
	exits(t, 0, "verify", record, "--integrity-only", "--xml-report", out)
	Write(t, dir, "report.xml.ers", Create(ers.ASN1, At(2010), contentOf(out)).Bytes())
	before := Snapshot(t, dir)
	exits(t, 2, "verify", record+"s", "--xml-report", out, "--force")
	if !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("the report was replaced")
	}
}
