package guard

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// Staged is a file that is written in full, and allowed, but not yet at its path.
type Staged struct {
	// Findings tell the user of an old file that is kept.
	Findings []verify.Finding

	file, kept *atomicfile.Staged
	replaces   fs.FileInfo
	isCopy     bool
	locks      bool
}

// Discard removes the files that have not been published.
func Discard(files ...*Staged) {
	for _, s := range files {
		s.file.Discard()
		if s.kept != nil {
			s.kept.Discard()
		}
	}
}

// Commit puts the files at their paths, durably.
func Commit(files ...*Staged) error {
	defer Discard(files...)
	if err := Sync(files...); err != nil {
		return err
	}
	var p Publisher
	err := p.Publish(files...)
	return errors.Join(err, p.Close())
}

// Sync makes the content of the files durable. The copies of the files that
// they replace get their names too, so that no crash can lose both.
func Sync(files ...*Staged) error {
	var all, kept []*atomicfile.Staged
	for _, s := range files {
		all = append(all, s.file)
		if s.kept != nil {
			kept = append(kept, s.kept)
		}
	}
	if err := atomicfile.Sync(append(all, kept...)...); err != nil {
		return err
	}
	var dirs []string
	for _, file := range kept {
		if err := file.Publish(); err != nil {
			return err
		}
		dirs = append(dirs, keptDirs(file.Path)...)
	}
	return atomicfile.SyncAll(nil, dirs)
}

// Publisher puts synced files at their paths. It must be closed.
type Publisher struct {
	published []*atomicfile.Staged
	lockedDir string
	unlock    func()
}

// Publish puts the files in place, up to the first that fails. One whose path no
// longer holds what the guard compared fails with holder.ErrChanged.
func (p *Publisher) Publish(files ...*Staged) error {
	for _, s := range files {
		if err := p.publish(s); err != nil && (!s.isCopy || !sameContent(s.file.TempPath(), s.file.Path)) {
			return err
		}
	}
	return nil
}

func (p *Publisher) publish(s *Staged) error {
	// The lock makes the look and the replacement one step.
	if dir := filepath.Dir(s.file.Path); s.locks && dir != p.lockedDir {
		p.release()
		unlock, err := atomicfile.LockDir(dir)
		if err != nil {
			return err
		}
		p.lockedDir = dir
		p.unlock = unlock
	}
	if s.replaces != nil {
		now, err := os.Stat(s.file.Path)
		if err != nil {
			return err
		}
		if !files.Unchanged(s.replaces, now) {
			return &atomicfile.WriteError{Path: s.file.Path, Err: holder.ErrChanged}
		}
	}
	p.published = append(p.published, s.file)
	return s.file.Publish()
}

func (p *Publisher) release() {
	if p.unlock != nil {
		p.unlock()
	}
	p.lockedDir = ""
	p.unlock = nil
}

// Close makes the new names durable.
func (p *Publisher) Close() error {
	p.release()
	return atomicfile.SyncNames(p.published...)
}
