package main

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/erskit/erskit/internal/work/progress"
)

const progressInterval = 100 * time.Millisecond

// progressBar draws the current phase of a meter on stderr. It is only
// decoration, so its errors are dropped.
type progressBar struct {
	meter          progress.Meter
	sharesTerminal bool // with the results

	phase *progress.Phase
	total int
	drawn *progressbar.ProgressBar
}

func (p *progressBar) clear() {
	if p != nil && p.drawn != nil {
		_ = p.drawn.Clear()
	}
}

func (p *progressBar) draw() {
	phase := p.meter.Current()
	if phase == nil {
		return
	}
	done, total := phase.Position()
	if done >= total { // a spinner shows that work on the last items goes on
		total = progress.Unknown
	}
	if phase != p.phase || total != p.total {
		p.clear()
		p.phase = phase
		p.total = total
		p.drawn = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(phase.Name),
			progressbar.OptionShowCount(), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = p.drawn.Set(done)
}

// showProgress draws a bar for every phase of the work that is done under the
// command's context, if stderr is a terminal.
func (c *console) showProgress(ctx *cli.Context, activity string) (stop func()) {
	ctx.Context, stop = c.drawProgress(ctx.Context)
	progress.Begin(ctx.Context, activity, progress.Unknown) // for the moments between phases
	return stop
}

func (c *console) drawProgress(ctx context.Context) (_ context.Context, stop func()) {
	paceCollections()
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return ctx, func() {}
	}
	bar := &progressBar{sharesTerminal: term.IsTerminal(int(os.Stdout.Fd()))}
	ticker := time.NewTicker(progressInterval)
	ended := make(chan struct{})
	c.bar = bar
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for {
			select {
			case <-ended:
				return
			case <-ticker.C:
				c.mu.Lock()
				bar.draw()
				c.mu.Unlock()
			}
		}
	})
	return progress.With(ctx, &bar.meter), sync.OnceFunc(func() {
		close(ended)
		drawing.Wait()
		c.flush()
		c.bar = nil
	})
}

// startProgress shows a bar for one phase that the caller steps, if stderr is a terminal.
func (c *console) startProgress(what string, total int) (_ *progress.Phase, stop func()) {
	ctx, stop := c.drawProgress(context.Background())
	return progress.Begin(ctx, what, total), stop
}
