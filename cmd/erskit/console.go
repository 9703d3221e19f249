package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"unicode"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

// console is the command's output: results on stdout, all else on stderr.
type console struct {
	out     *bufio.Writer
	json    bool
	cancel  context.CancelFunc
	stdin   *files.Section // nil unless a copy was made
	metrics *metricsFile   // nil without --metrics
	// graceful makes the first signal cancel the context, not end the process.
	graceful atomic.Bool

	// mu guards out and bar, since a walk and the progress bar print from
	// goroutines of their own.
	mu  sync.Mutex
	bar *progressBar // nil unless one is shown
}

func newConsole(cancel context.CancelFunc) *console {
	return &console{out: bufio.NewWriterSize(os.Stdout, 64<<10), cancel: cancel}
}

// watchSignals makes Ctrl-C leave no partial file.
func (c *console) watchSignals() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for received := range signals {
			if c.graceful.Swap(false) {
				c.cancel()
				continue
			}
			atomicfile.Abandon()
			number, _ := received.(syscall.Signal)
			os.Exit(128 + int(number))
		}
	}()
	return func() { signal.Stop(signals) }
}

// harmless reports whether a terminal shows r as a character, and nothing else.
func harmless(r rune) bool {
	return !unicode.IsControl(r) && !unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// escaped keeps names from files and certificates from driving the terminal.
func escaped(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case harmless(r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\u%04x`, r)
		}
		text = text[size:]
	}
	return out.String()
}

// say prints a line of the result.
func (c *console) say(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, err := c.out.WriteString(escaped(line) + "\n"); err != nil {
		c.cancel() // exit reports it
	}
	if c.bar != nil && c.bar.sharesTerminal {
		c.makeRoom()
	}
}

func (c *console) flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.makeRoom()
}

// makeRoom takes the bar off the terminal, and writes out the results so far.
func (c *console) makeRoom() {
	c.bar.clear()
	if c.out.Flush() != nil {
		c.cancel()
	}
}

// note prints a line on stderr.
func (c *console) note(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.makeRoom()
	fmt.Fprintln(os.Stderr, escaped(line))
}

// summarise prints a closing line, where it cannot be taken for JSON.
func (c *console) summarise(line string) {
	if c.json {
		c.note(line)
	} else {
		c.say(line)
	}
}

// sayJSON prints value on one line. What escaped changes, JSON reads back.
func sayJSON[T any](c *console, value T) {
	text, err := json.Marshal(value)
	if err != nil {
		c.note("erskit: " + err.Error())
		c.cancel()
		return
	}
	c.say(string(text))
}
