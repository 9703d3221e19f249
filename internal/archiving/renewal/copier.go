package renewal

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// Copier gives another tree the holders of one that may not change, so that they can
// be renewed there. It replaces none, so each renewal builds on the last.
type Copier struct {
	From layout.Tree
	To   string
	// Containers takes those along too.
	Containers bool
	// Outdated, if set, returns the holders of From that To is known to have had in a
	// later state. Their loss is not to be hidden by a copy.
	Outdated func() (map[string]bool, error)
}

// Run returns the paths of the new copies, and calls fail for each holder that stays behind.
func (c Copier) Run(ctx context.Context, fail func(pipeline.Outcome)) (copies map[string]bool, err error) {
	if err := c.copyMap(); err != nil {
		return nil, err
	}
	outdated := func() (map[string]bool, error) { return nil, nil }
	if c.Outdated != nil {
		outdated = sync.OnceValues(c.Outdated)
	}
	tree := c.From
	tree.NamesOnly = true
	tree.NoSniff = !c.Containers
	copies = map[string]bool{}
	for item := range (pipeline.Proofs{Tree: tree, WithoutData: true}).Items(ctx) {
		if item.File.Kind != layout.Record && item.File.Kind != layout.Container {
			continue
		}
		rel, err := filepath.Rel(tree.Root, item.Record)
		if err != nil {
			return copies, err
		}
		path := filepath.Join(c.To, rel)
		if _, err := os.Lstat(path); err == nil {
			if err := checkContinued(ctx, item, path); err != nil {
				fail(pipeline.Failed(item.Record, err))
			}
			continue
		}
		isOutdated, err := outdated()
		if err != nil {
			return copies, err
		}
		if isOutdated[item.Record] {
			continue
		}
		if err := c.copy(ctx, item, rel); err != nil {
			fail(pipeline.Failed(item.Record, err))
			continue
		}
		copies[path] = true
	}
	return copies, ctx.Err()
}

// copy refuses a holder that does not verify, which would outlast its repair.
func (c Copier) copy(ctx context.Context, item layout.Item, rel string) error {
	source := item.Source(files.Disk)
	source.FindContent = true
	h, err := source.OpenToVerify(ctx, nil)
	if err != nil {
		return err
	}
	defer h.Close()
	if _, err := h.Check(ctx, verify.Integrity()); err != nil {
		return err
	}
	path := filepath.Join(c.To, rel)
	if inside, _ := files.Disk.Within(c.To, layout.NearestExisting(path)); inside == "" {
		return fmt.Errorf("a link leads %s outside %s; move it away", path, c.To)
	}
	if err := guard.MirrorDirs(c.To, c.From.Root, filepath.Dir(rel)); err != nil {
		return err
	}
	_, err = (&guard.Guard{}).Write(ctx, guard.Write{Path: path, Content: guard.ContentOf(h.File()), Like: h.Info, Copy: true})
	return err
}

// checkContinued refuses a record whose place is taken by one that proves less,
// since it would run out unnoticed. It reads no data.
func checkContinued(ctx context.Context, item layout.Item, path string) error {
	if item.File.Kind != layout.Record {
		return nil
	}
	old, err := holder.Source{Files: files.Disk, Path: item.Record}.Open()
	if err != nil { // nothing is left of it to renew
		return nil
	}
	defer old.Close()
	present, err := holder.Source{Files: files.Disk, Path: path}.Open()
	if err != nil { // its renewal reports that
		return nil
	}
	defer present.Close()
	if loses, err := guard.Loses(ctx, old, present); err != nil || !loses {
		return err
	}
	return &atomicfile.WriteError{Path: path, Err: fmt.Errorf("it does not prove all that %s does, which is therefore not renewed; move it away", item.Record)}
}

// copyMap adds the rows that the other tree's stored map lacks.
func (c Copier) copyMap() error {
	own, err := c.From.Rows()
	if own == nil {
		return err
	}
	rows := maps.Clone(own)
	stored, err := layout.ReadStored(files.Disk, c.To)
	maps.Copy(rows, stored)
	if err != nil || maps.EqualFunc(rows, stored, slices.Equal) {
		return err
	}
	path := filepath.Join(c.To, layout.MapFile)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, rows.CSV(), atomicfile.Replace)
}
