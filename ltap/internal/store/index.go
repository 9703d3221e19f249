package store

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"time"

	"go.etcd.io/bbolt"
)

var (
	// The sequence of entriesBucket is the latest Received.
	entriesBucket = []byte("entries") // reference → Entry
	namesBucket   = []byte("names")   // name and time → reference
)

// position maps any time to the order of keys.
func position(t time.Time) uint64 { return uint64(max(t.Sub(time.Unix(0, 0)), 0)) }

func (n name) key(at uint64) []byte { return binary.BigEndian.AppendUint64(n[:], at) }

// entriesPerUpdate bounds the pages that one transaction touches.
const entriesPerUpdate = 256

// enter adds the entries to the index, durably.
func (s *Store) enter(entries []*Entry) error {
	for chunk := range slices.Chunk(entries, entriesPerUpdate) {
		err := s.index.Update(func(tx *bbolt.Tx) error {
			shedPages(tx)
			return put(tx, chunk)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// shedEvery is the number of look-ups after which the pages are shed.
const shedEvery = 512

func (s *Store) view(read func(*bbolt.Tx) error) error {
	return s.index.View(func(tx *bbolt.Tx) error {
		if s.lookUps.Add(1)%shedEvery == 0 {
			shedPages(tx)
		}
		return read(tx)
	})
}

func put(tx *bbolt.Tx, added []*Entry) error {
	entries := tx.Bucket(entriesBucket)
	names := tx.Bucket(namesBucket)
	for _, e := range added {
		value, err := json.Marshal(e)
		err = errors.Join(err, entries.Put([]byte(e.Reference), value), entries.SetSequence(max(entries.Sequence(), position(e.Received))))
		for _, n := range e.names() {
			err = errors.Join(err, names.Put(n.key(position(e.Received)), []byte(e.Reference)))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func get(tx *bbolt.Tx, reference []byte) (entry *Entry, err error) {
	if value := tx.Bucket(entriesBucket).Get(reference); value != nil {
		err = json.Unmarshal(value, &entry)
	}
	return entry, err
}

func (s *Store) unindex(reference string) error {
	return s.index.Update(func(tx *bbolt.Tx) error {
		e, err := get(tx, []byte(reference))
		if e == nil {
			return err
		}
		for _, n := range e.names() {
			err = errors.Join(err, tx.Bucket(namesBucket).Delete(n.key(position(e.Received))))
		}
		return errors.Join(err, tx.Bucket(entriesBucket).Delete([]byte(reference)))
	})
}

func (s *Store) indexed(reference string) (entry *Entry, err error) {
	err = s.view(func(tx *bbolt.Tx) (err error) {
		entry, err = get(tx, []byte(reference))
		return err
	})
	return entry, err
}

// Found is an object, as it was when it was looked up.
type Found struct {
	*Entry
	Waiting bool
}

// ByReference returns the owner's object with the reference, or nil.
func (s *Store) ByReference(owner, reference string) (*Found, error) {
	// The queue comes first: an object leaves it only after it was indexed.
	s.mu.RLock()
	entry, waiting := s.queue[reference]
	s.mu.RUnlock()
	var err error
	if !waiting {
		entry, err = s.indexed(reference)
	}
	if err != nil || entry == nil || entry.Owner != owner {
		return nil, err
	}
	return &Found{entry, waiting}, nil
}

// ByAlias returns the owner's latest object with the alias, or nil, and whether
// there are more.
func (s *Store) ByAlias(owner, alias string) (latest *Found, several bool, err error) {
	n := nameOf(owner, alias)
	s.mu.RLock()
	if queued := s.byName[n]; len(queued) > 0 {
		latest = &Found{queued[len(queued)-1], true}
		several = len(queued) > 1
	}
	s.mu.RUnlock()
	indexed, more, err := s.indexedByName(n)
	switch {
	case indexed == nil:
		return latest, several, err
	case latest == nil:
		return &Found{Entry: indexed}, more, err
	}
	return latest, several || more || indexed.Reference != latest.Reference, err
}

func (s *Store) indexedByName(n name) (latest *Entry, more bool, err error) {
	err = s.view(func(tx *bbolt.Tx) (err error) {
		cursor := tx.Bucket(namesBucket).Cursor()
		back := cursor.Prev
		if after, _ := cursor.Seek(n.key(math.MaxUint64)); after == nil {
			back = cursor.Last
		}
		if key, reference := back(); bytes.HasPrefix(key, n[:]) {
			latest, err = get(tx, reference)
			key, _ = cursor.Prev()
			more = bytes.HasPrefix(key, n[:])
		}
		return err
	})
	return latest, more, err
}

// List returns up to count references of the owner's archived objects, oldest
// first, that were received from start on and before end, unless that is zero.
func (s *Store) List(owner string, start, end time.Time, count int) (found []string, err error) {
	n := nameOf(owner, everything)
	last := n.key(math.MaxUint64)
	if !end.IsZero() {
		last = n.key(position(end))
	}
	err = s.view(func(tx *bbolt.Tx) error {
		cursor := tx.Bucket(namesBucket).Cursor()
		for key, reference := cursor.Seek(n.key(position(start))); key != nil && bytes.Compare(key, last) < 0 && len(found) < count; key, reference = cursor.Next() {
			found = append(found, string(reference))
		}
		return nil
	})
	s.mu.RLock()
	defer s.mu.RUnlock()
	// A batch that is indexed but not yet published is the end of the list.
	return slices.DeleteFunc(found, func(reference string) bool { return s.queue[reference] != nil }), err
}
