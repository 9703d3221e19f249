package journal_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/journal"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/files"
)

func TestUnfinished(t *testing.T) {
	const entry, closing = `{"record":"a.ers","findings":[]}` + "\n", `{"summary":{"records":1,"failed":0}}` + "\n"
	header := func(shard string) string {
		return `{"format":"erskit-migration-journal","version":1,"to":"xml","shard":"` + shard + `"}` + "\n"
	}
	for name, c := range map[string]struct {
		journals []string // oldest first
		want     string
	}{
		"none":                {nil, ""},
		"ended":               {[]string{header("0/1") + entry + closing}, ""},
		"killed":              {[]string{header("0/1") + entry + `{"summ`}, "no closing line"},
		"killed on resuming":  {[]string{header("0/1") + closing + entry}, "no closing line"},
		"killed at once":      {[]string{""}, "cannot be read"},
		"with failures":       {[]string{header("0/1") + strings.Replace(closing, `"failed":0`, `"failed":7`, 1)}, "7 of the records failed"},
		"a shard missing":     {[]string{header("0/3") + closing, header("2/3") + closing}, "no journal of shard 1/3"},
		"ended in shards":     {[]string{header("0/1") + entry, header("0/2") + closing, header("1/2") + closing}, ""},
		"begun anew in parts": {[]string{header("0/1") + closing, header("1/2") + closing}, "no journal of shard 0/2"},
	} {
		dir := t.TempDir()
		for i, text := range c.journals {
			written := Year(2020).Add(time.Duration(i) * time.Hour)
			Must(dir, os.Chtimes(Write(t, dir, ".erskit/journal-"+strings.Repeat("x", i)+".jsonl", text), written, written))
		}
		if got := strings.Join(journal.Unfinished(files.Disk, dir), "; "); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestCopyingIsNotedAtOnceAndForGood(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, ".erskit/other", "")
	for i, run := range []struct{ copies, dry, ends, want bool }{
		{ends: true}, {copies: true, dry: true}, {copies: true, want: true}, {ends: true, want: true},
	} {
		j := Must(journal.Open(journal.Job{Destination: dir, To: ers.XML, CopyData: run.copies, DryRun: run.dry}))
		if i == 0 {
			Must(j, j.Add(journal.Visit{Record: "a.ers", Line: journal.Entry{Record: "a.ers", Output: "a.ers.xml"}.Line()}))
		} else if j.Lookup("a.ers") == nil {
			t.Errorf("run %d has lost the entry", i)
		}
		if run.ends {
			Must(j, j.Finish(journal.Summary{}))
		}
		j.Close()
		if got := journal.CopiedData(files.Disk, dir); got != run.want {
			t.Errorf("after run %d: %v", i, got)
		}
	}
}
