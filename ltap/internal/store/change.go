package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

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
			if file.IsDir() { // records that were superseded, and flushed then
				continue
			}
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
	if err := s.enter(entries); err != nil {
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
		moved = append(moved, e)
		dirs = append(dirs, shard)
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
