// Package unpack lays the records of a container out as plain files, beside the
// exact bytes that they cover, so that the directory verifies by itself.
package unpack

import (
	"bytes"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// File is a file to be written. Its name is one element, whatever the container says.
type File struct {
	Name    string
	Content io.WriterTo
}

// Layout is what a container becomes.
type Layout struct {
	Files []File
	// Records has an entry for each of the container's records.
	Records []Record
	// Map pairs the records that their names do not pair.
	Map layout.Map

	taken   map[string]bool
	written map[*ers.Object]string
}

// Record is where a record went.
type Record struct {
	Name string // empty if its place holds nothing readable
	// Members counts the files whose digests collapse into one hash.
	Members int
	// Joined is the file of those digests, if one serves every chain.
	Joined string
}

// Plan names the files. It reads only what shows which reading a record covers.
func Plan(contents *container.Contents) (*Layout, error) {
	l := &Layout{Map: layout.Map{}, taken: map[string]bool{}, written: map[*ers.Object]string{}}
	for i, place := range contents.Records {
		l.Records = append(l.Records, Record{})
		if place.Record == nil {
			continue
		}
		if err := l.add(place, &l.Records[i], fmt.Sprintf("record-%d", i+1)); err != nil {
			return nil, fmt.Errorf("%s: %w", place.Name, err)
		}
	}
	return l, nil
}

func (l *Layout) add(place container.Record, r *Record, stem string) error {
	data, err := place.Data()
	if err != nil {
		return err
	}
	var names []string
	for i, object := range data {
		if members := place.Objects[i].Members; len(members) > 0 {
			for _, member := range members {
				l.put(member, stem+"."+filepath.Base(member.Name))
			}
			r.Members += len(members)
			if object, err = joined(place.Record, members); err != nil {
				return err
			} else if object != nil {
				r.Joined = l.put(object, stem+".digests")
				names = append(names, r.Joined)
			}
		} else if slices.Contains(place.Files, object.Name) && !object.DigestsOnly() {
			names = append(names, l.put(object, filepath.Base(object.Name)))
		} else if !object.DigestsOnly() {
			names = append(names, l.put(object, object.Name))
		}
	}
	suffix := layout.Suffix(place.Record.Syntax == ers.XML)
	if len(names) == 1 && l.claim(names[0]+suffix) {
		r.Name = names[0] + suffix
	} else if r.Name = l.free(stem, suffix); len(names) > 0 {
		l.Map[r.Name] = names
	}
	l.Files = append(l.Files, File{r.Name, bytes.NewReader(place.Record.Bytes())})
	return nil
}

// joined returns the sorted digests of the members, whose hash the record lists.
// It returns nil if the record has chains of several algorithms.
func joined(record *ers.Record, members []*ers.Object) (*ers.Object, error) {
	h := record.Initial().Hash
	for r := record; r != nil; r, _ = anyers.Source(r) {
		if !h.Known() || slices.ContainsFunc(r.Chains, func(c ers.Chain) bool { return c.Form().Hash != h }) {
			return nil, nil
		}
	}
	var digests [][]byte
	for _, member := range members {
		digest, err := member.Digest(ers.Form{Hash: h})
		if err != nil {
			return nil, err
		}
		digests = append(digests, digest)
	}
	slices.SortFunc(digests, bytes.Compare)
	return ers.Bytes("the joined digests", slices.Concat(digests...)), nil
}

// put returns the name of the object's file, which all records share.
func (l *Layout) put(object *ers.Object, wanted string) string {
	if l.written[object] == "" && !object.DigestsOnly() {
		name := safe(wanted)
		if _, likeRecord := layout.Stem(name); likeRecord || strings.EqualFold(path.Ext(name), ".evr") {
			name += ".data"
		}
		l.written[object] = l.free(strings.TrimSuffix(name, path.Ext(name)), path.Ext(name))
		l.Files = append(l.Files, File{l.written[object], object})
	}
	return l.written[object]
}

// claim takes a name, unless some file system would hold it equal to one that is taken.
func (l *Layout) claim(name string) bool {
	key := strings.ToLower(norm.NFC.String(name))
	free := !l.taken[key]
	l.taken[key] = true
	return free
}

func (l *Layout) free(stem, extension string) string {
	name := stem + extension
	for number := len(l.Files) + 1; !l.claim(name); number++ {
		name = fmt.Sprintf("%s.%d%s", stem, number, extension)
	}
	return name
}

// longestName leaves room for a number and a record's suffix within 255 bytes.
const longestName = 200

// safe turns any text into the name of an ordinary, visible file.
func safe(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	name = strings.Trim(strings.ToValidUTF8(name[max(0, len(name)-longestName):], ""), ". ")
	if !filepath.IsLocal(name) { // it is empty, or a device on Windows
		name = "object-" + name
	}
	return name
}
