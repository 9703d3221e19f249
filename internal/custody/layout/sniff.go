package layout

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/disk/plainfile"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

var heads = sync.Pool{New: func() any { return new([4 << 10]byte) }}

// startsLikeRecord reads only the start of a regular file.
func startsLikeRecord(path string) bool {
	f, err := plainfile.Read(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	head := heads.Get().(*[4 << 10]byte)
	defer heads.Put(head)
	n, _ := io.ReadFull(f, head[:]) // most files of this kind are shorter
	return anyers.LooksLikeRecord(head[:n])
}

// findContainers looks into the files that no record is named after. What a
// container protects outside itself is its data.
func (f *folder) findContainers(ctx context.Context) {
	for _, l := range f.listings() {
		var unpaired []int
		for i, file := range l.files {
			if !file.record && file.aside == notAside && (l != f.data || f.recordsOf(i) == nil) && (!f.Creating || f.inShard(l, i)) && l.check(i) == nil {
				unpaired = append(unpaired, i)
			}
		}
		if len(unpaired) > 0 {
			f.sniffAll(ctx, l, unpaired)
		}
	}
}

type sniffed struct {
	index     int
	container bool
	outside   []string // relative to where the data is
	err       error
}

func (f *folder) sniffAll(ctx context.Context, l *listing, files []int) {
	phase := progress.Begin(ctx, "looking for containers", len(files))
	defer phase.End()
	for found := range parallel.Map(ctx, slices.Values(files), window, func(i int) sniffed { return f.sniff(l, i) }, nil) {
		rel := l.rel(found.index)
		l.files[found.index].container, l.files[found.index].unreadable = found.container, found.err != nil
		for _, data := range found.outside {
			f.groups.outside[l.path(found.index)] = append(f.groups.outside[l.path(found.index)], data)
			if l == f.records {
				f.groups.records[data] = append(f.groups.records[data], rel)
			} else {
				f.groups.containers[data] = append(f.groups.containers[data], rel)
			}
		}
		phase.Step()
	}
}

func (f *folder) sniff(l *listing, i int) sniffed {
	format, err := container.Sniff(l.path(i))
	found := sniffed{index: i, container: format != "", err: err}
	if !found.container || f.Creating || f.data.dir == "" {
		return found
	}
	c, err := container.Open(l.path(i), container.Options{Dir: filepath.Join(f.data.root, f.data.dir), FindContent: true})
	if err != nil { // whoever works on the container reports it
		return found
	}
	defer c.Close() //nolint:errcheck // only read
	for _, record := range c.Contents().Records {
		for _, path := range record.Files {
			if rel, err := filepath.Rel(f.data.root, path); err == nil && path != l.path(i) {
				found.outside = append(found.outside, filepath.ToSlash(rel))
			}
		}
	}
	slices.Sort(found.outside)
	found.outside = slices.Compact(found.outside)
	return found
}
