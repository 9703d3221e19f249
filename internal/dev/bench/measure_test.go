package bench

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// build returns the path of a fresh binary, with a test authority of its own.
func build(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "erskit")
	peer.Run(b, "", "go", "build", "-o", binary, "github.com/erskit/erskit/cmd/erskit")
	b.Setenv("XDG_CONFIG_HOME", b.TempDir())
	peer.Run(b, "", binary, "tsa", "cert")
	return binary
}

// cost is what one run of a program took.
type cost struct {
	seconds, mebibytes float64
	output             []byte
}

// job is a program to measure.
type job struct {
	args           []string
	exit           int
	measuresMemory bool
	before         func() // not measured
}

func command(args ...string) job { return job{args: args, measuresMemory: true} }

func (j job) exiting(code int) job {
	j.exit = code
	return j
}

func (j job) after(before func()) job {
	j.before = before
	return j
}

// bare leaves out the measuring of memory, which takes some milliseconds.
func (j job) bare() job {
	j.measuresMemory = false
	return j
}

// once uses GNU time for memory, since a child of this process would inherit its peak.
func (j job) once(b *testing.B) cost {
	peer.Need(b, "/usr/bin/time")
	if j.before != nil {
		j.before()
	}
	peak := filepath.Join(b.TempDir(), "peak")
	var stdout, stderr bytes.Buffer
	process := exec.Command("/usr/bin/time", append([]string{"-q", "-f", "%M", "-o", peak}, j.args...)...)
	if !j.measuresMemory {
		process = exec.Command(j.args[0], j.args[1:]...)
	}
	process.Stdout, process.Stderr = &stdout, &stderr
	start := time.Now()
	err := process.Run()
	elapsed := time.Since(start)
	if process.ProcessState.ExitCode() != j.exit {
		b.Fatalf("%.200s: %v\n%.500s%.500s", strings.Join(j.args, " "), err, &stdout, &stderr)
	}
	if !j.measuresMemory {
		return cost{seconds: elapsed.Seconds(), output: stdout.Bytes()}
	}
	kibibytes := Must(strconv.ParseFloat(strings.TrimSpace(string(Must(os.ReadFile(peak)))), 64))
	return cost{elapsed.Seconds(), kibibytes / 1024, stdout.Bytes()}
}

// measure runs the jobs in turn, for several rounds, and returns each one's
// median time with its highest memory.
func measure(b *testing.B, rounds int, jobs ...job) []cost {
	runs := make([][]cost, len(jobs))
	for range rounds {
		for i, j := range jobs {
			runs[i] = append(runs[i], j.once(b))
		}
	}
	var medians []cost
	for _, costs := range runs {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
		median := costs[len(costs)/2]
		for _, c := range costs {
			median.mebibytes = max(median.mebibytes, c.mebibytes)
		}
		medians = append(medians, median)
	}
	b.ReportMetric(0, "ns/op")
	return medians
}

// files writes count files of 1 KiB, a thousand to a directory, and returns their paths.
func files(b *testing.B, dir string, count int) (paths []string) {
	for i := range count {
		paths = append(paths, Write(b, dir, fmt.Sprintf("%03d/%06d.dat", i/1000, i), fmt.Sprintf("%01024d", i)))
	}
	return paths
}

// settle flushes what earlier work left for the disk, so that no job pays for it.
func settle(b *testing.B) { peer.Run(b, "", "sync") }

// fresh returns a step that empties path.
func fresh(b *testing.B, path string) func() {
	return func() {
		Must(path, os.RemoveAll(path))
		settle(b)
	}
}

// large writes a file of head, the mebibytes of filler, and tail.
func large(b *testing.B, head, filler string, mebibytes int, tail string) string {
	f := Must(os.Create(filepath.Join(b.TempDir(), "large")))
	Must(f.WriteString(head))
	block := strings.Repeat(filler, (1<<20)/len(filler))
	for range mebibytes {
		Must(f.WriteString(block))
	}
	Must(f.WriteString(tail))
	Must(f, f.Close())
	settle(b)
	return f.Name()
}
