package desk

import (
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit"
)

// folder is an fs.FS of given files, by their paths. The library looks at the
// neighbours of a file, so each call gets a folder with only what it may use.
type folder map[string]File

// add returns the path of the file. Containers refer to files by name, so a second
// file of the same name keeps it, in a directory of its own.
func (f folder) add(file File) string {
	at := file.Name
	for n := 2; f.has(at); n++ {
		at = fmt.Sprintf("(%d)/%s", n, file.Name)
	}
	f[at] = file
	return at
}

func (f folder) has(at string) bool {
	_, found := f[at]
	return found
}

// inputOf returns a proof with its data, as the library takes them.
func inputOf(proof File, data ...File) erskit.Input {
	all := folder{}
	in := erskit.Input{FS: all, Path: all.add(proof)}
	for _, file := range data {
		in.Data = append(in.Data, all.add(file))
	}
	return in
}

func (f folder) Open(at string) (fs.File, error) {
	if file, found := f[at]; found {
		content := &windowed{source: file.Content, size: file.Size}
		return openFile{io.NewSectionReader(content, 0, file.Size), info{name: file.Name, size: file.Size}}, nil
	}
	if _, err := f.ReadDir(at); err != nil {
		return nil, err
	}
	return openFile{io.NewSectionReader(nil, 0, 0), info{name: path.Base(at), mode: fs.ModeDir}}, nil
}

// ReadDir leaves out the directories, which no search for neighbours should enter.
func (f folder) ReadDir(dir string) (entries []fs.DirEntry, err error) {
	for at, file := range f {
		if path.Dir(at) == dir {
			entries = append(entries, fs.FileInfoToDirEntry(info{name: file.Name, size: file.Size}))
		}
	}
	if entries == nil {
		return nil, &fs.PathError{Op: "open", Path: dir, Err: fs.ErrNotExist}
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, nil
}

type openFile struct {
	*io.SectionReader
	info info
}

func (f openFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (openFile) Close() error                 { return nil }

type info struct {
	name string
	size int64
	mode fs.FileMode
}

func (i info) Name() string       { return i.name }
func (i info) Size() int64        { return i.size }
func (i info) Mode() fs.FileMode  { return i.mode | 0o444 }
func (i info) ModTime() time.Time { return time.Time{} }
func (i info) IsDir() bool        { return i.mode.IsDir() }
func (i info) Sys() any           { return nil }
