package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// realCase is the arguments of verify for a file of others' making, and its verdict on integrity.
type realCase struct {
	id, expect string
	args       []string
}

func realCases(t *testing.T) (cases []realCase) {
	add := func(c peer.Case, files ...string) {
		args := slices.DeleteFunc(append(files, c.Data...), func(path string) bool { return path == "" })
		for _, digests := range c.Digests {
			args = append(args, "--digest", digests)
		}
		cases = append(cases, realCase{c.ID, c.Expect, args})
	}
	for _, c := range peer.Corpus(t, func(peer.Case) bool { return true }) {
		add(c, c.Record)
	}
	for _, c := range peer.Containers(t) {
		add(c.Case, c.Record, c.Container)
	}
	dir := peer.Dir(t, "ERSKIT_STAMPS")
	var stamps []struct {
		peer.Case
		File string
	}
	Must(t, json.Unmarshal([]byte(contentOf(filepath.Join(dir, "manifest.json"))), &stamps))
	for _, c := range stamps {
		for i, path := range c.Data {
			c.Data[i] = filepath.Join(dir, path)
		}
		add(c.Case, filepath.Join(dir, c.File))
	}
	return cases
}

func TestXMLReportsOnRealFiles(t *testing.T) {
	peer.TRESOR(t)
	dir := t.TempDir()
	var paths []string
	t.Run("each", func(t *testing.T) {
		for i, c := range realCases(t) {
			out := filepath.Join(dir, fmt.Sprint(i, "-", filepath.Base(c.id)))
			paths = append(paths, out)
			t.Run(c.id, func(t *testing.T) {
				t.Parallel()
				exit := map[string]int{"intact": 0, "invalid": 1, "unreadable": 2, "indeterminate": 3}[c.expect]
				exits(t, exit, append([]string{"verify", "--integrity-only", "--xml-report", out}, c.args...)...)
				checkIntegrityReport(t, c.expect, xmlReportAt(t, out).Entries)
			})
		}
	})
	if len(paths) > 0 {
		peer.ValidateXMLReports(t, paths...)
		t.Logf("%d reports", len(paths))
	}
}

func checkIntegrityReport(t *testing.T, expect string, entries []peer.XMLEntry) {
	hasError := false
	for _, e := range entries {
		result := e.Result.String()
		hasError = hasError || strings.HasPrefix(result, "RequesterError ")
		if result == "Success" || (result == "InsufficientInformation") != (expect == "intact") {
			t.Errorf("%s, though it is %s: %s", result, expect, e.Result.Message)
		}
		if e.Record == nil {
			continue
		}
		for _, s := range e.Record.Stamps() {
			allHold := fmt.Sprint(e.Record.Format, s.Format, s.Token, s.Signature) == "valid valid valid valid"
			claimsTrust := s.Path.String() == "valid" || s.Hash.String() == "valid"
			if claimsTrust || expect == "intact" && !allHold {
				t.Errorf("%#v", s)
			}
		}
	}
	if len(entries) == 0 || hasError != (expect == "invalid" || expect == "unreadable") {
		t.Errorf("it is %s, but has the entries %+v", expect, entries)
	}
}
