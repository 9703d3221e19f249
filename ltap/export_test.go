package ltap

import (
	"bytes"
	"io"
	"testing"
)

// spoolingAll returns a splitter that sends even the shortest data through the disk.
func spoolingAll(t testing.TB, message []byte) *splitter {
	to := spoolIn("")
	t.Cleanup(to.clear)
	s := newSplitter(bytes.NewReader(message), to, io.Discard)
	s.inline = 0
	return s
}

func StreamRequest(t testing.TB, message []byte) (*Request, error) {
	return spoolingAll(t, message).request()
}

func StreamResponse(t testing.TB, message []byte) (*Response, error) {
	return spoolingAll(t, message).response()
}

// Occupy takes up memory and disk as another exchange would.
func (s *Server) Occupy(memory, disk int64) (release func()) {
	other := s.newHoldings()
	_, _ = other.memory.take(memory), other.disk.take(disk) // it counts even if it is refused
	return other.release
}

// Idle reports whether no exchange takes up anything.
func (s *Server) Idle() bool { return s.held.Load() == 0 && s.spooled.Load() == 0 }
