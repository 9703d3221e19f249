//go:build unix

package conformance_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/erskit/erskit/conformance"
	"github.com/erskit/erskit/internal/dev/fixture"
)

// The child holds a pipe open, so reading it ends only when the child does.
func TestEndingAnAdapterEndsItsChildren(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	said := make(chan []byte)
	go func() {
		pipe := fixture.Must(os.Open(path))
		defer pipe.Close() //nolint:errcheck // only read
		cancel()
		said <- fixture.Must(io.ReadAll(pipe))
	}()
	adapter := shell(t, "(sleep 60; echo survived) >'"+path+"' &\nwait")
	if _, err := conformance.Run(ctx, conformance.Options{Filter: only(firstVector(t, mustReject)), Adapter: adapter}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if text := <-said; len(text) > 0 {
		t.Errorf("the child %s", text)
	}
}
