package convert_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/convert"
	. "github.com/erskit/erskit/internal/dev/fixture"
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
		for i, journal := range c.journals {
			written := Year(2020).Add(time.Duration(i) * time.Hour)
			Must(dir, os.Chtimes(Write(t, dir, ".erskit/journal-"+strings.Repeat("x", i)+".jsonl", journal), written, written))
		}
		if got := strings.Join(convert.Unfinished(dir), "; "); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: %q", name, got)
		}
	}
}
