package inventory

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/archiving/layout"
)

// Memory is the inventory as one walk consults it. It implements layout.Memory,
// holds one directory at a time, and must be closed. A nil Memory knows nothing.
type Memory struct {
	inv    *Inventory
	cursor *cursor
	folder map[key]*entry
	// records has every record's path, once a walk has asked for one out of turn.
	records map[string]bool
}

// Memory returns one for a walk.
func (inv *Inventory) Memory() *Memory {
	if inv == nil {
		return nil
	}
	return &Memory{inv: inv, cursor: inv.cursor(), folder: map[key]*entry{}}
}

// Guide returns the tree with m as its Memory.
func (m *Memory) Guide(tree layout.Tree) layout.Tree {
	if m != nil {
		tree.Memory = m
	}
	return tree
}

// Close releases the inventory's files.
func (m *Memory) Close() {
	if m != nil {
		m.cursor.stop()
	}
}

// Err returns why the inventory could not be read as far as the walk has come.
func (m *Memory) Err() error {
	if m == nil {
		return nil
	}
	return m.cursor.err
}

// Enter implements layout.Memory.
func (m *Memory) Enter(dir string) {
	clear(m.folder)
	m.cursor.folder(dir, m.folder)
}

// Recall implements layout.Memory.
func (m *Memory) Recall(rel string, inDataRoot bool) (known layout.Known) {
	e := m.folder[key{rel, inDataRoot}]
	switch {
	case e == nil || e.kind == none:
		return known
	case e.kind == other:
		info, err := m.inv.system.Stat(m.inv.pathOf(e.key))
		if err != nil || !e.isAsSeen(info) {
			return known
		}
		known.Kind = layout.Unprotected
	case e.kind == record:
		known.Kind = layout.Record
	default:
		known.Kind = layout.Container
		known.OnlyStamps = e.kind == stamped
		for _, outside := range e.members {
			known.Outside = append(known.Outside, outside.path)
		}
	}
	known.Records = e.records
	return known
}

// HasRecord implements layout.Memory.
func (m *Memory) HasRecord(rel string) bool {
	if m.records == nil {
		m.records = map[string]bool{}
		for e, err := range m.inv.entries {
			if err == nil && e.kind == record { // the cursor comes upon any fault too
				m.records[strings.Clone(e.path)] = true
			}
		}
	}
	return m.records[rel]
}

// ErrMemberLost reports a group that the inventory knows to lack a member.
var ErrMemberLost = errors.New("the inventory lists one that is lost, changed or moved")

// MembersOf implements layout.Memory.
func (m *Memory) MembersOf(ctx context.Context, rel string, named []string) (members []string, err error) {
	e := m.folder[key{path: rel}]
	if !e.isHolder() {
		return nil, nil
	}
	for _, noted := range e.members {
		if slices.Contains(named, noted.path) {
			continue
		}
		switch found := m.inv.lookAtMember(ctx, noted, false); {
		case found.isFault():
			err = fmt.Errorf("%w: %s", ErrMemberLost, m.inv.tree.DataPath(noted.path))
		case found.movedTo != nil:
			members = append(members, found.movedTo.path)
		default:
			members = append(members, noted.path)
		}
	}
	return members, err
}
