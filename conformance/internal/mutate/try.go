package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/erskit/erskit/conformance"
)

// effect is what the loss of a check does to a vector. From crashes on, it is decisive.
type effect int

const (
	survives effect = iota
	changesFindings
	changesVerdict
	crashes
	refusesGood
	acceptsBad
)

var effectNames = [...]string{"survives", "other findings", "other refusal", "crash", "false rejection", "false acceptance"}

func effectOf(r conformance.Result) effect {
	switch {
	case r.Outcome == conformance.Pass:
		return survives
	case r.Kind == conformance.Crash || r.Kind == conformance.Timeout:
		return crashes
	case r.Actual == r.Expected:
		return changesFindings
	case r.Actual == "valid":
		return acceptsBad
	case r.Expected == "valid":
		return refusesGood
	}
	return changesVerdict
}

// outcome is an effect, with a vector that shows it.
type outcome struct {
	effect effect
	detail string // the ID of the vector that failed, or the error of a crash
}

// program is the path of an erskit whose checks have switches.
type program string

// run stops at the first decisive vector. It runs one at a time, so that a trace keeps their order.
func (p program) run(mutant int, trace *bytes.Buffer, ids ...string) (gravest outcome) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	defer cancel()
	args := []string{"conformance", "run", "--json"}
	for _, id := range ids {
		args = append(args, "--id", id)
	}
	command := exec.CommandContext(ctx, string(p), args...)
	command.Env = append(os.Environ(), fmt.Sprint(mutantVariable, "=", mutant), "GOMAXPROCS=1", "TMPDIR="+filepath.Dir(string(p)))
	if trace != nil {
		command.Stderr = trace
	}
	out, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return outcome{crashes, err.Error()}
	}
	for decoder := json.NewDecoder(out); gravest.effect < crashes; {
		var r conformance.Result
		if decoder.Decode(&r) != nil {
			break
		}
		if e := effectOf(r); e > gravest.effect {
			gravest = outcome{e, r.ID}
		}
	}
	if gravest.effect >= crashes {
		cancel()
	}
	if err := command.Wait(); err != nil && gravest.effect == survives {
		return outcome{crashes, err.Error()}
	}
	return gravest
}

// trace runs all vectors with every check in place. It returns, for each check,
// the vectors on which its switch would have made a difference. No other can miss it.
func (p program) trace() (map[int][]string, error) {
	var log bytes.Buffer
	if o := p.run(0, &log); o.effect != survives {
		return nil, fmt.Errorf("with every check in place, a vector fails: %s", o.detail)
	}
	return readTrace(log.String()), nil
}

func readTrace(log string) map[int][]string {
	reaching := map[int][]string{}
	id := ""
	for line := range strings.Lines(log) {
		switch word, rest, _ := strings.Cut(strings.TrimSpace(line), " "); word {
		case "vector":
			id = rest
		case "reached":
			number, _ := strconv.Atoi(rest) // the switch wrote it
			if ids := reaching[number]; len(ids) == 0 || ids[len(ids)-1] != id {
				reaching[number] = append(ids, id)
			}
		}
	}
	return reaching
}

// idsAtOnce keeps a command line short.
const idsAtOnce = 100

// try runs the vectors without the check of that number.
func (p program) try(number int, ids []string) (gravest outcome) {
	for some := range slices.Chunk(ids, idsAtOnce) {
		if o := p.run(number, nil, some...); o.effect > gravest.effect {
			gravest = o
		}
		if gravest.effect >= crashes {
			break
		}
	}
	return gravest
}
