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

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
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

	coverages coverages
}

// Write is a file to be written.
type Write struct {
	Path string
	// Holder is the content, or else Content writes it.
	Holder  *holder.Holder
	Content func(io.Writer) error
	// Report is the writer's verification of the content, if it has one.
	Report *verify.Report
	// Over is the file that the content was made from, and is to replace. OverDue
	// is when that must be renewed, if the writer has verified it.
	Over    *holder.Holder
	OverDue time.Time
	// Ours marks a path whose present file an earlier run of the same job made.
	// It is replaced as under Force.
	Ours bool
	// Doubt says why the writer cannot show that the content proves as much as Over.
	Doubt string
	// Like is the file whose permissions and owner the new one gets.
	Like fs.FileInfo
	// Inputs are the files that the content was made from. A new file with no Like
	// gets no permission that one of them lacks.
	Inputs []string
	// Copy marks a copy of Like. It keeps its modification time, and several
	// tasks may each bring one.
	Copy bool
}

// The causes of a refusal, which is an *atomicfile.WriteError. Others are
// fs.ErrExist and holder.ErrChanged.
var (
	ErrWeakens = errors.New("replacing it would weaken a proof")
	ErrCovered = fmt.Errorf("%w", ErrWeakens) // that of another record
)

// Stage writes the file beside its path, if it may take that place. Commit or a
// Publisher then puts it there.
func (g *Guard) Stage(ctx context.Context, w Write) (*Staged, error) {
	if w.Holder != nil {
		w.Content = ContentOf(w.Holder)
	}
	old, err := g.present(w)
	if err != nil {
		return nil, err
	}
	options := atomicfile.Options{Mode: atomicfile.New, Tag: g.Tag, Like: w.Like, Withheld: withheldBy(w.Inputs), KeepTime: w.Copy}
	s := &Staged{isCopy: w.Copy, locks: w.Over != nil, replaces: old}
	if old != nil {
		options.Mode = atomicfile.Replace
	}
	if s.file, err = options.Stage(w.Path, w.Content); err != nil {
		return nil, err
	}
	if old != nil {
		if err := g.protect(ctx, s, w); err != nil {
			Discard(s)
			return nil, err
		}
	}
	return s, nil
}

// present returns the file that w would replace, or nil.
func (g *Guard) present(w Write) (fs.FileInfo, error) {
	if w.Over != nil {
		return w.Over.Info, nil
	}
	if _, err := os.Lstat(w.Path); err != nil {
		return nil, nil // publishing refuses a file that is there after all
	}
	if !g.Force && !w.Ours {
		return nil, &atomicfile.WriteError{Path: w.Path, Err: fs.ErrExist}
	}
	old, err := os.Stat(w.Path)
	if err != nil {
		return nil, &atomicfile.WriteError{Path: w.Path, Err: errors.New("it is a link that leads nowhere; move it away")}
	}
	return old, nil
}

// protect refuses s, or keeps the old file, if anything would be lost.
func (g *Guard) protect(ctx context.Context, s *Staged, w Write) error {
	lost, err := g.lossBy(ctx, w, s.file)
	switch {
	case err != nil:
		return &atomicfile.WriteError{Path: w.Path, Err: fmt.Errorf("nothing shows what the present file proves: %w", err)}
	case lost.what == "":
		return nil
	case lost.refusal != nil && !g.Force && !w.Ours:
		return &atomicfile.WriteError{Path: w.Path, Err: fmt.Errorf("%w: %s", lost.refusal, lost.what)}
	}
	if s.kept, err = g.keep(s.file.Path, s.replaces); err == nil {
		s.Findings = []verify.Finding{remark.New(rule.OutputSuperseded, "", fmt.Sprintf("the old file is kept as %s, since %s", s.kept.Path, lost.what))}
	}
	return err
}
