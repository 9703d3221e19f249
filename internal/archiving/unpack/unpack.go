// Package unpack lays the records of a container out as plain files, beside the
// exact bytes that they cover, so that the directory verifies by itself.
package unpack

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// plan is the files that a container becomes.
type plan struct {
	files []file
	// pairs has the records that their names do not pair.
	pairs layout.Map
	// taken and folders hold the keys of the names of files, and of directories.
	taken, folders map[string]bool
	// reserved has the objects that keep their names.
	reserved map[*ers.Object]string
	written  map[*ers.Object]string
	// places holds the names by which the container knows its records.
	places map[string]bool
}

// file is one to be written. Its name is a safe path, whatever the container says.
type file struct {
	name    string
	content io.WriterTo
}

func newPlan() *plan {
	return &plan{pairs: layout.Map{}, taken: map[string]bool{}, folders: map[string]bool{}, reserved: map[*ers.Object]string{}, written: map[*ers.Object]string{}, places: map[string]bool{}}
}

// placement is where a record went.
type placement struct {
	name string
	// members counts the files whose digests collapse into one hash.
	members int
	// joined is the file of those digests, if one serves every chain.
	joined string
	// renamed has a phrase for each object that could not keep its name.
	renamed []string
}

func (r placement) findings() (findings []verify.Finding) {
	for _, change := range r.renamed {
		findings = append(findings, remark.New(rule.NameChanged, "", change))
	}
	if r.members == 0 {
		return findings
	}
	message := fmt.Sprintf("the %d members of this XAdES signature were written out, but their digests collapse into one leaf, so only the signature itself proves them", r.members)
	if r.joined != "" {
		message += "; the record is paired with " + r.joined + ", their sorted digests"
	}
	return append(findings, remark.New(rule.MembersCollapsed, "", message))
}

// writes returns the files in dir. Records that are there already keep their rows in its map.
func (l *plan) writes(dir string) (writes []guard.Write, err error) {
	for _, f := range l.files {
		writes = append(writes, guard.Write{Path: filepath.Join(dir, f.name), Content: guard.ContentOf(f.content)})
	}
	stored, err := layout.ReadStored(files.Disk, dir)
	if err != nil || len(l.pairs) == 0 {
		return writes, err
	}
	rows := layout.Map{}
	maps.Copy(rows, stored)
	maps.Copy(rows, l.pairs)
	return append(writes, guard.Write{Path: filepath.Join(dir, layout.MapFile), Content: atomicfile.Content(rows.CSV())}), nil
}

// addNumbered names the first object of a proof after the holder, with a number
// that is wide enough to sort.
func (l *plan) addNumbered(h *holder.Holder, record *ers.Record, index int) (placement, error) {
	data, err := h.Proofs()[index].Data()
	if err != nil {
		return placement{}, err
	}
	base := filepath.Base(h.Path)
	if h.IsStream() {
		base = "container.p7"
	}
	width := len(strconv.Itoa(len(h.Proofs())))
	name := fmt.Sprintf("%s.%0*d%s", strings.TrimSuffix(base, filepath.Ext(base)), width, index+1, filepath.Ext(base))
	placed := placement{name: name + layout.Suffix(record.Syntax == ers.XML)}
	l.files = append(l.files, file{name, data[0]}, file{placed.name, bytes.NewReader(record.Bytes())})
	return placed, nil
}

// add lays out a proof, with record in place of its own.
func (l *plan) add(place holder.Proof, record *ers.Record, stem string) (r placement, err error) {
	data, err := place.Data()
	if err != nil {
		return r, err
	}
	var names []string
	for i, object := range data {
		if members := place.Objects[i].Members; len(members) > 0 {
			for _, member := range members {
				l.put(member, stem+"."+filepath.Base(member.Name))
			}
			r.members += len(members)
			if object, err = joined(record, members); err != nil {
				return r, err
			} else if object != nil {
				r.joined = l.put(object, stem+".digests")
				names = append(names, r.joined)
			}
		} else if !object.DigestsOnly() {
			names = append(names, l.putNamed(object, ownName(place, object), &r))
		}
	}
	for _, object := range l.listedFiles(place) {
		l.putNamed(object, object.Name, &r)
	}
	suffix := layout.Suffix(record.Syntax == ers.XML)
	if len(names) == 1 && l.claim(names[0]+suffix) {
		r.name = names[0] + suffix
	} else {
		r.name = l.free(stem, suffix)
		if len(names) > 0 {
			l.pairs[r.name] = names
		}
	}
	l.files = append(l.files, file{r.name, bytes.NewReader(record.Bytes())})
	return r, nil
}

// putNamed is put that notes in r if the object cannot keep its own name.
func (l *plan) putNamed(object *ers.Object, own string, r *placement) string {
	isFirst := l.written[object] == ""
	name := l.put(object, own)
	if isFirst && name != own {
		r.renamed = append(r.renamed, fmt.Sprintf("%q was written as %s", own, name))
	}
	return name
}

// joined returns the sorted digests of the members, whose hash the record lists.
// It returns nil if the record has chains of several algorithms.
func joined(record *ers.Record, members []*ers.Object) (*ers.Object, error) {
	h := record.Initial().Hash
	for _, r := range history.Of(record) {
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
