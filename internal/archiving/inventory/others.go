package inventory

import (
	"path"
	"slices"

	"github.com/erskit/erskit/internal/archiving/layout"
)

// others gathers the files that hold no evidence and that no name pairs with a record.
// Their entries spare later walks a look into them.
type others struct {
	files map[key]*entry
	// listedBy has the records that were found to list a file.
	listedBy map[string][]string
	// unprotected wait for the end of the walk, since a later record may list them.
	unprotected []layout.File
}

// otherOf returns the entry for a file that is no holder, or nil if it needs none.
func (inv *Inventory) otherOf(e stranger) *entry {
	isUnnamedMember := e.Kind == layout.Data && e.Unnamed
	isOther := e.Kind == layout.Unprotected || isUnnamedMember
	if e.noted.isHolder() || !isOther {
		return nil
	}
	info, err := inv.system.Stat(inv.tree.PathOf(e.Entry))
	if err != nil {
		return nil
	}
	next := e.noted.successor(keyOf(e.Entry), other)
	next.state = stateOf(info)
	next.records = unnamedRecords(e.Entry)
	if e.noted != nil && e.noted.kind == other && e.noted.isAsSeen(info) && slices.Equal(next.records, e.noted.records) {
		next.noted = e.noted.noted // there is nothing new to write
	}
	return &next
}

func (o *others) add(result taken) {
	if result.other != nil {
		o.files[result.other.key] = result.other
	}
	if result.holder == nil {
		return
	}
	for _, m := range result.holder.members {
		if !m.isNamed {
			o.listedBy[m.path] = append(o.listedBy[m.path], result.holder.path)
		}
	}
}

// putOthers notes those that are new, and drops those that were not met.
func (inv *Inventory) putOthers(o others) error {
	for _, e := range o.files {
		before := len(e.records)
		e.records = slices.Compact(slices.Sorted(slices.Values(slices.Concat(e.records, o.listedBy[e.path]))))
		if e.noted.IsZero() || len(e.records) != before {
			inv.put(*e)
		}
	}
	if err := inv.flush(); err != nil {
		return err
	}
	for e, err := range inv.entries {
		if err != nil {
			return err
		}
		if e.kind == other && inv.isInScope(e.key) && o.files[e.key] == nil {
			gone := e.successor(e.key, none)
			gone.records = nil
			inv.put(gone)
		}
	}
	return nil
}

// noteListed remembers a member whose record lies in another directory.
func (inv *Inventory) noteListed(s *Survey, e *entry) {
	for _, record := range e.records {
		if path.Dir(record) != path.Dir(e.path) && inv.isInScope(e.key) && inv.tree.CheckRecord(record) == nil {
			s.listedBy[inv.pathOf(e.key)] = append(s.listedBy[inv.pathOf(e.key)], inv.tree.RecordPath(record))
		}
	}
}

// Account counts a file as data if the inventory knows it as a member.
func (s *Survey) Account(file layout.File) layout.File {
	if s == nil {
		return file
	}
	return asMember(file, s.listedBy[file.Path])
}

func asMember(file layout.File, records []string) layout.File {
	if file.Kind == layout.Unprotected && len(records) > 0 {
		file.Kind = layout.Data
		file.Reason = ""
		file.Records = records
	}
	return file
}
