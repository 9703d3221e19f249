// Package guard is the one way in which erskit replaces a file. Before it does,
// it asks what the old file proved, and whether that stays provable.
//
// If not, nothing is written unless the user insists, and then the old bytes are
// kept under .erskit/superseded. They are kept too where the proof holds, but
// the new file lacks some of the evidence.
package guard

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Guard stages the files of one run. It is safe for concurrent use, and must not be copied.
type Guard struct {
	// Force lets any file be replaced.
	Force bool
	// Root, if set, is the tree that the run works on. It holds the superseded
	// files, and all its records are asked what they cover. Otherwise each file's
	// own directory stands for it.
	Root string
	// Tag marks the temporary files, for atomicfile.Sweep.
	Tag string
	// Locked tells that the caller holds the lock on the files' directory.
	Locked bool

	coverages coverages
}

// Write is a file to be written.
type Write struct {
	Path string
	// Record is the content, or else Content writes it.
	Record  *ers.Record
	Content func(io.Writer) error
	// Report is the writer's verification of the content, if it has one.
	Report *verify.Report
	// Over is the file that the content was made from, and is to replace.
	Over *Present
	// Ours marks a path whose present file an earlier run of the same job made.
	// It is replaced as under Force.
	Ours bool
	// Doubt says why the writer cannot show that the content proves as much as Over.
	Doubt string
	// Like is the file whose permissions and owner the new one gets.
	Like fs.FileInfo
	// Withheld are permissions that a new file with no Like does not get.
	Withheld fs.FileMode
	// Copy marks a copy of Like. It keeps its modification time, and several
	// tasks may each bring one.
	Copy bool
}

// Present is a file as a writer found it.
type Present struct {
	info fs.FileInfo
	// Record is the content, if that is a bare record, and Due is when the content
	// must be renewed. Both are optional, and spare the guard that work.
	Record *ers.Record
	Due    time.Time
}

// Look notes the state of a file that is about to be read, and then replaced.
func Look(path string) (*Present, error) {
	info, err := os.Stat(path)
	return &Present{info: info}, err
}

// Size returns the length of the file.
func (p *Present) Size() int64 { return p.info.Size() }

// The causes of a refusal, which is an *atomicfile.WriteError. Another is fs.ErrExist.
var (
	ErrWeakens = errors.New("replacing it would weaken a proof")
	ErrCovered = fmt.Errorf("%w", ErrWeakens) // that of another record
	ErrChanged = errors.New("another process changed the record meanwhile")
)

// Stage writes the file beside its path, if it may take that place. Commit or a
// Publisher then puts it there.
func (g *Guard) Stage(ctx context.Context, w Write) (*Staged, error) {
	if w.Record != nil {
		w.Content = atomicfile.Content(w.Record.Bytes())
	}
	old, err := g.present(w)
	if err != nil {
		return nil, err
	}
	options := atomicfile.Options{Mode: atomicfile.New, Tag: g.Tag, Like: w.Like, Withheld: w.Withheld, KeepTime: w.Copy}
	s := &Staged{isCopy: w.Copy, locks: w.Over != nil && !g.Locked}
	if old != nil {
		options.Mode = atomicfile.Replace
		s.replaces = old.info
	}
	if s.file, err = options.Stage(w.Path, w.Content); err != nil {
		return nil, err
	}
	if old != nil {
		if err := g.protect(ctx, s, w, old); err != nil {
			Discard(s)
			return nil, err
		}
	}
	return s, nil
}

// present returns the file that w would replace, or nil.
func (g *Guard) present(w Write) (*Present, error) {
	if w.Over != nil {
		return w.Over, nil
	}
	if _, err := os.Lstat(w.Path); err != nil {
		return nil, nil // publishing refuses a file that is there after all
	}
	if !g.Force && !w.Ours {
		return nil, &atomicfile.WriteError{Path: w.Path, Err: fs.ErrExist}
	}
	old, err := Look(w.Path)
	if err != nil {
		return nil, &atomicfile.WriteError{Path: w.Path, Err: errors.New("it is a link that leads nowhere; move it away")}
	}
	return old, nil
}

// protect refuses s, or keeps the old file, if anything would be lost.
func (g *Guard) protect(ctx context.Context, s *Staged, w Write, old *Present) error {
	lost, err := g.weigh(ctx, w, old, s.file)
	switch {
	case err != nil:
		return &atomicfile.WriteError{Path: w.Path, Err: fmt.Errorf("nothing shows what the present file proves: %w", err)}
	case lost.what == "":
		return nil
	case lost.refusal != nil && !g.Force && !w.Ours:
		return &atomicfile.WriteError{Path: w.Path, Err: fmt.Errorf("%w: %s", lost.refusal, lost.what)}
	}
	if s.kept, err = g.keep(s.file.Path, old.info); err == nil {
		s.Findings = []verify.Finding{renewal.Remark(rule.OutputSuperseded, "", fmt.Sprintf("the old file is kept as %s, since %s", s.kept.Path, lost.what))}
	}
	return err
}

// Write stages and commits one file, and returns what the user must be told.
func (g *Guard) Write(ctx context.Context, w Write) ([]verify.Finding, error) {
	s, err := g.Stage(ctx, w)
	if err != nil {
		return nil, err
	}
	return s.Findings, Commit(s)
}
