package renewal

import (
	"bytes"
	"context"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// Members returns the files that record, read from path, covers as a group with
// data, though nobody named them. They are looked for beside the data, or without
// any in dataDir.
func Members(ctx context.Context, record *ers.Record, path, dataDir string, data []*ers.Object) (members []*ers.Object, err error) {
	var named []string
	for _, object := range data {
		if object.Path() != "" {
			named = append(named, object.Path())
		}
	}
	found, partial, err := layout.Members(ctx, record, path, named, dataDir)
	if partial && len(data) == 0 { // they may be mere neighbours of data that is lost
		return nil, err
	}
	for _, file := range found {
		// Data that is known by a digest, or comes from a pipe, may be this very file.
		member := ers.File(file)
		form := record.Chains[0].Form()
		if len(named) == len(data) || !slices.ContainsFunc(data, func(object *ers.Object) bool { return sameDigest(object, member, form) }) {
			members = append(members, member)
		}
	}
	return members, err
}

func sameDigest(a, b *ers.Object, form ers.Form) bool {
	first, firstErr := a.Digest(form)
	second, err := b.Digest(form)
	return firstErr == nil && err == nil && bytes.Equal(first, second)
}
