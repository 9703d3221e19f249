// Package atomicfile writes files so that, whenever the process or the machine
// stops, a path holds its old content or its new content, whole.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/erskit/erskit/internal/disk/plainfile"
)

// Mode says what may happen to a path.
type Mode int

// The modes.
const (
	New     Mode = iota // fail with fs.ErrExist if the path exists
	Replace             // replace it, keeping its permissions; a symbolic link is followed
	Private             // as New, and only the owner may read it
)

// tempPrefix starts the name of a file that is still being written.
const tempPrefix = ".erskit-tmp-"

// IsTemp reports whether a file of this name is one that is being written, or
// that a killed process left.
func IsTemp(name string) bool { return strings.HasPrefix(name, tempPrefix) }

// Staged is a file that is written in full but is not yet at its path.
type Staged struct {
	Path string
	temp string
	mode Mode
}

// pending holds the staged files of the process, for Abandon.
var pending = struct {
	sync.Mutex
	temps map[string]bool
}{temps: map[string]bool{}}

// Abandon removes all staged files and blocks any further staging. It is for a
// process that is about to exit on a signal.
func Abandon() {
	pending.Lock()
	for temp := range pending.temps {
		_ = os.Remove(temp) // nothing more can be done on the way out
	}
}

// Content returns the function that writes data, for Stage.
func Content(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// Stage writes a file beside path. Call Sync and then Publish, or Discard.
func Stage(path string, mode Mode, write func(io.Writer) error) (*Staged, error) {
	return Options{Mode: mode}.Stage(path, write)
}

// Options say how a file is staged.
type Options struct {
	Mode Mode
	// Tag goes into the temporary name, by which Sweep knows it.
	Tag string
	// Like is the file whose permissions and, where allowed, owner are copied. If it is
	// nil, they are copied from the file that is replaced.
	Like fs.FileInfo
	// Withheld are permissions that a new file does not get, unless it has a Like.
	Withheld fs.FileMode
	// KeepTime takes the modification time of Like too.
	KeepTime bool
}

// Stage is the function Stage with options.
func (o Options) Stage(path string, write func(io.Writer) error) (*Staged, error) {
	if o.Mode == Replace {
		path = Resolved(path)
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil, fmt.Errorf("writing %s: it is not a regular file", path)
		} else if o.Like == nil {
			o.Like = info
		}
	}
	permissions := 0o666 &^ o.Withheld
	if o.Mode == Private || o.Like != nil {
		permissions = 0o600
	}
	s := &Staged{Path: path, mode: o.Mode, temp: filepath.Join(filepath.Dir(path), tempPrefix+o.Tag+rand.Text()[:16])}
	pending.Lock()
	pending.temps[s.temp] = true
	pending.Unlock()
	f, err := plainfile.Open(s.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err == nil {
		if err = write(f); err == nil && o.Like != nil {
			err = imitate(f, o.Like, 0)
		}
		err = errors.Join(err, f.Close())
	}
	if err == nil && o.KeepTime && o.Like != nil {
		err = os.Chtimes(s.temp, time.Time{}, o.Like.ModTime())
	}
	if err != nil {
		s.Discard()
		return nil, s.describe(err)
	}
	return s, nil
}

// Resolved returns the file that replacing path would replace: path itself, or
// the target of a symbolic link.
func Resolved(path string) string {
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			return target
		}
	}
	return path
}

// describe puts the path that the user knows in place of the temporary one.
func (s *Staged) describe(err error) error {
	var pathError *fs.PathError
	var linkError *os.LinkError
	if errors.As(err, &pathError) && pathError.Path == s.temp {
		err = pathError.Err
	} else if errors.As(err, &linkError) {
		err = linkError.Err
	}
	return &WriteError{Path: s.Path, Err: err}
}

// WriteError reports a file that could not be written.
type WriteError struct {
	Path string
	Err  error
}

func (e *WriteError) Error() string { return fmt.Sprintf("writing %s: %v", e.Path, e.Err) }
func (e *WriteError) Unwrap() error { return e.Err }

// TempPath returns where the file is until it is published.
func (s *Staged) TempPath() string { return s.temp }

// Discard removes the file, unless it has been published.
func (s *Staged) Discard() {
	if s.forget() {
		_ = os.Remove(s.temp) // a leftover is harmless: see IsTemp
	}
}

func (s *Staged) forget() (wasPending bool) {
	pending.Lock()
	defer pending.Unlock()
	wasPending = pending.temps[s.temp]
	delete(pending.temps, s.temp)
	return wasPending
}

// Publish puts the file at its path. SyncNames makes that durable. After a
// failure the file is still staged.
func (s *Staged) Publish() error {
	rename := renameNew
	if s.mode == Replace {
		rename = renameOver
	}
	if err := rename(s.temp, s.Path); err != nil {
		return s.describe(err)
	}
	s.forget()
	return nil
}

// linkNew moves a file without replacing another, on any system.
func linkNew(from, to string) error {
	err := os.Link(from, to)
	if err == nil {
		return os.Remove(from)
	}
	if _, statErr := os.Lstat(to); statErr == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to) // the file system has no hard links
}

// Write puts data at path, durably.
func Write(path string, data []byte, mode Mode) error { return WriteFrom(path, mode, Content(data)) }

// WriteFrom is Write for content that is streamed.
func WriteFrom(path string, mode Mode, write func(io.Writer) error) error {
	s, err := Stage(path, mode, write)
	if err != nil {
		return err
	}
	return s.Commit()
}

// Commit syncs and publishes one file, durably.
func (s *Staged) Commit() error {
	defer s.Discard()
	if err := Sync(s); err != nil {
		return err
	}
	if err := s.Publish(); err != nil {
		return err
	}
	return SyncNames(s)
}

// Sweep removes the temporary files with the tag in dir. The caller must know
// that no running process is writing them.
func Sweep(dir, tag string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), tempPrefix+tag) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, entry.Name())))
		}
	}
	return err
}

// IsDiskFull reports whether err is a failure that every further write would meet.
func IsDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
