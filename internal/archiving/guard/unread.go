package guard

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
)

// ErrUnreadRecord refuses to replace a file of which nothing shows that no record covers it.
var ErrUnreadRecord = errors.New("a record that may cover it cannot be read")

// unreadFile is a record, or a possible container, that could not be read. With
// neither dirs nor below, it may cover any file.
type unreadFile struct {
	path string
	err  error
	// dirs hold the data that the record is paired with, and so its other members.
	dirs []string
	// below is the directory of a container, which refers to nothing above it.
	below string
}

func (u unreadFile) Error() string { return fmt.Sprintf("%v: %v", ErrUnreadRecord, u.err) }

func (u unreadFile) Unwrap() error { return ErrUnreadRecord }

// isUnread tells a file that could not be read from one that is damaged or gone.
func isUnread(err error) bool {
	return errors.As(err, new(*fs.PathError)) && !errors.Is(err, fs.ErrNotExist)
}

func dirsOf(data []*ers.Object) (dirs []string) {
	for _, object := range data {
		dirs = append(dirs, absolute(filepath.Dir(object.Path())))
	}
	return dirs
}

// firstCovering returns the first of the files that may cover the one at path, or nil.
func firstCovering(unread []unreadFile, path string) error {
	if len(unread) == 0 {
		return nil
	}
	dir := absolute(filepath.Dir(path))
	for _, u := range unread {
		if u.reaches(dir) {
			return u
		}
	}
	return nil
}

func (u unreadFile) reaches(dir string) bool {
	if u.below == "" {
		return u.dirs == nil || slices.Contains(u.dirs, dir)
	}
	rel, err := filepath.Rel(u.below, dir)
	return err == nil && filepath.IsLocal(rel)
}
