package audit_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

// letters spells a number so that no two are taken for the same cause.
func letters(n int) string {
	return strings.Map(func(r rune) rune { return r - '0' + 'k' }, fmt.Sprint(n))
}

func TestPageIsBoundedAndTheTableIsNot(t *testing.T) {
	const rows = 600
	var table, page bytes.Buffer
	r := audit.New(&table, Year(2026))
	for i := range rows {
		long := func(n int) string { return letters(n) + strings.Repeat(`<"`, 400) }
		row := audit.Row{
			Activity: audit.Verify, File: layout.File{Path: long(i), Kind: layout.Unprotected}, Outcome: long(i % 60),
			Proof:    audit.Proof{RenewBy: Year(2000 + i), Authorities: []string{long(i)}, Hashes: []string{long(i)}},
			Findings: []verify.Finding{{Code: long(i % 60), Verdict: verify.Invalid, Message: long(i)}, {Code: long(i), Severity: verify.Warning, Message: long(i)}},
		}
		r.Add(row)
		if i%2 == 0 {
			r.AddRun(audit.Run{Activity: audit.Verify, Line: long(i), Version: long(i), Directory: long(i), Gaps: []string{long(i)}, Anchors: []webpage.Anchor{{Name: long(i), SHA256: long(i)}}})
		}
	}
	Must(r, r.Flush())
	Must(r, r.WriteHTML(&page, "v1", "erskit report"))
	if page.Len() > 2_000_000 || bytes.Contains(page.Bytes(), []byte(`<"`)) {
		t.Errorf("the page has %d bytes, or markup from a name", page.Len())
	}
	if !strings.Contains(page.String(), webpage.SHA256(table.Bytes())) || len(Must(csv.NewReader(&table).ReadAll())) != rows+1 {
		t.Error("the table lacks rows, or the page its digest")
	}
}

func TestCellsStayText(t *testing.T) {
	for text, want := range map[string][2]string{
		"=1+1": {"./=1+1", "'=1+1"}, "@a": {"./@a", "'@a"}, "-2": {"./-2", "'-2"}, "+a": {"./+a", "'+a"}, " =a": {"./ =a", "' =a"}, "\t=a": {"./\t=a", "'\t=a"},
		"007": {"./007", "'007"}, "1e5": {"./1e5", "'1e5"}, "a,\"b\";=c\nd": {"a,\"b\";=c\nd", "a,\"b\";=c\nd"}, "a\xff\x1b": {`a\xff\x1b`, `a\xff\x1b`},
	} {
		var table bytes.Buffer
		r := audit.New(&table, Year(2026))
		r.Add(audit.Row{Activity: audit.Verify, File: layout.File{Path: text}, Outcome: audit.Unreadable, Problem: text})
		Must(r, r.Flush())
		if row := Must(csv.NewReader(&table).ReadAll())[1]; [2]string{row[0], row[12]} != want {
			t.Errorf("%q becomes %q", text, row)
		}
	}
}

func TestCauses(t *testing.T) {
	cause := func(path, message string) string {
		row := audit.Row{File: layout.File{Path: path}, Problem: strings.ReplaceAll(message, "FILE", layout.RecordStem(path))}
		return row.Cause()
	}
	const denied, absent = "FILE.ers: open FILE: permission denied", "FILE.ers: open FILE: no such file"
	for _, other := range []string{"a.ers", "x/a b, c.pdf.ers", "/x/10:30.pdf.ers"} {
		if cause("y/z.tif.ers", denied) != cause(other, denied) || cause(other, denied) == cause(other, absent) {
			t.Errorf("%s: %q", other, cause(other, denied))
		}
	}
}

// A run over everything, or over directories of its own, is no shard.
func TestOnlyShardsAreTakenForShards(t *testing.T) {
	for seed := range 200 {
		count := 1 + seed%5
		files := make([]strings.Builder, count)
		for i := range 30 * count {
			rel := fmt.Sprintf("d%d/%d-%d.ers", i%3, seed, i)
			fmt.Fprintf(&files[layout.ShardKey(rel)%uint64(count)], `{"record":"/srv/archive/%s","verdict":"valid"}`+"\n", rel)
		}
		for _, left := range []int{0, 1}[:min(count, 2)] {
			m := audit.Merger{Report: audit.New(io.Discard, Year(2026))}
			for i := left; i < count; i++ {
				Must(i, m.Read("part", strings.NewReader(files[i].String())))
			}
			m.Finish()
			if gaps := m.Report.Gaps(); len(gaps) != left || left == 1 && !strings.HasSuffix(gaps[0], fmt.Sprint("shard 0/", count)) {
				t.Errorf("%d of %d shards: %q", count-left, count, gaps)
			}
		}
	}
}

func FuzzMerge(f *testing.F) {
	f.Add(`{"record":"a/b.ers","verdict":"invalid","findings":[{"code":"x","verdict":"invalid"}],"embedded":[null],"timeStamps":[{"anchorSha256":"0"}],"renewBy":"2030-01-01T00:00:00Z"}`)
	f.Add(`{"record":"a","outcome":"same","proof":{"hashes":["sha256"]}}` + "\n" + `{"file":"b","kind":"data","run":{"command":"compare","shard":"1/3"}}`)
	f.Add(`{"record":"a","method":"","error":"x"}`)
	f.Fuzz(func(t *testing.T, text string) {
		var table bytes.Buffer
		m := audit.Merger{Report: audit.New(&table, Year(2026))}
		if m.Read("results", strings.NewReader(text)) != nil {
			return
		}
		m.Finish()
		Must(m, m.Report.Flush())
		Must(m, m.Report.WriteHTML(io.Discard, "", ""))
		for _, row := range Must(csv.NewReader(&table).ReadAll()) {
			for _, cell := range row {
				if strings.IndexAny(cell, "=+-@\t\r") == 0 {
					t.Fatalf("%q could be a formula", cell)
				}
			}
		}
	})
}

func TestRecordsAloneAreSaidPlainly(t *testing.T) {
	for _, alone := range []bool{false, true} {
		var table, page bytes.Buffer
		m := audit.Merger{Report: audit.New(&table, Year(2026))}
		line := fmt.Sprintf(`{"record":"old/a.ers","outcome":"same","recordsOnly":%v,"run":{"command":"compare","directory":"old","destination":"new"}}`, alone)
		Must(m, m.Read("results", strings.NewReader(line)))
		Must(m, m.Report.Flush())
		Must(m, m.Report.WriteHTML(&page, "", ""))
		if strings.Contains(table.String(), "records alone") != alone || strings.Contains(page.String(), "holds records alone") != alone {
			t.Errorf("%v: %s%s", alone, &table, &page)
		}
		if !strings.Contains(page.String(), "old compared with new</h1>") {
			t.Error("the heading does not name both trees")
		}
	}
}
