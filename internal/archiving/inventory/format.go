package inventory

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// firstLine gives the version of the format.
const firstLine = "erskit inventory 1"

// legend lets a person read the file without erskit.
const legend = `# Fields are parted by tabs. In a path, %XX stands for the byte XX. Times are in UTC.
# Each line has PATH KIND REVISION NOTED, then any of these groups, and a checksum.
#   file SIZE MODIFIED SHA-256            the file itself
#   proves TIME                           its data existed then
#   stamps COUNT LATEST                   how many time-stamps it holds, and marks of the latest
#   due TIME TERMS                        when to renew it, and a mark of the trust that was assumed
#   data PATH SIZE MODIFIED SHA-256       a file that it protects; "member" if no name pairs them
#   listed-by PATH                        a record that protects it as a member
#   in-data-root                          its path starts from the top of the data
#   moved-to PATH, forgotten DAY          what became of it
# The checksum is the CRC-32 of this and all earlier lines, without checksums, comments and line ends.
# Where several files here have a path, the greatest REVISION, COUNT and NOTED count, in that order.`

// lastLine shows that a file was not cut short. No path starts with a slash.
const lastLine = "/end"

const absent = "-"

func appendField(line []byte, text string) []byte {
	return append(append(line, '\t'), cmp.Or(text, absent)...)
}

func appendTime(line []byte, t time.Time) []byte {
	return t.UTC().AppendFormat(append(line, '\t'), time.RFC3339Nano)
}

// escaped keeps a name on one line and in one field, apart from comments, and as text in a terminal.
func escaped(name string) string {
	isPlain := func(r rune) bool { return r != '%' && r != '#' && r != utf8.RuneError && unicode.IsPrint(r) }
	var text []byte
	for len(name) > 0 {
		r, size := utf8.DecodeRuneInString(name)
		if isPlain(r) {
			text = append(text, name[:size]...)
		} else {
			for _, b := range []byte(name[:size]) {
				text = fmt.Appendf(text, "%%%02X", b)
			}
		}
		name = name[size:]
	}
	return string(text)
}

func (s state) appendTo(line []byte) []byte {
	line = appendField(line, strconv.FormatInt(s.size, 10))
	return appendField(appendTime(line, s.modified), s.digest)
}

func (e *entry) appendTo(line []byte) []byte {
	line = append(line, escaped(e.path)...)
	line = appendField(line, string(e.kind))
	line = appendField(line, strconv.Itoa(e.revision))
	line = appendTime(line, e.noted)
	group := func(tag string, fields ...string) {
		line = appendField(line, tag)
		for _, field := range fields {
			line = appendField(line, field)
		}
	}
	if e.inDataRoot {
		group("in-data-root")
	}
	if e.kind != none {
		group("file")
		line = e.state.appendTo(line)
	}
	if !e.proves.IsZero() {
		group("proves", e.proves.UTC().Format(time.RFC3339Nano))
	}
	if e.isHolder() {
		group("stamps", strconv.Itoa(e.stamps.count), e.stamps.latest)
	}
	if e.terms != "" {
		group("due", e.due.UTC().Format(time.RFC3339), e.terms)
	}
	for _, m := range e.members {
		tag := "member"
		if m.isNamed {
			tag = "data"
		}
		group(tag, escaped(m.path))
		line = m.appendTo(line)
	}
	for _, path := range e.records {
		group("listed-by", escaped(path))
	}
	if e.movedTo != "" {
		group("moved-to", escaped(e.movedTo))
	}
	for _, day := range e.forgotten {
		group("forgotten", day)
	}
	return line
}

// fields reads a line. It keeps the first fault.
type fields struct {
	rest string
	err  error
}

func (f *fields) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

func (f *fields) text() (field string) {
	if f.rest == "" {
		f.fail(errors.New("a field is missing"))
	}
	field, f.rest, _ = strings.Cut(f.rest, "\t")
	return field
}

func (f *fields) optional() string {
	if field := f.text(); field != absent {
		return field
	}
	return ""
}

func (f *fields) number() int64 {
	n, err := strconv.ParseInt(f.text(), 10, 64)
	f.fail(err)
	return n
}

func (f *fields) time() time.Time {
	t, err := time.Parse(time.RFC3339Nano, f.text())
	f.fail(err)
	return t
}

// path refuses what leads out of the tree, since whoever hands over a tree writes its inventory.
func (f *fields) path() string {
	name, err := url.PathUnescape(f.text())
	f.fail(err)
	if name != path.Clean(name) || !filepath.IsLocal(name) {
		f.fail(fmt.Errorf("%.200q is no path within the archive", name))
	}
	return name
}

func (f *fields) state() state { return state{f.number(), f.time(), f.optional()} }

func parseEntry(line string) (*entry, error) {
	f := &fields{rest: line}
	e := &entry{key: key{path: f.path()}, kind: kind(f.text()), revision: int(f.number()), noted: f.time()}
	if !e.isHolder() && e.kind != other && e.kind != none {
		f.fail(fmt.Errorf("%.40q is no kind of file", e.kind))
	}
	for f.rest != "" && f.err == nil {
		switch tag := f.text(); tag {
		case "in-data-root":
			e.inDataRoot = true
		case "file":
			e.state = f.state()
		case "proves":
			e.proves = f.time()
		case "stamps":
			e.stamps = stamps{int(f.number()), f.optional()}
		case "due":
			e.due = f.time()
			e.terms = f.text()
		case "data", "member":
			e.members = append(e.members, member{f.path(), f.state(), tag == "data"})
		case "listed-by":
			e.records = append(e.records, f.path())
		case "moved-to":
			e.movedTo = f.path()
		case "forgotten":
			e.forgotten = append(e.forgotten, f.text())
		default:
			f.fail(fmt.Errorf("%.40q starts no group", tag))
		}
	}
	return e, f.err
}
