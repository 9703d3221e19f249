package ltap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/big"
	"sync"
	"sync/atomic"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// ServerOptions configures a Server. Only TSA is needed.
type ServerOptions struct {
	TSA  ers.Stamper
	Hash ers.Hash // of new records; SHA-256 if empty
	// Batch is how long an object waits for others to share its time-stamp; a
	// second if zero.
	Batch time.Duration
	// Verifier judges for VERIFY, and checks each record that is written;
	// verify.Integrity() if nil.
	Verifier *verify.Verifier
	// RenewWithin is how long before its RenewBy a record is renewed at the
	// latest; 90 days if zero.
	RenewWithin time.Duration
	// RenewEvery is the time between two looks at all records; a day if zero.
	RenewEvery time.Duration
	// MaxRequestBytes bounds a request after gzip; 64 MiB if zero, and 1 GiB at most.
	MaxRequestBytes int64
	// PageSize bounds the references in a LISTIDS response; 250 if zero, and
	// otherwise from 2 to 1000.
	PageSize int
	Log      *slog.Logger // nothing is logged if nil
}

func (o *ServerOptions) fill() error {
	const day = 24 * time.Hour
	o.Hash = cmp.Or(o.Hash, ers.SHA256)
	o.Verifier = cmp.Or(o.Verifier, verify.Integrity())
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	o.Batch = cmp.Or(o.Batch, time.Second)
	o.RenewWithin = cmp.Or(o.RenewWithin, 90*day)
	o.RenewEvery = cmp.Or(o.RenewEvery, day)
	o.MaxRequestBytes = cmp.Or(o.MaxRequestBytes, limits.LTAPRequestBytes)
	o.PageSize = cmp.Or(o.PageSize, limits.LTAPPage)
	switch {
	case o.TSA == nil:
		return errors.New("a server needs a time-stamping authority")
	case !o.Hash.Known():
		return fmt.Errorf("unknown hash algorithm %q", string(o.Hash))
	case min(o.Batch, o.RenewWithin, o.RenewEvery) < 0:
		return errors.New("a period cannot be negative")
	case o.MaxRequestBytes < 0 || o.MaxRequestBytes > limits.LTAPObjectBytes:
		return fmt.Errorf("the size of a request must be from 1 to %d bytes", limits.LTAPObjectBytes)
	case o.PageSize < 2 || o.PageSize > limits.LTAPElements:
		return fmt.Errorf("the size of a page must be from 2 to %d", limits.LTAPElements)
	}
	return nil
}

// Server is a long-term archive, and the http.Handler that serves it.
//
// A client is known by the public key of its verified TLS certificate, and
// reaches only its own objects. Requests without one are accepted only from
// loopback, and share one owner. Time limits are the http.Server's to set.
type Server struct {
	options ServerOptions
	store   *store.Store
	serial  atomic.Int64
	held    atomic.Int64 // bytes of requests and exports in memory
	spooled atomic.Int64 // bytes on the disk that requests have reserved

	arrived   chan struct{}
	nextBatch atomic.Int64 // in Unix nanoseconds

	stop       context.CancelFunc
	background sync.WaitGroup
}

// ErrNotStore reports a directory that holds records, but is not a store. Import
// copies them into one.
var ErrNotStore = store.ErrPlainArchive

// Open opens the store in dir, creating it if need be, and starts to
// time-stamp and renew in the background. Only one process can have it open.
func Open(dir string, options ServerOptions) (*Server, error) {
	if err := options.fill(); err != nil {
		return nil, err
	}
	opened, err := store.Open(dir, options.Log)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{options: options, store: opened, arrived: make(chan struct{}, 1), stop: stop}
	s.announce()
	s.background.Go(func() { s.stampBatches(ctx) })
	s.background.Go(func() { s.keepRenewing(ctx) })
	return s, nil
}

// Close stops the background work and releases the store; shut the http.Server
// down first. Objects that still wait are time-stamped after the next Open.
func (s *Server) Close() error {
	s.stop()
	s.background.Wait()
	return s.store.Close()
}

// nextSerial follows the clock. That keeps serials unique across runs with no
// write for each, and does not count other clients' requests.
func (s *Server) nextSerial(now time.Time) *big.Int {
	for {
		last := s.serial.Load()
		if next := max(last+1, now.UnixNano()); s.serial.CompareAndSwap(last, next) {
			return big.NewInt(next)
		}
	}
}

// sleep returns ctx.Err() if that ends first.
func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
