package layout

import (
	"context"
	"iter"
)

// Pair is a record with its data. With Err it is a file that cannot be used.
type Pair struct {
	Record string
	Data   []string // empty if none was found
	// Rivals are the other records in the directory with the same stem.
	Rivals []string
	Err    error
}

// Walk yields the records among the Entries.
func (t Tree) Walk() iter.Seq[Pair] {
	t.NamesOnly = true
	return func(yield func(Pair) bool) {
		for e := range t.Entries(context.Background()) {
			if (e.Kind == Record || e.Err != nil) && !yield(Pair{e.Path, e.Data, e.Rivals, e.Err}) {
				return
			}
		}
	}
}

// DataFiles yields the files below root that are not records, each as the Data
// of a Pair with no Record.
func DataFiles(root string) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for e := range (Tree{Root: root, Creating: true}).Entries(context.Background()) {
			if e.Kind == NotFollowed && e.Err == nil {
				e.Err = checkFile(root, e.Path)
			}
			if e.Kind != Record && e.Kind != Excluded && !yield(Pair{Data: []string{e.Path}, Err: e.Err}) {
				return
			}
		}
	}
}
