package layout

import (
	"context"
	"errors"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/work/parallel"
)

// StampMode says what a walk makes of files that hold time-stamps and no record of
// their own: bare time-stamps, and containers that erskit does not rewrite.
type StampMode int

const (
	// IgnoreStamps takes them for any other file.
	IgnoreStamps StampMode = iota
	// NoteStamps marks them and their data, and changes no Kind.
	NoteStamps
	// JudgeStamps makes each a Container, unless a record protects it or its data.
	JudgeStamps
)

// stampSuffixes are those of files that may be bare time-stamps. eLabFTW uses the last.
var stampSuffixes = []string{".tsr", ".tst", ".asn1"}

// stampRole is what a file has to do with time-stamps.
type stampRole uint8

const (
	noStamps stampRole = iota
	stampedContainer
	bareStamp
	orphanStamp // it is of no file here
	spareStamp  // a record protects its data
	noProof     // a request, or a refusal
)

// isCovered reports whether a record protects file i.
func (f *folder) isCovered(l *listing, i int) bool {
	if l != f.data {
		return false
	}
	rel := l.rel(i)
	return f.ownRecords(i) != nil || len(f.groups.records[rel])+len(f.groups.containers[rel]) > 0
}

// needsNoStamp reports whether a record protects data file i, from outside or from within.
// A renewal changes a file that holds records, so an old time-stamp of it must fail nothing.
func (f *folder) needsNoStamp(i int) bool {
	file := f.data.files[i]
	holdsRecords := file.record || file.container && file.stamps == noStamps
	return holdsRecords || f.isCovered(f.data, i)
}

// takeStamps enters a file that holds only time-stamps, with the data outside it.
// Where a record protects the file it was data once, so only a verification looks into it.
func (f *folder) takeStamps(l *listing, i int, role stampRole, data []string, isCovered bool) {
	file := &l.files[i]
	file.stamps = role
	file.isSecondary = isCovered
	file.container = f.Stamps == JudgeStamps && (!isCovered || f.Verifying)
	switch {
	case file.container && isCovered:
		f.groups.outside[l.path(i)] = data
	case file.container:
		f.noteOutside(l, i, data)
	}
}

// pairedStamp is a file with the name of a bare time-stamp, once it has been looked into.
type pairedStamp struct {
	in        *listing
	index     int
	role      stampRole
	data      int
	isCovered bool
}

// findStamps pairs the bare time-stamps with their data.
func (f *folder) findStamps(ctx context.Context) {
	var named []pairedStamp
	for _, l := range f.listings() {
		for i, file := range l.files {
			if file.record || file.aside != notAside || file.container && !file.known || l.check(i) != nil {
				continue
			}
			if _, isRequest := cutSuffix(file.name, []string{".tsq"}); isRequest {
				l.files[i].stamps = noProof
			} else if _, mayBeStamp := cutSuffix(file.name, stampSuffixes); mayBeStamp {
				named = append(named, pairedStamp{in: l, index: i})
			}
		}
	}
	if len(named) == 0 {
		return
	}
	all := sync.OnceValue(f.stampedCandidates)
	pair := func(s pairedStamp) pairedStamp { return f.pairStamp(ctx, s, all) }
	// All are paired before any is entered, so that one does not hide another of the same file.
	for _, s := range slices.Collect(parallel.Map(ctx, slices.Values(named), window, pair, nil)) {
		s.in.files[s.index].container = false
		s.in.files[s.index].stamps = s.role
		if s.role != bareStamp {
			continue
		}
		data := f.data.rel(s.data)
		if f.Stamps == NoteStamps {
			f.groups.stamps[data] = append(f.groups.stamps[data], s.in.path(s.index))
		}
		f.takeStamps(s.in, s.index, bareStamp, []string{data}, s.isCovered)
	}
}

// mayBeStamped reports whether data file i could be what a bare time-stamp is for.
func (f *folder) mayBeStamped(i int) bool {
	file := f.data.files[i]
	return !file.record && !IsNamedLikeStamp(file.name) && file.aside != asOwn && f.data.check(i) == nil
}

func (f *folder) stampedCandidates() *candidates {
	c := f.noCandidates()
	for i := range f.data.files {
		if f.mayBeStamped(i) {
			c.files = append(c.files, i)
		}
	}
	return c
}

func (f *folder) pairStamp(ctx context.Context, s pairedStamp, all func() *candidates) pairedStamp {
	file := s.in.files[s.index]
	s.isCovered = f.isCovered(s.in, s.index)
	byName, isExact := f.stampedByName(s.in, s.index)
	// A file that the Memory has as no holder was not to be judged when it was noted.
	wasSpare := file.known && !file.isNotedHolder && !f.SniffsData
	if f.Stamps == JudgeStamps && (wasSpare || isExact && f.needsNoStamp(byName[0])) {
		s.role = spareStamp
		return s
	}
	record, err := holder.ReadTimeStamp(f.Files, s.in.path(s.index))
	switch {
	case errors.Is(err, holder.ErrNoToken):
		s.role = noProof
		return s
	case errors.Is(err, holder.ErrNoTimeStamp), err != nil && len(byName) != 1:
		return s
	case err != nil || isExact: // a damaged one fails as a record would
		s.data = byName[0]
	default:
		s.data = f.stampedByImprint(ctx, record.Initial(), byName, all)
	}
	switch {
	case s.data < 0:
		s.role = orphanStamp
	case f.Stamps == JudgeStamps && f.needsNoStamp(s.data):
		s.role = spareStamp
	default:
		s.role = bareStamp
	}
	return s
}

