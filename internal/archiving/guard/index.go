package guard

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// listing is the hashes by which a record covers other files.
type listing struct {
	record string
	forms  []ers.Form
	leaves [][]byte
	// outside are the files to which a container refers, if the record's objects lie in one.
	outside []string
	// unread is set if the record could not be read, so that nothing shows what it covers.
	unread *unreadFile
}

// listedBy leaves out a sealed source, whose bytes the record holds itself.
func listedBy(path string, data []*ers.Object) (l listing) {
	if !files.Disk.IsRegular(path) {
		return l
	}
	h, err := holder.Source{Path: path, Data: data}.Open()
	if err != nil && data != nil { // the fault may be the data's
		return listedBy(path, nil)
	}
	if isUnread(err) {
		return listing{unread: &unreadFile{path: path, err: err}}
	}
	if err != nil {
		return l // it covers nothing that could be shown
	}
	defer h.Close()
	l.record = path
	for _, proof := range h.Proofs() {
		l.outside = append(l.outside, proof.Files...)
		if proof.Record != nil {
			l.add(proof.Record)
		}
	}
	return l
}

func (l *listing) add(record *ers.Record) {
	for _, r := range history.Of(record) {
		form := r.Chains[0].Form()
		leaves := slices.Clone(r.Initial().Leaves())
		for _, member := range r.SealedMembers() {
			own, _ := member.Digest(form.Plain())
			leaves = slices.DeleteFunc(leaves, func(leaf []byte) bool { return bytes.Equal(leaf, own) })
		}
		if form.Hash.Known() {
			l.forms = append(l.forms, form.Plain())
			l.leaves = append(l.leaves, leaves...)
			if _, known := c14n.ByURI(form.Canonicalization.URI); known {
				l.forms = append(l.forms, form)
			}
		}
	}
}

// index holds the listings of any number of records, in a few bytes for each.
type index struct {
	leaves []uint64
	names  map[uint64]string
	// forms are those in which a file is hashed. A record may be named after one file and cover another.
	forms  []ers.Form
	unread []unreadFile
}

// namesKept bounds the records that a refusal can name. Of others only the hashes are kept.
const namesKept = 10_000

// key shortens a digest. A chance collision would only make the guard too careful.
func key(digest []byte) uint64 {
	var short [8]byte
	copy(short[:], digest)
	return binary.BigEndian.Uint64(short[:])
}

func (x *index) add(l listing) {
	if l.unread != nil {
		x.unread = append(x.unread, *l.unread)
	}
	for _, form := range l.forms {
		if !slices.Contains(x.forms, form) {
			x.forms = append(x.forms, form)
		}
	}
	// The records of one batch may each list all the others' data.
	if len(x.leaves) > 1<<16 && cap(x.leaves)-len(x.leaves) < len(l.leaves) {
		slices.Sort(x.leaves)
		x.leaves = slices.Compact(x.leaves)
		x.leaves = slices.Grow(x.leaves, len(x.leaves))
	}
	for _, leaf := range l.leaves {
		if x.names == nil {
			x.names = map[uint64]string{}
		}
		x.leaves = append(x.leaves, key(leaf))
		if len(x.names) < namesKept {
			x.names[key(leaf)] = l.record
		}
	}
}

// sort ends the adding.
func (x *index) sort() {
	slices.Sort(x.leaves)
}

// lookUp names a record that lists the file.
func (x *index) lookUp(file *ers.Object) (string, error) {
	file.Expect(x.forms...)
	for _, form := range x.forms {
		digest, err := file.Digest(form)
		if err != nil {
			return "", err
		}
		if _, found := slices.BinarySearch(x.leaves, key(digest)); found {
			return cmp.Or(x.names[key(digest)], "another record"), nil
		}
	}
	return "", nil
}
