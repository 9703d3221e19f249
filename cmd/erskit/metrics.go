package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

// metricsHeader tells the file of an earlier run, which alone may be replaced.
const metricsHeader = "# erskit metrics, version 1\n"

// metricsFile is that of --metrics, in Prometheus's text format.
type metricsFile struct {
	path, labels string
	// run is nil if the command failed before its walk.
	run *bulk
}

// prepareMetrics comes before all else, so that any failure leaves its exit code in the file.
func (c *console) prepareMetrics(ctx *cli.Context) error {
	if !ctx.IsSet("metrics") {
		return nil
	}
	path, err := needFlag(ctx, "metrics")
	if err != nil {
		return err
	}
	if path == stdio {
		return usageError(ctx, "--metrics needs a file")
	}
	if err := refuseSameFile(ctx, "metrics", "output", "html", "csv"); err != nil {
		return err
	}
	if err := checkMetricsPath(ctx, path); err != nil {
		return &atomicfile.WriteError{Path: path, Err: err}
	}
	directory, _ := filepath.Abs(ctx.Args().First()) // if that fails, so does the run
	labels := label("command", ctx.Command.Name) + "," + label("directory", directory)
	if ctx.IsSet("shard") {
		labels += "," + label("shard", ctx.String("shard"))
	}
	c.metrics = &metricsFile{path: path, labels: labels}
	return nil
}

func checkMetricsPath(ctx *cli.Context, path string) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return err
	}
	for _, tree := range slices.Concat(ctx.Args().Slice(), []string{ctx.String("data-root"), ctx.String("output")}) {
		if inside, _ := files.Disk.Within(tree, filepath.Dir(path)); tree != "" && inside != "" {
			return fmt.Errorf("metrics would become part of the archive %s; choose a place outside it", tree)
		}
	}
	if _, isRecordName := layout.Stem(path); isRecordName {
		return errors.New("it is named like a record; choose another name")
	}
	if found, err := findEarlierMetrics(path); !found {
		return err
	}
	return (&guard.Guard{}).CheckUncovered(ctx.Context, path, ers.File(path))
}

// findEarlierMetrics fails if any other file is at path.
func findEarlierMetrics(path string) (found bool, err error) {
	info, err := os.Lstat(path)
	if err != nil {
		return false, nil
	}
	if !info.Mode().IsRegular() || !holdsMetrics(path) {
		return false, errors.New("it exists, and is not the metrics of an earlier run; choose another name")
	}
	return true, nil
}

func holdsMetrics(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	start := make([]byte, len(metricsHeader))
	_, err = io.ReadFull(f, start)
	return err == nil && string(start) == metricsHeader
}

var labelEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func label(name, value string) string {
	return name + `="` + labelEscapes.Replace(escaped(value)) + `"`
}

// noteRenewBy keeps the earliest of the dates.
func (b *bulk) noteRenewBy(date time.Time) {
	if !date.IsZero() && (b.renewBy.IsZero() || date.Before(b.renewBy)) {
		b.renewBy = date
	}
}

// sample is a value of a gauge, with the label that tells it from the others.
type sample struct {
	label string
	value int64
}

func counted[K ~string](name string, key K, count int) sample {
	return sample{"," + label(name, string(key)), int64(count)}
}

func (m *metricsFile) gauge(name, help string, samples ...sample) string {
	text := fmt.Sprintf("# HELP erskit_%s %s\n# TYPE erskit_%[1]s gauge\n", name, help)
	for _, s := range samples {
		text += fmt.Sprintf("erskit_%s{%s%s} %d\n", name, m.labels, s.label, s.value)
	}
	return text
}

// write does nothing without --metrics.
func (m *metricsFile) write(code int) error {
	if m == nil {
		return nil
	}
	if _, err := findEarlierMetrics(m.path); err != nil { // the run itself may have written there
		return &atomicfile.WriteError{Path: m.path, Err: err}
	}
	text := metricsHeader +
		m.gauge("last_run_timestamp_seconds", "When the run ended.", sample{value: time.Now().Unix()}) +
		m.gauge("exit_code", "The exit code of the run.", sample{value: int64(code)})
	if m.run != nil {
		text += m.totals(m.run)
	}
	return atomicfile.Write(m.path, []byte(text), atomicfile.Replace)
}

func (m *metricsFile) totals(b *bulk) string {
	a := b.account
	text := m.gauge("files", "The files that the run met.",
		counted("kind", archive.KindRecord, a.Records), counted("kind", archive.KindData, a.Data),
		counted("kind", archive.KindContainer, a.Containers), counted("kind", archive.KindUnprotected, a.Unprotected),
		counted("kind", archive.KindExcluded, a.Excluded), counted("kind", archive.KindNotFollowed, a.NotFollowed))
	var outcomes []sample
	for outcome, count := range b.outcomes {
		outcomes = append(outcomes, counted("outcome", outcome, count))
	}
	slices.SortFunc(outcomes, func(a, b sample) int { return strings.Compare(a.label, b.label) })
	text += m.gauge("outcomes", "The results of the run.", outcomes...)
	if !b.renewBy.IsZero() {
		text += m.gauge("renew_by_timestamp_seconds", "The earliest renewBy among the results.", sample{value: b.renewBy.Unix()})
	}
	if found := b.inventory; found != nil {
		text += m.gauge("inventory_files", "How the directory compares with its inventory.",
			counted("state", "listed", found.Holders), counted("state", "lost", found.Lost.Count),
			counted("state", "changed", found.Changed.Count), counted("state", "moved", found.Moved.Count))
	}
	return text
}
