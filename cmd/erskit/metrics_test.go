package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func TestMetricsOfGoodAndFailedRuns(t *testing.T) {
	t.Parallel()
	needUnix(t)
	dir := filepath.Join(t.TempDir(), "a\"b\\c\n")
	record := Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "text").Bytes())
	data := Write(t, dir, "a", "text")
	Write(t, dir, "bare", "no record")
	file := filepath.Join(t.TempDir(), "erskit.prom")
	want := func(code int, args []string, lines ...string) {
		t.Helper()
		exits(t, code, append(args, "--metrics", file)...)
		text := contentOf(file)
		for _, line := range lines {
			if !regexp.MustCompile(`(?m)^erskit_` + line + `$`).MatchString(text) {
				t.Errorf("%s: no %s in\n%s", args[0], line, text)
			}
		}
		peer.CheckMetrics(t, []byte(text))
	}
	verify := []string{"verify", dir, "--integrity-only"}
	want(0, verify, `exit_code.* 0`, `files.*"unprotected"} 1`, `outcomes.*"intact"} 1`, `renew_by_timestamp_seconds.* \d{10}`)
	for _, args := range [][]string{verify, {"inventory", dir}, {"renew", dir, "--dry-run"}, {"migrate", dir, t.TempDir(), "--to", "xml", "--dry-run"}} {
		want(3, append(args, "--require-records"), `exit_code.* 3`, `files.*"record"} 1`)
	}
	want(2, []string{"verify", dir + "unmounted", "--integrity-only"}, `exit_code.* 2`)

	for _, taken := range []string{record, data, Write(t, t.TempDir(), "letter", "text")} {
		before := contentOf(taken)
		exits(t, 4, append(verify, "--force", "--metrics", taken)...)
		if contentOf(taken) != before {
			t.Errorf("%s was replaced", taken)
		}
	}
	Must(t, os.Remove(record))
	want(1, verify, `exit_code.* 1`, `inventory_files.*"lost"} 1`)

	Write(t, filepath.Dir(file), "erskit.prom.ers", Create(ers.ASN1, At(2010), contentOf(file)).Bytes())
	exits(t, 4, append(verify, "--metrics", file)...)
}

// The clock of promtool starts at zero. "bad" fails on one day, and "good" never runs again.
const alertCases = `
rule_files: [rules.yml]
evaluation_interval: 1d
tests:
  - interval: 1d
    input_series:
      - {series: 'erskit_renew_by_timestamp_seconds{directory="good"}', values: 5356800x5}
      - {series: 'erskit_last_run_timestamp_seconds{directory="good"}', values: 0x5}
      - {series: 'erskit_exit_code{directory="good"}', values: 0x5}
      - {series: 'erskit_exit_code{directory="bad"}', values: 0 1 0 0 0}
    alert_rule_test:
      - {eval_time: 1d, alertname: EvidenceRunsOut}
      - {eval_time: 3d, alertname: EvidenceRunsOut, exp_alerts: [{exp_labels: {directory: good}}]}
      - {eval_time: 0d, alertname: ArchiveCheckFailedOrStopped}
      - {eval_time: 1d, alertname: ArchiveCheckFailedOrStopped, exp_alerts: [{exp_labels: {directory: bad}}]}
      - {eval_time: 3d, alertname: ArchiveCheckFailedOrStopped, exp_alerts: [{exp_labels: {directory: good}}]}
      - {eval_time: 9d, alertname: ArchiveCheckFailedOrStopped, exp_alerts: [{exp_labels: {}}]}
`

func TestTheManualsAlertRulesFire(t *testing.T) {
	t.Parallel()
	_, rules, _ := strings.Cut(contentOf("../../docs/inventory.md"), "```yaml\n")
	rules, _, _ = strings.Cut(rules, "```")
	dir := t.TempDir()
	Write(t, dir, "rules.yml", rules)
	Write(t, dir, "cases.yml", alertCases)
	peer.Run(t, dir, "promtool", "check", "rules", "rules.yml")
	peer.Run(t, dir, "promtool", "test", "rules", "cases.yml")
}

func TestMetricsReplaceNothingThatTheSameRunWrote(t *testing.T) {
	t.Parallel()
	needUnix(t)
	dir := t.TempDir()
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "text").Bytes())
	Write(t, dir, "a", "text")
	verify := []string{"verify", dir, "--integrity-only"}
	for flag, args := range map[string][]string{
		"--output": {"create", dir, "--group", "--tsa", "dev"}, "--html": verify, "--csv": verify,
	} {
		place := t.TempDir()
		file := filepath.Join(place, "out.bin")
		exits(t, 2, append(args, flag, file, "--metrics", file)...)
		if left := Snapshot(t, place); len(left) > 0 {
			t.Errorf("%s: a refused run wrote %v", flag, left)
		}

		link := filepath.Join(t.TempDir(), "link")
		Must(link, os.Symlink(place, link))
		exits(t, 4, append(args, flag, file, "--metrics", filepath.Join(link, "out.bin"))...)
		if written := contentOf(file); written == "" || strings.HasPrefix(written, metricsHeader) {
			t.Errorf("%s: the file holds %.40q", flag, written)
		}
	}
}
