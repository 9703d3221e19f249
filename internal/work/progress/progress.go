// Package progress lets long work say how far it is, to whoever put a Meter in
// its context. Without one, every call does nothing.
package progress

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// Meter holds the phases that are under way. The zero value is ready.
type Meter struct {
	// Watch, if set, is called with the current phase whenever that moves, one call at a time.
	Watch func(*Phase)

	mu     sync.Mutex
	phases []*Phase
}

type meterKey struct{}

// With returns a context whose work reports to m.
func With(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// Current returns the phase that began last and has not ended, or nil.
func (m *Meter) Current() *Phase {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.phases) == 0 {
		return nil
	}
	return m.phases[len(m.phases)-1]
}

// Unknown is the total of a phase whose length is not known.
const Unknown = -1

// Phase is a stretch of work. It is safe for concurrent use, and may be nil.
type Phase struct {
	Name        string
	meter       *Meter
	done, total atomic.Int64
}

// Begin starts a phase of total steps, which hides the earlier ones until it
// ends. It returns nil if nobody is watching.
func Begin(ctx context.Context, name string, total int) *Phase {
	m, watched := ctx.Value(meterKey{}).(*Meter)
	if !watched {
		return nil
	}
	p := &Phase{Name: name, meter: m}
	p.SetTotal(total)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.phases = append(m.phases, p)
	if m.Watch != nil {
		m.Watch(p)
	}
	return p
}

// SetTotal gives the number of steps, once that is known.
func (p *Phase) SetTotal(total int) {
	if p != nil {
		p.total.Store(int64(total))
	}
}

// Step counts one step as done.
func (p *Phase) Step() {
	if p == nil {
		return
	}
	p.done.Add(1)
	if m := p.meter; m.Watch != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		if len(m.phases) > 0 && m.phases[len(m.phases)-1] == p {
			m.Watch(p)
		}
	}
}

// Position returns the steps that are done, and the total.
func (p *Phase) Position() (done, total int) { return int(p.done.Load()), int(p.total.Load()) }

// End may be called more than once.
func (p *Phase) End() {
	if p == nil {
		return
	}
	p.meter.mu.Lock()
	defer p.meter.mu.Unlock()
	p.meter.phases = slices.DeleteFunc(p.meter.phases, func(other *Phase) bool { return other == p })
}
