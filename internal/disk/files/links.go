package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// IsDisk reports whether path names a file of the operating system.
func (s System) IsDisk(path string) bool { return s.fsys == nil && !s.Holds(path) }

// OnDisk returns the operating system's path of a file, or "" if it has none. A file
// of an fs.FS may have one, as with os.DirFS.
func (s System) OnDisk(path string) string {
	if path == "" || s.IsDisk(path) {
		return path
	}
	f, err := s.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close() //nolint:errcheck // only read
	if own, ok := f.(*os.File); ok {
		return own.Name()
	}
	return ""
}

// Abs returns the path from the root. It follows no link.
func (s System) Abs(path string) (string, error) {
	if s.fsys == nil {
		return filepath.Abs(path)
	}
	return filepath.Join(string(filepath.Separator), nameIn(path)), nil
}

// mostLinks ends a chain of links that leads in a circle.
const mostLinks = 40

var errLinkLeaves = errors.New("a link leads outside the file system, or in a circle")

// Resolve returns the path from the root, with every link on it followed.
func (s System) Resolve(file string) (string, error) {
	if s.fsys == nil {
		full, err := filepath.Abs(file)
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(full)
	}
	resolved := "."
	rest := strings.Split(nameIn(file), "/")
	for links := 0; len(rest) > 0; {
		next := path.Join(resolved, rest[0])
		rest = rest[1:]
		info, err := fs.Lstat(s.fsys, next)
		if err != nil {
			return "", err
		}
		if info.Mode()&fs.ModeSymlink == 0 {
			resolved = next
			continue
		}
		target, err := fs.ReadLink(s.fsys, next)
		if err != nil {
			return "", err
		}
		links++
		if path.IsAbs(target) || filepath.IsAbs(target) || links > mostLinks {
			return "", &fs.PathError{Op: "open", Path: file, Err: errLinkLeaves}
		}
		rest = append(strings.Split(target, "/"), rest...)
	}
	return s.Abs(resolved)
}

// Within returns where path lies below root, with links followed and with
// slashes, or "" if it does not. Both must exist.
func (s System) Within(root, path string) (string, error) {
	root, err := s.Resolve(root)
	if err != nil {
		return "", err
	}
	path, err = s.Resolve(path)
	if err != nil {
		return "", err
	}
	if rel, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(rel) {
		return filepath.ToSlash(rel), nil
	}
	return "", nil
}

// Same reports whether both paths exist and name one file.
func (s System) Same(a, b string) bool {
	if s.fsys != nil {
		rel, _ := s.Within(a, b) // what cannot be resolved is no file
		return rel == "."
	}
	first, err := s.Stat(a)
	if err != nil {
		return false
	}
	second, err := s.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// Below returns what opens the regular file at rel below dir, or nil if there is
// none. Neither ".." nor a link leads outside dir.
func (s System) Below(dir, rel string) func() (io.ReadCloser, error) {
	if s.fsys != nil {
		full := filepath.Join(dir, rel)
		if inside, _ := s.Within(dir, full); inside == "" || !filepath.IsLocal(rel) || !s.IsRegular(full) {
			return nil
		}
		return func() (io.ReadCloser, error) { return s.Open(full) }
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil
	}
	defer root.Close() //nolint:errcheck // only read
	if info, err := root.Stat(rel); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return func() (io.ReadCloser, error) { return os.OpenInRoot(dir, rel) }
}

// Unchanged reports whether two looks at a path show one file in one state.
func Unchanged(was, now fs.FileInfo) bool {
	if was == nil || now == nil {
		return false
	}
	hasIdentity := os.SameFile(was, was) // only a file on the disk has one
	replaced := hasIdentity && !os.SameFile(was, now)
	return !replaced && was.Size() == now.Size() && was.ModTime().Equal(now.ModTime())
}
