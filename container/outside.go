package container

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
)

// outside finds the files that a container refers to.
type outside struct {
	system files.System
	given  []*ers.Object
	dir    string
	found  map[string]*ers.Object // by the path that a URI gives
	asked  map[*ers.Object]bool
}

func (o *outside) find(uri string) *ers.Object {
	if o.found == nil {
		o.found = map[string]*ers.Object{}
		o.asked = map[*ers.Object]bool{}
	}
	name, relative := model.PathOf(uri)
	object := o.found[name]
	if object == nil {
		object = o.search(uri, name, relative)
	}
	o.found[name] = object
	o.asked[object] = true
	return object
}

func (o *outside) search(uri, name string, relative bool) *ers.Object {
	if uri == "" && len(o.given) == 1 { // a signature may leave its one file unnamed
		return o.given[0]
	}
	var best *ers.Object
	for _, object := range o.given {
		if common := commonEnd(object.Name, name); common > 0 && (best == nil || common > commonEnd(best.Name, name)) {
			best = object
		}
	}
	if best == nil {
		best = fileBelow(o.system, o.dir, name)
	}
	if best == nil && !relative && filepath.IsLocal(name) { // the place that it names is another machine's
		best = fileBelow(o.system, o.dir, path.Base(name))
	}
	return best
}

// commonEnd counts the last elements that two paths share.
func commonEnd(a, b string) (count int) {
	left := strings.Split(norm.NFC.String(filepath.ToSlash(a)), "/")
	right := strings.Split(norm.NFC.String(b), "/")
	for count < min(len(left), len(right)) && left[len(left)-1-count] == right[len(right)-1-count] {
		count++
	}
	return count
}

func (o *outside) unasked() []*ers.Object {
	return slices.DeleteFunc(slices.Clone(o.given), func(object *ers.Object) bool { return o.asked[object] })
}

// fileBelow returns the regular file at rel below dir, in any spelling, or nil.
func fileBelow(system files.System, dir, rel string) *ers.Object {
	for _, rel := range []string{rel, norm.NFC.String(rel), norm.NFD.String(rel)} {
		rel = filepath.FromSlash(rel)
		if open := system.Below(dir, rel); open != nil {
			return ers.Open(filepath.Join(dir, rel), open)
		}
	}
	return nil
}
