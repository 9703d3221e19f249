package conformance

import (
	"context"
	"errors"
	"sync"
	"time"
)

// resident keeps the adapter running: one process for each call that is under
// way at once, and a new one after a crash or a timeout.
type resident struct {
	oneShot
	// startUp is added to the limit of a new process's first request. Without it,
	// an adapter that starts more slowly than it works would never get going again.
	startUp time.Duration

	mutex sync.Mutex
	idle  []*server
}

// leastForFirstStart holds while it is not yet known how long a start takes.
const leastForFirstStart = 10 * time.Second

var errNoServe = errors.New("is not resident: called with the verb serve, it ends without an answer; have it answer requests on standard input, or let it start anew for each vector")

// declaration falls back on a plain call, for an adapter whose loop knows only verify.
func (r *resident) declaration(ctx context.Context) (string, error) {
	began := time.Now()
	s, err := startServer(r.oneShot)
	if err != nil {
		return "", err
	}
	a := r.ask(ctx, s, askUnsupported, max(r.limit, leastForFirstStart))
	if a.actual != timedOut {
		r.startUp = (2 * time.Since(began)).Truncate(100 * time.Millisecond)
	}
	switch {
	case a.actual == accepted:
		return a.detail, nil
	case a.actual == crashed && s.declined():
		return "", errNoServe
	}
	return r.oneShot.declaration(ctx)
}

func (r *resident) call(ctx context.Context, q request) answer {
	if s := r.take(); s != nil {
		return r.ask(ctx, s, q, r.limit)
	}
	s, err := startServer(r.oneShot)
	if err != nil {
		return crash(err, "")
	}
	return r.ask(ctx, s, q, r.limit+r.startUp)
}

func (r *resident) ask(ctx context.Context, s *server, q request, limit time.Duration) answer {
	a := within(ctx, limit, func(ctx context.Context) answer { return s.exchange(ctx, q) })
	if a.actual == crashed || a.actual == timedOut { // its state is anyone's guess
		s.kill()
		return a
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.idle = append(r.idle, s)
	return a
}

// take returns a process that waits for a request, or nil.
func (r *resident) take() *server {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.idle) > 0 {
		s := r.idle[0]
		r.idle = r.idle[1:]
		if s.running() {
			return s
		}
	}
	return nil
}

func (r *resident) close() {
	var all sync.WaitGroup
	for _, s := range r.idle {
		all.Go(s.dismiss)
	}
	all.Wait()
}
