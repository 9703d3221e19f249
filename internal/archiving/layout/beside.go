package layout

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
)

// Beside applies the rules of a walk to one record that was named alone. It lists
// directories, so within a walk use what its entries say.
type Beside struct {
	// MembersOnly leaves a record with no data as it is.
	MembersOnly bool
}

// Data returns what the nearest stored map pairs the record with, or else what its name does.
func (b Beside) Data(s holder.Source) (data []*ers.Object, err error) {
	if b.MembersOnly || s.Files.Holds(s.Path) { // what is held lies in no directory
		return nil, nil
	}
	t := Tree{Files: s.Files, DataRoot: s.DataRoot}
	paths, err := t.storedData(s.Path)
	if err == nil && paths == nil {
		paths, err = t.namedData(s.Path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	return filesAt(s.Files, paths), nil
}

// storedData takes the DataRoot, if there is one, for the top of the map's tree.
func (t Tree) storedData(record string) (paths []string, err error) {
	root, dir, m, err := StoredAround(t.Files, filepath.Dir(record))
	r := row{record: path.Join(dir, filepath.Base(record))}
	for name, data := range m {
		spelledAlike := !isASCII(name) && norm.NFC.String(name) == norm.NFC.String(r.record)
		if name == r.record || r.data == nil && spelledAlike {
			r.data = data
		}
	}
	if r.data == nil {
		return nil, err
	}
	stored := mapping{data: place{t.Files, cmp.Or(t.DataRoot, root)}, stored: true}
	paths, err = stored.dataOf(&r)
	for i := range paths {
		paths[i] = stored.data.path(paths[i])
	}
	return paths, err
}

func (t Tree) namedData(record string) ([]string, error) {
	dir := place{t.Files, cmp.Or(t.DataRoot, filepath.Dir(record))}
	stem := RecordStem(filepath.Base(record))
	if stem == filepath.Base(record) {
		return nil, nil
	}
	if t.Files.IsRegular(dir.path(stem)) {
		return []string{dir.path(stem)}, nil
	}
	l := dir.list(".")
	if l.err != nil {
		return nil, l.err
	}
	first, end := l.startingWith(sortKey(stem) + ".")
	for i := first; i < end; i++ {
		_, named := Stem(l.files[i].name)
		l.files[i].record = named || l.isRecordByContent(i) || t.Files.Same(l.path(i), record)
	}
	switch i := int(l.dataIndex(stem)); i {
	case noData:
		return nil, nil
	case ambiguous:
		return nil, l.ambiguity(stem)
	default:
		return []string{l.path(i)}, l.check(i)
	}
}

// Members looks beside the data, or without any beside the record, as a Tree
// that is Renewing does. Without data it returns only a whole group, since a part
// may be mere neighbours of data that is lost.
func (Beside) Members(ctx context.Context, s holder.Source, record *ers.Record) (group holder.Group, err error) {
	var named, dirs []string
	for _, object := range s.Data {
		if object.Path() != "" {
			named = append(named, object.Path())
			dirs = append(dirs, filepath.Dir(object.Path()))
		}
	}
	hasNoOthers := len(record.Initial().Leaves()) <= min(len(named), 1)
	hasNoNeighbours := len(s.Data) == 0 && s.Files.Holds(s.Path)
	if hasNoOthers || hasNoNeighbours {
		return group, nil
	}
	if dirs == nil {
		dirs = []string{cmp.Or(s.DataRoot, filepath.Dir(s.Path))}
	}
	slices.Sort(dirs)
	for _, dir := range slices.Compact(dirs) {
		found, partial, err := membersIn(ctx, s, dir, record, named)
		if err != nil || partial && len(s.Data) == 0 {
			return holder.Group{}, err
		}
		group.Members = append(group.Members, found.Members...)
		group.Unread = cmp.Or(group.Unread, found.Unread)
	}
	if len(named) < len(s.Data) { // data that is known by a digest, or comes from a pipe, may be one of these files
		group.Members = slices.DeleteFunc(group.Members, func(member *ers.Object) bool {
			return slices.ContainsFunc(s.Data, func(object *ers.Object) bool { return SameDigest(object, member, record.Chains[0].Form()) })
		})
	}
	return group, ctx.Err()
}

func membersIn(ctx context.Context, s holder.Source, dir string, record *ers.Record, named []string) (found holder.Group, partial bool, err error) {
	root, rel, _, err := StoredAround(s.Files, dir)
	if err != nil {
		return found, false, err
	}
	data := place{s.Files, root}.list(rel)
	records := data
	if recordDir := filepath.Dir(s.Path); !s.Files.Same(recordDir, dir) {
		records = place{s.Files, recordDir}.list(".") // it may be unreadable, or not be there yet
	}
	c := Tree{Files: s.Files, Root: root, Renewing: true}.walker().pair(records, data).candidates()
	pathOf := func(i int) string { return filepath.Join(dir, data.files[i].name) }
	c.files = slices.DeleteFunc(c.files, func(i int) bool {
		return slices.ContainsFunc(named, func(path string) bool { return filepath.Clean(path) == pathOf(i) })
	})
	if len(c.files) == 0 {
		return found, false, data.err
	}
	g := c.groupOf(ctx, record, named)
	for _, i := range g.members {
		found.Members = append(found.Members, ers.FileIn(s.Files, pathOf(i)))
	}
	if len(named)+len(g.members) > 0 {
		found.Members = append(found.Members, filesAt(s.Files, g.replaced)...)
	}
	found.Unread = g.unread
	return found, g.partial, data.err
}

// SameDigest reports whether both objects can be read, and have the same digest in the form.
func SameDigest(a, b *ers.Object, form ers.Form) bool {
	first, firstErr := a.Digest(form)
	second, err := b.Digest(form)
	return firstErr == nil && err == nil && bytes.Equal(first, second)
}
