package layout

import (
	"cmp"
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

// findContainers looks into the files that may hold records. What a
// container protects outside itself is its data.
func (f *folder) findContainers(ctx context.Context) {
	for _, l := range f.listings() {
		var candidates []int
		for i, file := range l.files {
			if !file.record && file.aside == notAside && (l != f.data || f.worthSniffing(i)) && (!f.Creating || !f.NamesOnly || f.inShard(l, i)) && l.check(i) == nil {
				candidates = append(candidates, i)
			}
		}
		if len(candidates) > 0 {
			f.sniffAll(ctx, l, candidates)
		}
	}
}

// containerExtensions are those that containers commonly have.
var containerExtensions = []string{
	".p7m", ".p7s", ".p7", ".pkcs7", ".cms", ".csig", ".sig", ".asice", ".asics", ".sce", ".scs", ".zip", ".xml", ".xaip", ".xades", ".xsig",
}

// worthSniffing spares the bulk of an archive, its data, a second opening. What a
// map names is data even so: it may be the part of a container that a record covers.
func (f *folder) worthSniffing(i int) bool {
	if f.recordsOf(i) == nil {
		return true
	}
	_, telling := cutSuffix(f.data.files[i].name, containerExtensions)
	return telling && f.mapping.recordsOf(f.data.dir, f.data.files[i].name) == nil
}

type sniffed struct {
	index     int
	container bool
	damaged   bool
	outside   []string // relative to where the data is
	err       error
}

func (f *folder) sniffAll(ctx context.Context, l *listing, files []int) {
	phase := progress.Begin(ctx, "looking for containers", len(files))
	defer phase.End()
	for found := range parallel.Map(ctx, slices.Values(files), window, func(i int) sniffed { return f.sniff(l, i) }, nil) {
		rel := l.rel(found.index)
		file := &l.files[found.index]
		file.container = found.container
		file.damaged = found.damaged
		file.unreadable = found.err != nil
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
	if !found.container {
		return found
	}
	c, err := container.Open(l.path(i), container.Options{Dir: filepath.Join(f.data.root, cmp.Or(f.data.dir, l.dir)), FindContent: true})
	found.damaged = err != nil
	if found.damaged { // whoever works on the container reports it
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
