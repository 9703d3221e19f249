package store

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"go.etcd.io/bbolt"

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

// Add queues a new object, and gives it its reference and time. write puts the
// data at the path that it is given. If another object has come with the same
// first alias, Add returns that one instead. Nothing is durable before Commit.
func (s *Store) Add(object *Object, write func(data string) error) (entry *Entry, err error) {
	object.Reference = newReference()
	dir := filepath.Join(s.waiting, object.Reference)
	if err := os.Mkdir(dir, private); err != nil {
		return nil, err
	}
	defer func() {
		if entry == nil || entry.Reference != object.Reference {
			_ = os.RemoveAll(dir) // Open removes what is left
		}
	}()
	if err := write(filepath.Join(dir, dataFile)); err != nil {
		return nil, err
	}
	// One lock over time and queue makes objects commit in the order of their times.
	s.mu.Lock()
	defer s.mu.Unlock()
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
	description, err := json.MarshalIndent(object, "", "  ")
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, objectFile), append(description, '\n'), 0o666)
	}
	if err != nil {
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

// Drop forgets a waiting object.
func (s *Store) Drop(e *Entry) error {
	s.dequeue(e)
	return os.RemoveAll(filepath.Join(s.waiting, e.Reference))
}

// Commit archives waiting objects whose records have been written beside their
// data. The index decides: from its commit on, Open finishes the job.
func (s *Store) Commit(entries []*Entry) error {
	if len(entries) == 0 {
		return nil
	}
	var files []string
	dirs := []string{s.waiting}
	for _, e := range entries {
		dir := filepath.Join(s.waiting, e.Reference)
		held, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		for _, file := range held {
			path := filepath.Join(dir, file.Name())
			if !atomicfile.IsTemp(file.Name()) {
				files = append(files, path)
			} else if err := os.Remove(path); err != nil { // left by a batch that was killed
				return err
			}
		}
		dirs = append(dirs, dir)
	}
	if err := atomicfile.SyncAll(files, dirs); err != nil {
		return err
	}
	if err := s.index.Update(func(tx *bbolt.Tx) error { return put(tx, entries) }); err != nil {
		return err
	}
	return s.publish(entries)
}

// publish moves indexed objects into place. Those that fail stay in the queue.
func (s *Store) publish(entries []*Entry) (failure error) {
	var moved []*Entry
	dirs := []string{s.objects, s.waiting}
	for _, e := range entries {
		shard := filepath.Dir(s.dir(e.Reference))
		err := makeDirs(shard)
		if err == nil {
			err = os.Rename(filepath.Join(s.waiting, e.Reference), s.dir(e.Reference))
		}
		if err != nil {
			failure = err
			continue
		}
		moved, dirs = append(moved, e), append(dirs, shard)
	}
	// Even if this flush fails they are safe, at one place or the other.
	defer s.dequeue(moved...)
	return errors.Join(failure, atomicfile.SyncAll(nil, dirs))
}

// Delete removes an archived object. The rename decides: from there on, Open
// finishes the job.
func (s *Store) Delete(e *Entry) error {
	s.deleting.Lock()
	defer s.deleting.Unlock()
	dir := s.dir(e.Reference)
	err := os.Rename(dir, filepath.Join(s.deleted, e.Reference))
	if err == nil {
		err = atomicfile.SyncAll(nil, []string{s.deleted, filepath.Dir(dir)})
	} else if _, gone := os.Lstat(dir); errors.Is(gone, fs.ErrNotExist) {
		err = nil
	}
	if err != nil {
		return err
	}
	return s.finishDeletion(e.Reference)
}

func (s *Store) finishDeletion(reference string) error {
	if err := s.unindex(reference); err != nil {
		return err
	}
	return os.RemoveAll(filepath.Join(s.deleted, reference))
}

// Holds reports whether the object has not been deleted, which tells a lost
// file from one that a client removed meanwhile.
func (s *Store) Holds(e *Entry) bool {
	s.deleting.Lock()
	defer s.deleting.Unlock()
	entry, err := s.indexed(e.Reference)
	return entry != nil || err != nil
}
