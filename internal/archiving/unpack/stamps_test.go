package unpack

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestStampedASiCIsExtractedWithWhatItLoses(t *testing.T) {
	for _, c := range []struct {
		kind        string
		authorities []*TSA
		warnings    int
	}{
		{"S", []*TSA{At(2010)}, 0},
		{"S", []*TSA{At(2010), At(2011)}, 2},
		{"E", []*TSA{At(2010)}, 1},
		{"E", []*TSA{At(2010), At(2011)}, 3},
	} {
		source := holder.Source{Path: Write(t, t.TempDir(), "a.zip", StampedASiC(c.kind, "text", c.authorities...))}
		dir := filepath.Join(t.TempDir(), "out")
		warnings := 0
		for _, outcome := range Must(Extraction{Dir: dir}.Run(t.Context(), source)) {
			for _, f := range outcome.Findings {
				if f.Code == rule.LinkNotExtracted.Code {
					warnings++
				}
			}
		}
		files := Snapshot(t, dir)
		intact := 0
		for name, content := range files {
			if strings.HasSuffix(name, ".tst") {
				t.Errorf("%s was written beside its record", name)
			}
			data, isRecord := strings.CutSuffix(name, ".ers")
			if !isRecord {
				continue
			}
			report := Must(verify.Integrity().Verify(t.Context(), Must(asn1ers.Parse([]byte(content))), ers.Bytes(data, []byte(files[data]))))
			if report.Verdict == verify.Intact {
				intact++
			}
		}
		if files["a.txt"] != "text" || intact != len(c.authorities) || warnings != c.warnings {
			t.Errorf("%s with %d: a.txt is %q, %d are intact, %d warnings", c.kind, len(c.authorities), files["a.txt"], intact, warnings)
		}
	}
}
