package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

// command draws a command line. Each kind comes once before any comes again.
func (w *world) command() string {
	tsa := " --tsa " + w.pick(w.good, w.good, w.pick(w.others...))
	record := w.file(`\.ers(\.xml)?$`)
	signed := w.file(`\.p7m$`)
	container := w.file(`\.(p7m|xaip|asice)$`)
	victim := w.file(".")
	tree := w.pick("S", "S", "D")
	lines := []string{
		"create " + tree + tsa + w.pick("", " --skip-existing", " --to xml", " --to both --skip-existing"),
		"create " + w.file("plain$|doc.pdf$") + " -o " + victim + tsa,
		"renew " + tree + tsa + w.pick("", " --due 200y", " --containers"),
		"renew " + tree + tsa + " --hash sha512" + w.pick("", " --containers"),
		"renew " + w.pick(record, container) + tsa + w.pick("", " --hash sha512"),
		"renew " + w.file(`(doc.pdf|deed)\.ers(\.xml)?$`) + tsa + " --hash sha512",
		"renew " + record + " -o " + victim + tsa,
		"convert " + record + " -o " + w.pick(victim, "S/converted.ers") + w.pick("", tsa),
		"convert " + container + " -o " + w.pick(victim, w.file(`\.(xaip|asice)$`)) + w.pick("", " --replace") + w.pick("", tsa),
		"migrate S D --to xml --copy-data" + w.pick("", tsa),
		"pack " + record + " -o " + w.pick("S/new.asice", w.file(`\.asice$`)),
		"extract " + container + " -o " + w.pick("S/extracted", "S/sub"),
		"ltap import " + tree + " --dir store --json",
		"cms protect " + signed + tsa,
		"cms strip " + signed + " -o " + victim,
		"unwrap " + record + " -o " + victim + w.pick("", " --chains 1"),
		"c14n S/note.xml -o " + victim,
	}
	if len(w.deck) == 0 {
		w.deck = w.random.Perm(len(lines))
	}
	line := lines[w.deck[0]]
	w.deck = w.deck[1:]
	if strings.HasPrefix(line, "ltap") {
		return line
	}
	return line + w.pick("", " --force")
}

// launched is a command that has been started.
type launched struct {
	line           string
	process        *os.Process
	wait           func()
	code           exitCode // once wait has returned
	stdout, stderr bytes.Buffer
}

const (
	clockVariable = "ERSKIT_MODEL_CLOCK"
	lineVariable  = "ERSKIT_MODEL_LINE"
)

func (w *world) launch(line string) *launched {
	process := obeyingModes(w.t, Must(os.Executable()), "-test.run=^TestCommandOfTheModel$")
	if w.mutants != "" {
		process = obeyingModes(w.t, w.mutants, strings.Fields(line)...)
	}
	// The clock stands still during a command, so it is set to when that will have ended.
	clock := w.now().Add(time.Minute).Format(time.RFC3339)
	l := &launched{line: line}
	process.Env = append(os.Environ(), clockVariable+"="+clock, lineVariable+"="+line, mutantVariable+"="+w.mutant)
	process.Dir = w.dir
	process.Stdout = &l.stdout
	process.Stderr = &l.stderr
	Must(w.t, process.Start())
	l.process = process.Process
	l.wait = func() {
		_ = process.Wait() // a command may fail
		if strings.Contains(l.stdout.String()+l.stderr.String(), "goroutine ") {
			w.t.Fatalf("erskit %s:\n%s%s", line, &l.stdout, &l.stderr)
		}
		l.code = exitCode(process.ProcessState.ExitCode())
	}
	return l
}

// TestCommandOfTheModel is the command, in a process whose clock the model has set.
func TestCommandOfTheModel(t *testing.T) {
	clock, err := time.Parse(time.RFC3339, os.Getenv(clockVariable))
	if err != nil {
		t.Skip("only the model runs this")
	}
	signal.Notify(make(chan os.Signal, 1), syscall.SIGTERM) // the runtime's own goroutines must start outside the bubble
	synctest.Test(t, func(*testing.T) {
		time.Sleep(time.Until(clock))
		os.Exit(run(strings.Fields("erskit " + os.Getenv(lineVariable))))
	})
}

// reported is what the model reads of a line of JSON.
type reported struct{ Record, Method, Path, Reference, Error string }

func (l *launched) results() (results []reported) {
	for line := range bytes.Lines(l.stdout.Bytes()) {
		var result reported
		if json.Unmarshal(line, &result) == nil && result.Error == "" {
			results = append(results, result)
		}
	}
	return results
}

// finished runs the next command of the deck that has the verb, to its end.
func (w *world) finished(verb string) *launched {
	line := w.command()
	for !strings.HasPrefix(line, verb) {
		line = w.command()
	}
	l := w.launch(line)
	l.wait()
	return l
}
