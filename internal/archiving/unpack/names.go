package unpack

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
)

// ownName returns the name by which the container knows an object of the proof.
func ownName(proof holder.Proof, object *ers.Object) string {
	if slices.Contains(proof.Files, object.Name) {
		return filepath.Base(object.Name)
	}
	return object.Name
}

// reserve gives each object its own name where that is safe, before any other
// object is renamed to it.
func (l *plan) reserve(proofs []holder.Proof) error {
	for _, proof := range proofs {
		l.places[proof.Name] = proof.Record != nil
	}
	for _, proof := range proofs {
		data, err := proof.Data()
		if err != nil {
			return pipeline.About(proof, err)
		}
		for i, object := range data {
			if len(proof.Objects[i].Members) == 0 && !object.DigestsOnly() {
				l.reserveName(object, ownName(proof, object))
			}
		}
		for _, object := range l.listedFiles(proof) {
			l.reserveName(object, object.Name)
		}
	}
	return nil
}

func (l *plan) reserveName(object *ers.Object, name string) {
	if l.reserved[object] == "" && isSafePath(name) && l.claim(name) {
		l.reserved[object] = name
	}
}

// deepestPath bounds the folders in a name that is kept, and longestPath its bytes.
const (
	deepestPath = 32
	longestPath = 1000
)

func isSafePath(name string) bool {
	parts := strings.Split(name, "/")
	needsChange := func(part string) bool { return safe(part) != part }
	isShort := len(parts) <= deepestPath && len(name) <= longestPath
	return isShort && !slices.ContainsFunc(parts, needsChange) && !isLikeRecord(name)
}

// isLikeRecord reports whether a walk would take a file of that name for a record.
func isLikeRecord(name string) bool {
	_, hasSuffix := layout.Stem(name)
	return hasSuffix || strings.EqualFold(path.Ext(name), ".evr")
}

// put returns the name of the object's file, which all records share.
func (l *plan) put(object *ers.Object, wanted string) string {
	if l.written[object] != "" || object.DigestsOnly() {
		return l.written[object]
	}
	name := l.reserved[object]
	if name == "" {
		name = safe(wanted)
		if isLikeRecord(name) {
			name += ".data"
		}
		name = l.free(strings.TrimSuffix(name, path.Ext(name)), path.Ext(name))
	}
	l.written[object] = name
	l.files = append(l.files, file{name, object})
	return name
}

// claim takes a name, unless some file system would hold it equal to one that is
// taken, or would need a file and a folder under one name.
func (l *plan) claim(name string) bool {
	key := strings.ToLower(norm.NFC.String(name))
	if l.taken[key] || l.folders[key] {
		return false
	}
	var above []string
	for dir := path.Dir(key); dir != "."; dir = path.Dir(dir) {
		if l.taken[dir] {
			return false
		}
		above = append(above, dir)
	}
	l.taken[key] = true
	for _, dir := range above {
		l.folders[dir] = true
	}
	return true
}

func (l *plan) free(stem, extension string) string {
	name := stem + extension
	for number := len(l.files) + 1; !l.claim(name); number++ {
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
