package store

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
)

// ErrFull reports that too many objects wait for a time-stamp.
var ErrFull = limits.Exceeded("objects that wait for a time-stamp", limits.LTAPWaiting)

// Full reports whether Add would fail with ErrFull.
func (s *Store) Full() bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return len(s.queue) >= limits.LTAPWaiting
}

// NewSpool returns a file for data on its way in, on the store's own disk.
func (s *Store) NewSpool() (*atomicfile.Spool, error) { return atomicfile.NewSpoolIn(s.waiting) }

// Add is Prepare and then Enqueue.
func (s *Store) Add(object *Object, write func(data string) error) (*Entry, error) {
	if err := s.Prepare(object, write); err != nil {
		return nil, err
	}
	return s.Enqueue(object)
}

// Prepare gives a new object its reference and its directory. write puts the
// data at the path that it is given. Close removes what is never enqueued.
func (s *Store) Prepare(object *Object, write func(data string) error) error {
	object.Reference = newReference()
	dir := filepath.Join(s.waiting, object.Reference)
	if err := os.Mkdir(dir, private); err != nil {
		return err
	}
	if err := write(filepath.Join(dir, dataFile)); err != nil {
		_ = os.RemoveAll(dir) // Open removes what is left
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.prepared[dir] = true
	return nil
}

// Enqueue queues a prepared object, and gives it its time. If another object has
// come with the same first alias, it returns that one instead. Nothing is
// durable before Commit.
func (s *Store) Enqueue(object *Object) (entry *Entry, err error) {
	dir := filepath.Join(s.waiting, object.Reference)
	defer func() {
		if entry == nil || entry.Reference != object.Reference {
			_ = os.RemoveAll(dir) // Open removes what is left
		}
	}()
	// One lock over time and queue makes objects commit in the order of their times.
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.prepared, dir)
	first := nameOf(object.Owner, object.Aliases[0])
	if same := s.byName[first]; len(same) > 0 {
		return same[0], nil
	}
	if same, _, err := s.indexedByName(first); err != nil || same != nil && same.Reference != object.Repeats {
		return same, err
	}
	if len(s.queue) >= limits.LTAPWaiting {
		return nil, ErrFull
	}
	if object.Received = time.Now().UTC(); !object.Received.After(s.latest) {
		object.Received = s.latest.Add(time.Nanosecond).UTC()
	}
	if err := os.WriteFile(filepath.Join(dir, objectFile), object.description(), 0o666); err != nil {
		return nil, err
	}
	entry = object.entry()
	s.enqueue(entry)
	return entry, nil
}

func (s *Store) observe(received time.Time) {
	if received.After(s.latest) {
		s.latest = received
	}
}

func byTime(a, b *Entry) int { return a.Received.Compare(b.Received) }

func (s *Store) enqueue(e *Entry) {
	s.observe(e.Received)
	s.queue[e.Reference] = e
	for _, alias := range e.Aliases {
		n := nameOf(e.Owner, alias)
		at, _ := slices.BinarySearchFunc(s.byName[n], e, byTime)
		s.byName[n] = slices.Insert(s.byName[n], at, e)
	}
}

func (s *Store) dequeue(entries ...*Entry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, e := range entries {
		delete(s.queue, e.Reference)
	}
	pruned := map[name]bool{}
	for _, e := range entries {
		for _, n := range e.names() {
			if pruned[n] {
				continue
			}
			pruned[n] = true
			s.byName[n] = slices.DeleteFunc(s.byName[n], func(other *Entry) bool { return s.queue[other.Reference] == nil })
			if len(s.byName[n]) == 0 {
				delete(s.byName, n)
			}
		}
	}
}

// Waiting returns the objects that are not committed, oldest first.
func (s *Store) Waiting() []*Entry {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return slices.SortedFunc(maps.Values(s.queue), byTime)
}

// Amend replaces the description of a waiting object.
func (s *Store) Amend(object *Object) error {
	return atomicfile.Write(filepath.Join(s.waiting, object.Reference, objectFile), object.description(), atomicfile.Replace)
}

// Drop forgets a waiting object.
func (s *Store) Drop(e *Entry) error {
	s.dequeue(e)
	return os.RemoveAll(filepath.Join(s.waiting, e.Reference))
}
