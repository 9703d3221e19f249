package layout

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/work/parallel"
	"github.com/erskit/erskit/internal/work/progress"
)

var heads = sync.Pool{New: func() any { return new([4 << 10]byte) }}

// startsLikeRecord reads only the start of a regular file.
func (l *listing) startsLikeRecord(i int) bool {
	head := heads.Get().(*[4 << 10]byte)
	defer heads.Put(head)
	return anyers.LooksLikeRecord(l.top.system.Head(l.path(i), head[:]))
}

// findContainers looks into the files that may hold records. What a
// container protects outside itself is its data.
func (f *folder) findContainers(ctx context.Context) {
	for _, l := range f.listings() {
		var candidates []int
		for i, file := range l.files {
			if file.record || file.aside != notAside || l == f.data && !f.worthSniffing(i) && !f.mayHideStamps(i) {
				continue
			}
			if file.known || !f.SniffsData && f.isDataOfKnown(l, i) {
				continue
			}
			forAnotherShard := f.Creating && f.NamesOnly && !f.inShard(l, i)
			if !forAnotherShard && l.check(i) == nil {
				candidates = append(candidates, i)
			}
		}
		if len(candidates) > 0 {
			f.sniffOwnFirst(ctx, l, candidates)
		}
	}
}

// containerExtensions are those that containers commonly have.
var containerExtensions = []string{
	".tsd", ".p7m", ".p7s", ".p7", ".pkcs7", ".cms", ".csig", ".sig", ".asice", ".asics", ".sce", ".scs", ".zip", ".xml", ".xaip", ".xades", ".xsig",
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

// encodingExtensions tell how a file is stored, and not what it is.
var encodingExtensions = []string{".der", ".ber", ".pem", ".b64", ".bin"}

// mayHideStamps reports whether data file i, which has a record, may be a time-stamped
// container with a name like FILE.tsd.der. Its own date is earlier than the record's.
func (f *folder) mayHideStamps(i int) bool {
	if f.Stamps != JudgeStamps || !f.Verifying {
		return false
	}
	name := f.data.files[i].name
	_, isEncoded := cutSuffix(name, encodingExtensions)
	_, isRenamed := cutSuffix(strings.TrimSuffix(name, filepath.Ext(name)), containerExtensions)
	return isEncoded || isRenamed
}

type sniffed struct {
	holder.Sniffed // with Outside relative to where the data is
	index          int
	err            error
}

func (f *folder) sniffAll(ctx context.Context, l *listing, files []int) {
	phase := progress.Begin(ctx, "looking for containers", len(files))
	defer phase.End()
	for found := range parallel.Map(ctx, slices.Values(files), window, func(i int) sniffed { return f.sniff(l, i) }, nil) {
		file := &l.files[found.index]
		if found.OnlyStamps {
			f.takeStamps(l, found.index, stampedContainer, found.Outside, f.isCovered(l, found.index))
			phase.Step()
			continue
		}
		if l == f.data && !f.worthSniffing(found.index) { // it was only looked into for time-stamps
			phase.Step()
			continue
		}
		file.container = found.Container
		file.damaged = found.Damaged
		f.noteUnread(l.path(found.index), found.err)
		f.noteOutside(l, found.index, found.Outside)
		phase.Step()
	}
}

func (f *folder) sniff(l *listing, i int) sniffed {
	found, err := holder.Sniff(f.Files, l.path(i), f.data.top.path(cmp.Or(f.data.dir, l.dir)))
	var outside []string
	for _, path := range found.Outside {
		if rel, err := filepath.Rel(f.data.top.root, path); err == nil && path != l.path(i) {
			outside = append(outside, filepath.ToSlash(rel))
		}
	}
	slices.Sort(outside)
	found.Outside = slices.Compact(outside)
	return sniffed{found, i, err}
}

// noteOutside pairs a container with the files that it protects.
func (f *folder) noteOutside(l *listing, i int, outside []string) {
	rel := l.rel(i)
	for _, data := range outside {
		f.groups.outside[l.path(i)] = append(f.groups.outside[l.path(i)], data)
		if l == f.records {
			f.groups.records[data] = append(f.groups.records[data], rel)
		} else {
			f.groups.containers[data] = append(f.groups.containers[data], rel)
		}
	}
}
