package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// console is the command's output: results on stdout, all else on stderr.
type console struct {
	out    *bufio.Writer
	json   bool
	bar    *progressbar.ProgressBar
	cancel context.CancelFunc
	// graceful makes the first signal cancel the context, not end the process.
	graceful atomic.Bool
	ballast  []byte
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
	if c.bar != nil {
		_ = c.bar.Clear() // the bar is only decoration
		defer c.flush()
	}
	if _, err := c.out.WriteString(escaped(line) + "\n"); err != nil {
		c.cancel() // exit reports it
	}
}

func (c *console) flush() {
	if c.out.Flush() != nil {
		c.cancel()
	}
}

// note prints a line on stderr.
func (c *console) note(line string) {
	if c.flush(); c.bar != nil {
		_ = c.bar.Clear() // the bar is only decoration
	}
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

// startProgress shows a bar if stderr is a terminal. Only then is total called;
// it may return -1 for unknown.
func (c *console) startProgress(what string, total func() int) (stop func()) {
	// A long run makes much garbage on a tiny heap. This block is never touched,
	// so it takes no memory, and it spaces out the collections.
	c.ballast = make([]byte, 6<<20)
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func() {}
	}
	count := total()
	if count == 0 {
		return func() {}
	}
	c.bar = progressbar.NewOptions(count, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(what),
		progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionThrottle(progressInterval))
	return func() {
		if c.bar != nil {
			_ = c.bar.Finish() // the bar is only decoration
			c.bar = nil
		}
	}
}

const progressInterval = 100 * time.Millisecond

func (c *console) advance() {
	if c.bar != nil {
		_ = c.bar.Add(1) // the bar is only decoration
	}
}
