package main

import (
	"errors"
	"syscall/js"

	"github.com/erskit/erskit/cmd/erskit-web/internal/desk"
	"github.com/erskit/erskit/internal/wire/webpage"
)

// filesOf takes the page's list, whose entries have a File and a role.
func filesOf(list js.Value, watcher *meter) (given []desk.File) {
	for i := range list.Length() {
		entry := list.Index(i)
		file := entry.Get("file")
		content := &browserFile{
			file:    file,
			name:    file.Get("name").String(),
			size:    int64(file.Get("size").Float()),
			watcher: watcher,
		}
		given = append(given, desk.File{
			Name:    content.name,
			Size:    content.size,
			Content: content,
			Role:    desk.Role(entry.Get("role").String()),
		})
	}
	return given
}

// browserFile is an io.ReaderAt over a File, which stays on the disk.
type browserFile struct {
	file    js.Value
	name    string
	size    int64
	watcher *meter
}

var errGone = errors.New("the browser cannot read it: it was changed or moved after it was chosen")

func (f *browserFile) ReadAt(p []byte, offset int64) (int, error) {
	end := offset + int64(len(p))
	part := js.Global().Call("readPart", f.file, float64(offset), float64(end))
	if part.IsNull() || part.Length() != len(p) {
		return 0, errGone
	}
	f.watcher.tell(position{Doing: "reading " + webpage.Plain(f.name), Done: end, Total: f.size})
	return js.CopyBytesToGo(p, part), nil
}
