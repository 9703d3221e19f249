// Package store keeps the objects of an LTAP server in a plain directory:
//
//	ltap-store.json          the format version
//	objects/ab/REF/          data, data.ers, data.ers.xml and object.json
//	.erskit/ltap/waiting/    such directories that lack their records
//	.erskit/ltap/deleted/    such directories on their way out
//	.erskit/ltap/index.db    derived from the files object.json
//
// An object enters and leaves objects/ by one rename, so that tree is never
// half written. Only references that this package made become paths.
package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"go.etcd.io/bbolt"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
)

// format is the version of the layout and of object.json.
const format = 1

// markFile makes a directory a store, and holds its format.
const markFile = "ltap-store.json"

type mark struct {
	Version int `json:"version"`
}

// private keeps clients' data from the machine's other users.
const private = 0o700

// Store is an open store. It is safe for concurrent use.
type Store struct {
	objects, waiting, deleted string

	index   *bbolt.DB
	lookUps atomic.Int64
	log     *slog.Logger

	// deleting makes the two steps of a deletion one for Holds.
	deleting sync.Mutex

	mu       sync.RWMutex
	queue    map[string]*Entry // the objects that wait, by reference
	byName   map[name][]*Entry // likewise, oldest first
	prepared map[string]bool   // directories of objects that are not yet in the queue
	latest   time.Time         // of any object
}

// Open opens the store in dir, creating it if need be, and finishes what a
// killed process left undone.
func Open(dir string, log *slog.Logger) (*Store, error) {
	own := filepath.Join(dir, layout.Own, "ltap")
	s := &Store{
		objects: filepath.Join(dir, "objects"), waiting: filepath.Join(own, "waiting"), deleted: filepath.Join(own, "deleted"),
		log: log, queue: map[string]*Entry{}, byName: map[name][]*Entry{}, prepared: map[string]bool{},
	}
	if err := checkFormat(dir); err != nil {
		return nil, err
	}
	if err := makeDirs(s.objects, s.waiting, s.deleted); err != nil {
		return nil, err
	}
	if err := s.openIndex(filepath.Join(own, "index.db")); err != nil {
		return nil, err
	}
	err := atomicfile.SyncAll(nil, []string{own, filepath.Dir(own), dir})
	if err == nil {
		err = s.resume()
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Close releases the store.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for dir := range s.prepared {
		_ = os.RemoveAll(dir) // Open removes what is left
	}
	return s.index.Close()
}

// Objects returns the tree of the archived objects.
func (s *Store) Objects() string { return s.objects }

func makeDirs(dirs ...string) error {
	for _, dir := range dirs {
		if err := os.MkdirAll(dir, private); err != nil {
			return &atomicfile.WriteError{Path: dir, Err: errors.Unwrap(err)}
		}
	}
	return nil
}

func checkFormat(dir string) error {
	path := filepath.Join(dir, markFile)
	content, err := limits.ReadFile(path, limits.LTAPMetaDataBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return create(dir, path)
	}
	if err != nil {
		return err
	}
	var found mark
	if json.Unmarshal(content, &found) != nil || found.Version < 1 {
		return fmt.Errorf("%s names no format version; restore it from a backup", path)
	}
	if found.Version > format {
		return fmt.Errorf("%s: the store has format %d, and this erskit reads up to format %d; use a later erskit", dir, found.Version, format)
	}
	return nil
}

// ErrPlainArchive reports a directory of records that was named as a store.
var ErrPlainArchive = errors.New("it holds records but no " + markFile + ", so it is not a store")

func create(dir, markPath string) error {
	if err := makeDirs(dir); err != nil {
		return err
	}
	for e := range (layout.Tree{Root: dir, NamesOnly: true}).Entries(context.Background()) {
		if e.Kind == layout.Record && e.Err == nil {
			return fmt.Errorf("%s: %w", dir, ErrPlainArchive)
		}
	}
	if err := atomicfile.Write(markPath, fmt.Appendf(nil, "{\"version\": %d}\n", format), atomicfile.New); err != nil {
		return err
	}
	// The parent need not be readable, and then it was not made just now.
	if err := atomicfile.SyncDir(filepath.Join(dir, "..")); !errors.Is(err, fs.ErrPermission) {
		return err
	}
	return nil
}
