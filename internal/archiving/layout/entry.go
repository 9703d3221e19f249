package layout

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/erskit/erskit/internal/archiving/holder"
)

// Kind is what an entry of a tree is. Each has exactly one.
type Kind string

// The kinds.
const (
	Record      Kind = "record"
	Data        Kind = "data"      // a record pairs with it
	Container   Kind = "container" // it holds records
	Unprotected Kind = "unprotected"
	Excluded    Kind = "excluded"
	NotFollowed Kind = "not-followed" // a link to a directory or out of the tree, a device, a pipe
)

// Entry is one thing in a tree other than a directory that could be read.
type Entry struct {
	Path string
	Kind Kind
	// InDataRoot marks a Path below the tree's DataRoot, and not below its Root.
	InDataRoot bool

	// Data is what a record's name or the map pairs it with, or the files outside
	// itself that a container protects. Members are the
	// files beside that which have no record of their own, and which every chain
	// of the record covers. Both are relative to where the data is.
	Data, Members []string
	// DataIsContainer marks a record whose one file of Data is an entry of the kind Container.
	DataIsContainer bool
	// Partial marks a record with no Data whose Members leave hashes unexplained.
	// They may be mere neighbours of data that is lost, so they vouch for nothing.
	Partial bool
	// Replaced are the paths of members that were superseded, if the tree is Renewing.
	Replaced []string
	// Unread is set if the record may have a further member, which could not be read.
	Unread error
	// Rivals are the other records in the directory with the same stem.
	Rivals []string
	// Twins are the other records of a record's first Data, if the tree is Completing.
	Twins []string

	// Records pair with the entry, and are relative to Root. A Record or a Container
	// that has some is their data too, and so is frozen.
	Records []string
	// Containers in the DataRoot refer to the entry, and are relative to that.
	// Those below Root are among the Records.
	Containers []string
	// covers are the Records and Containers of a holder, with those that pair with them.
	covers    []holder.Cover
	allCovers func(context.Context, string) []holder.Cover
	// Stamps are the full paths of its bare time-stamps, under NoteStamps.
	Stamps      []string
	stamps      stampRole
	isSecondary bool
	// Unnamed marks Data that no record's name, and no row of the map, pairs with.
	Unnamed bool
	// Suspicions are set for an Unprotected file that may be a changed member of a group.
	Suspicions []Suspicion

	// Reason says why the entry is excluded, not followed or no longer protected.
	Reason string
	// Err is why a Record cannot be used, or a directory or an Unprotected file cannot be read.
	Err error
}

// HoldsEvidence reports whether the entry is a holder.
func (e Entry) HoldsEvidence() bool { return e.Kind == Record || e.Kind == Container }

// File is an entry as a user sees it. Its JSON form is stable.
type File struct {
	Path string `json:"file"`
	Kind Kind   `json:"kind"`
	// Records are those that pair with the file.
	Records []string `json:"records,omitempty"`
	// Reason says why the file is excluded, not followed or no longer protected.
	Reason string `json:"reason,omitempty"`

	covers      []holder.Cover
	allCovers   func(context.Context, string) []holder.Cover
	stamps      stampRole
	isSecondary bool
	unjudged    bool // see IsUnjudged
	// rel and inDataRoot are those of its Entry.
	rel        string
	inDataRoot bool
}

// RecordPath returns the file at rel among the records.
func (t Tree) RecordPath(rel string) string { return filepath.Join(t.Root, rel) }

// DataPath returns the file at rel among the data.
func (t Tree) DataPath(rel string) string { return filepath.Join(cmp.Or(t.DataRoot, t.Root), rel) }

// PathOf returns the file that e stands for.
func (t Tree) PathOf(e Entry) string {
	if e.InDataRoot {
		return t.DataPath(e.Path)
	}
	return t.RecordPath(e.Path)
}

// FileOf returns e with paths that can be opened.
func (t Tree) FileOf(e Entry) File {
	f := File{Path: t.PathOf(e), Kind: e.Kind, Reason: e.Reason, covers: e.covers, allCovers: e.allCovers, rel: e.Path, inDataRoot: e.InDataRoot}
	f.stamps = e.stamps
	f.isSecondary = e.isSecondary
	if t.Stamps == JudgeStamps {
		e.stamps.describe(&f)
	}
	for _, record := range e.Records {
		f.Records = append(f.Records, t.RecordPath(record))
	}
	for _, container := range e.Containers {
		f.Records = append(f.Records, t.DataPath(container))
	}
	return f
}

// Account counts the entries of a tree by kind. Its JSON form is stable.
type Account struct {
	Records     int `json:"records"`
	Data        int `json:"data"`
	Containers  int `json:"containers"`
	Unprotected int `json:"unprotected"`
	Excluded    int `json:"excluded"`
	NotFollowed int `json:"notFollowed"`
}

// Add counts one entry.
func (a *Account) Add(kind Kind) {
	switch kind {
	case Record:
		a.Records++
	case Data:
		a.Data++
	case Container:
		a.Containers++
	case Unprotected:
		a.Unprotected++
	case Excluded:
		a.Excluded++
	case NotFollowed:
		a.NotFollowed++
	}
}

// Total is the number of entries.
func (a Account) Total() int {
	return a.Records + a.Data + a.Containers + a.Unprotected + a.Excluded + a.NotFollowed
}

// Plus returns the account of two parts of a tree.
func (a Account) Plus(b Account) Account {
	return Account{
		a.Records + b.Records, a.Data + b.Data, a.Containers + b.Containers,
		a.Unprotected + b.Unprotected, a.Excluded + b.Excluded, a.NotFollowed + b.NotFollowed,
	}
}

// PlaceOf returns the Path and InDataRoot of the entry that f stands for.
func PlaceOf(f File) (rel string, inDataRoot bool) { return f.rel, f.inDataRoot }
