package xades_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/verify"
)

type realCase struct {
	ID, Syntax, Container string
	Expect                verify.Verdict
	ExistedAt             time.Time
	Embedded              int
	Data                  []string
}

func TestRealSignatures(t *testing.T) {
	dir := peer.Dir(t, "ERSKIT_CONTAINERS")
	peer.Need(t, "xmlsec1")
	var cases []realCase
	Must(dir, json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, "manifest.json"))), &cases))
	verified := 0
	for _, c := range cases {
		if c.Syntax != "xades" {
			continue
		}
		t.Run(c.ID, func(t *testing.T) {
			text, outside, scratch := string(Must(os.ReadFile(filepath.Join(dir, c.Container)))), x.Files{}, t.TempDir()
			for _, path := range c.Data {
				outside[filepath.Base(path)] = string(Must(os.ReadFile(filepath.Join(dir, path))))
				Write(t, scratch, filepath.Base(path), outside[filepath.Base(path)])
			}
			report := want(t, text, outside, c.Expect, "")
			if len(report.Embedded) != c.Embedded || len(report.Uncovered) > 0 {
				t.Errorf("%d records; uncovered: %q", len(report.Embedded), report.Uncovered)
			}
			if !c.Expect.Good() {
				return
			}
			after := textOf(renewed(Must(open(text, outside)), 2030))
			for _, report := range []*verify.Report{report, want(t, after, outside, c.Expect, "")} {
				if !report.ExistedAt.Truncate(time.Second).Equal(c.ExistedAt) || after == text {
					t.Error("it is dated", report.ExistedAt, "or was not renewed")
				}
			}
			if xmlsecAccepts(t, scratch, text) {
				if verified++; !xmlsecAccepts(t, scratch, after) {
					t.Error("the renewal broke the signature")
				}
			}
		})
	}
	if t.Log(verified, "signatures verify in xmlsec1"); verified == 0 {
		t.Fail()
	}
}

func xmlsecAccepts(t *testing.T, dir, text string) bool {
	process := exec.Command("xmlsec1", "--verify", "--insecure", "--id-attr:Id", "SignedProperties", Write(t, dir, "signed.xml", text))
	process.Dir = dir
	return process.Run() == nil
}
