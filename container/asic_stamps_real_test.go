package container_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

func TestRealStampedASiC(t *testing.T) {
	dir := peer.Dir(t, "ERSKIT_STAMPS")
	var cases []struct {
		ID, File  string
		Expect    verify.Verdict
		ExistedAt time.Time
		Stamps    int
	}
	Must(0, json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, "manifest.json"))), &cases))
	judged := 0
	for _, c := range cases {
		if !strings.HasPrefix(c.ID, "asic") {
			continue
		}
		judged++
		f := open(t, filepath.Base(c.File), Must(os.ReadFile(filepath.Join(dir, c.File))))
		report := judge(t, f)
		if report.Verdict != c.Expect || len(report.Embedded) != c.Stamps {
			t.Errorf("%s: %s with %d time-stamps: %v", c.ID, report.Verdict, len(report.Embedded), report.Findings)
			continue
		}
		date := report.ExistedAt
		if c.Expect == verify.Invalid { // it proves no date, and only claims one
			date = new(f.Contents().Records[0].Record.Initial().Time().Truncate(time.Second))
		}
		if date == nil || !date.Equal(c.ExistedAt) {
			t.Errorf("%s: existed at %v", c.ID, date)
		}
	}
	if judged == 0 {
		t.Error("there is no ASiC case")
	}
}
