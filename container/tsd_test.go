package container_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func judgeTSD(t *testing.T, v *verify.Verifier, path string, data ...*ers.Object) *verify.Report {
	t.Helper()
	file, err := container.Open(path, container.Options{Data: data})
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // only read
	return fixture.Must(v.VerifyContainer(t.Context(), file))
}

func TestTSDSamples(t *testing.T) {
	dir := os.Getenv("ERSKIT_STAMPS")
	if dir == "" {
		t.Skip("ERSKIT_STAMPS names no directory of time-stamps")
	}
	var cases []struct {
		ID, File  string
		Expect    verify.Verdict
		ExistedAt time.Time
		Stamps    int
	}
	if err := json.Unmarshal(fixture.Must(os.ReadFile(filepath.Join(dir, "manifest.json"))), &cases); err != nil {
		t.Fatal(err)
	}
	judged := 0
	for _, c := range cases {
		if !strings.HasPrefix(c.ID, "tsd/") {
			continue
		}
		judged++
		report := judgeTSD(t, verify.Integrity(), filepath.Join(dir, c.File))
		if report.Verdict != c.Expect || len(report.Embedded) != c.Stamps {
			t.Errorf("%s: %s with %d time-stamps: %v", c.ID, report.Verdict, len(report.Embedded), report.Findings)
		} else if c.Expect.Good() && !report.ExistedAt.Truncate(time.Second).Equal(c.ExistedAt) {
			t.Errorf("%s: dated %s", c.ID, report.ExistedAt)
		}
	}
	if judged == 0 {
		t.Error("the manifest has no TimeStampedData")
	}
}
