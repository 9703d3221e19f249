package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// lockTime lets a server that is shutting down release the store.
const lockTime = time.Second

func (s *Store) openIndex(path string) error {
	err := s.loadIndex(path)
	if err == nil {
		return nil
	}
	if s.index != nil {
		_ = s.index.Close() // the first failure says more
	}
	if errors.Is(err, bolterrors.ErrTimeout) {
		return &atomicfile.WriteError{Path: path, Err: errors.New("another process has the store open; stop that server first")}
	}
	return fmt.Errorf("%s: %w; if it is damaged, remove it and it will be rebuilt", path, err)
}

// loadIndex visits every page, since bbolt panics or faults on a damaged one.
func (s *Store) loadIndex(path string) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the index cannot be read: %v", cause)
		}
	}()
	if s.index, err = bbolt.Open(path, 0o600, &bbolt.Options{Timeout: lockTime}); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	err = s.index.View(func(tx *bbolt.Tx) error {
		if tx.Size() > info.Size() { // shedPages would reach past the mapping
			return errors.New("the index is cut short")
		}
		return tx.ForEach(func(_ []byte, bucket *bbolt.Bucket) error {
			const keysPerShed = 4096
			keys := 0
			return bucket.ForEach(func(_, _ []byte) error {
				keys++
				if keys%keysPerShed == 0 {
					shedPages(tx)
				}
				return nil
			})
		})
	})
	if err != nil {
		return err
	}
	return s.index.Update(func(tx *bbolt.Tx) error {
		entries, err := tx.CreateBucketIfNotExists(entriesBucket)
		if err == nil {
			s.latest = time.Unix(0, int64(entries.Sequence()))
			_, err = tx.CreateBucketIfNotExists(namesBucket)
		}
		return err
	})
}

// completeIndex enters the objects that the index lacks, because it was removed
// or they were restored from a backup.
func (s *Store) completeIndex() error {
	shards, err := os.ReadDir(s.objects)
	if err != nil {
		return err
	}
	for _, shard := range shards {
		if !shard.IsDir() {
			continue
		}
		missing, err := s.unindexed(filepath.Join(s.objects, shard.Name()))
		if err == nil {
			err = s.enter(missing)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) unindexed(shard string) (missing []*Entry, err error) {
	found, err := references(shard)
	if err != nil {
		return nil, err
	}
	err = s.index.View(func(tx *bbolt.Tx) error {
		shedPages(tx)
		entries := tx.Bucket(entriesBucket)
		found = slices.DeleteFunc(found, func(reference string) bool { return entries.Get([]byte(reference)) != nil })
		return nil
	})
	for _, reference := range found {
		object, err := readObject(s.dir(reference))
		if err != nil {
			s.log.Error("an object is left out of the index", "error", err)
			continue
		}
		missing = append(missing, object.entry())
		s.observe(object.Received)
	}
	return missing, err
}

// resume completes deletions and commits, removes any spool that kept its name,
// and queues again what was waiting.
func (s *Store) resume() error {
	deleted, err := references(s.deleted)
	for _, reference := range deleted {
		err = errors.Join(err, s.finishDeletion(reference))
	}
	waiting, listErr := references(s.waiting)
	if err := errors.Join(err, listErr, atomicfile.Sweep(s.waiting, "")); err != nil {
		return err
	}
	var committed []*Entry
	for _, reference := range waiting {
		entry, err := s.indexed(reference)
		if err != nil {
			return err
		}
		if entry != nil {
			committed = append(committed, entry)
			continue
		}
		// Nothing was promised for the rest (§3.4.1, T2), and an import is run again.
		dir := filepath.Join(s.waiting, reference)
		if object, err := readObject(dir); err == nil && !object.Imported {
			s.enqueue(object.entry())
		} else if err := os.RemoveAll(dir); err != nil {
			return err
		}
	}
	if err := s.publish(committed); err != nil {
		return err
	}
	return s.completeIndex()
}

// references lists the object directories in dir.
func references(dir string) (found []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() && isReference(entry.Name()) {
			found = append(found, entry.Name())
		}
	}
	return found, err
}
