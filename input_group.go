package erskit

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// groupSource is source where a directory among the Data stands for its files.
// Neither the input's own file nor one of the other holders is among those.
func (in Input) groupSource(ctx context.Context, otherHolders ...string) holder.Source {
	var dirs, named []string
	for _, path := range in.Data {
		if in.files().IsDir(path) {
			dirs = append(dirs, path)
		} else {
			named = append(named, path)
		}
	}
	in.Data = named
	s := in.source()
	if s.Err != nil || len(dirs) == 0 {
		return s
	}
	seen := map[string]bool{} // a file that is reached twice is still one object
	for _, path := range named {
		seen[in.absolute(path)] = true
	}
	holders := append([]string{in.Path}, otherHolders...)
	top := in.commonParent(dirs)
	for _, dir := range dirs {
		members, passedOver, err := in.membersOf(ctx, dir, holders)
		if err != nil {
			s.Err = err
			return s
		}
		s.PassedOver = append(s.PassedOver, passedOver...)
		for _, object := range members {
			full := in.absolute(object.Path())
			if !seen[full] {
				object.Folder = folderBelow(top, full)
				s.Data = append(s.Data, object)
			}
			seen[full] = true
		}
	}
	return s
}

// membersOf returns the files that Create takes from a directory for a group, but for the holders.
// It warns of each entry that it cannot follow.
func (in Input) membersOf(ctx context.Context, dir string, holders []string) (members []*ers.Object, passedOver []verify.Finding, _ error) {
	items, err := Options{Group: true}.itemsToProtect(ctx, Input{Path: dir, FS: in.FS, Exclude: in.Exclude})
	if err != nil {
		return nil, nil, err
	}
	for item := range items {
		isHolder := slices.ContainsFunc(holders, func(path string) bool { return in.files().Same(path, item.File.Path) })
		if isHolder {
			continue
		}
		// Whether a member has changed is for the record to say.
		if item.Err != nil && !errors.Is(item.Err, creation.ErrMayBeMember) {
			return nil, nil, item.Err
		}
		if item.File.Kind == archive.KindNotFollowed {
			passedOver = append(passedOver, remark.New(rule.PassedOver, "", fmt.Sprintf("%s is not among the data: %s", item.File.Path, item.File.Reason)))
		}
		members = append(members, item.Data...)
	}
	if len(members) == 0 && ctx.Err() == nil {
		return nil, nil, fmt.Errorf("%s holds no data file; name the directory or the files that the record was made for", dir)
	}
	return members, passedOver, ctx.Err()
}

func (in Input) absolute(path string) string {
	full, _ := in.files().Abs(path) // it fails only where Stat does
	return full
}

// commonParent returns the nearest directory that lies above all of dirs.
func (in Input) commonParent(dirs []string) string {
	top := filepath.Dir(in.absolute(dirs[0]))
	for _, dir := range dirs[1:] {
		parent := filepath.Dir(in.absolute(dir))
		for !isWithin(top, parent) && top != filepath.Dir(top) {
			top = filepath.Dir(top)
		}
	}
	return top
}

func isWithin(top, path string) bool {
	rel, err := filepath.Rel(top, path)
	return err == nil && filepath.IsLocal(rel)
}

// folderBelow returns the way from top to a file's directory, or "" if there is none to go.
func folderBelow(top, file string) string {
	rel, err := filepath.Rel(top, filepath.Dir(file))
	if err != nil || rel == "." {
		return ""
	}
	return filepath.ToSlash(rel)
}