// stampedByName returns the files that the name of time-stamp i suggests: FILE for
// FILE.tsr, which is exact, or else those of STEM.tsr or STEM.AUTHORITY.tsr.
func (f *folder) stampedByName(l *listing, i int) (found []int, isExact bool) {
	stem, _ := cutSuffix(l.files[i].name, stampSuffixes)
	isOther := func(j int) bool { return !f.mayBeStamped(j) || l == f.data && j == i }
	if found = f.data.called(stem); len(found) > 0 {
		found = slices.DeleteFunc(f.data.candidates(stem), func(j int) bool { return f.data.check(j) != nil })
		return found, len(found) == 1
	}
	if found = slices.DeleteFunc(f.data.candidates(stem), isOther); len(found) > 0 || path.Ext(stem) == "" {
		return found, false
	}
	return slices.DeleteFunc(f.data.candidates(strings.TrimSuffix(stem, path.Ext(stem))), isOther), false
}

// stampedByImprint returns the file that the time-stamp covers, or -1. If there is none, a
// name that fits just one file stands, since that file was then changed.
func (f *folder) stampedByImprint(ctx context.Context, s ers.Stamp, byName []int, all func() *candidates) int {
	if form := (ers.Form{Hash: s.Hash}); s.Hash.Known() {
		imprint := string(s.Leaves()[0])
		for _, i := range byName {
			if slices.Contains(all().hash(ctx, f.data.path(i), form).digests, imprint) {
				return i
			}
		}
		if found := all().index(ctx, form)[imprint]; len(found) > 0 {
			return found[0]
		}
	}
	if len(byName) == 1 {
		return byName[0]
	}
	return -1
}

// StampedBy returns the file that the bare time-stamp of s is for, as a walk would pair it.
func (Beside) StampedBy(s holder.Source) []*ers.Object {
	if s.Files.Holds(s.Path) {
		return nil
	}
	t := Tree{Files: s.Files, Root: filepath.Dir(s.Path), DataRoot: s.DataRoot, Stamps: NoteStamps}
	f := t.walker().open(".", ".")
	for _, i := range f.records.called(filepath.Base(s.Path)) {
		paired := f.pairStamp(context.Background(), pairedStamp{in: f.records, index: i}, sync.OnceValue(f.stampedCandidates))
		if f.records.files[i].name == filepath.Base(s.Path) && paired.role == bareStamp {
			return []*ers.Object{ers.FileIn(s.Files, f.data.path(paired.data))}
		}
	}
	return nil
}

// describe says to a user what an entry is that has to do with time-stamps.
func (role stampRole) describe(f *File) {
	switch {
	case role == bareStamp && f.Kind == Container:
		f.Kind = Record
	case f.Kind != Unprotected:
	case role == orphanStamp:
		f.Reason = "a time-stamp of no file in its directory"
	case role == spareStamp:
		f.Kind = Excluded
		f.Reason = "a time-stamp of a file that a record protects"
	case role == noProof:
		f.Kind = Excluded
		f.Reason = "a request for a time-stamp, or a refusal of one"
	}
}

// HoldsOnlyStamps reports whether the entry has time-stamps that erskit does not extend.
func (e Entry) HoldsOnlyStamps() bool { return e.stamps != noStamps && e.stamps != noProof }

// IsBesideStamp reports whether the entry is a bare time-stamp, or a request or a refusal.
func (e Entry) IsBesideStamp() bool { return e.stamps != noStamps && e.stamps != stampedContainer }

// HoldsOnlyStamps is Entry.HoldsOnlyStamps for the entry that f stands for.
func HoldsOnlyStamps(f File) bool { return Entry{stamps: f.stamps}.HoldsOnlyStamps() }

// Unheeded returns f as mere data, if a record protects it and its own time-stamps
// may therefore fail nothing. why is what is wrong with those.
func Unheeded(f File, why string) (_ File, isData bool) {
	if !f.isSecondary {
		return f, false
	}
	f.Kind = Data
	f.Reason = "a record protects it, but its own time-stamps do not hold: " + why
	f.unjudged = true
	return f, true
}

// SetAside returns f as excluded, if it is a bare time-stamp that needs no record, or no proof at all.
func SetAside(f File) File {
	role := f.stamps
	if role == bareStamp {
		role = spareStamp
	}
	role.describe(&f)
	return f
}

// IsNamedLikeStamp reports whether the name is that of a bare time-stamp, or of a request for one.
func IsNamedLikeStamp(name string) bool {
	_, hasSuffix := cutSuffix(name, []string{".tsr", ".tst", ".tsq"})
	return hasSuffix
}
