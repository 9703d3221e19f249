package lists

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
)

// pivots returns the locations that l gives ahead of the notice that is built in.
func (l *List) pivots() (all []pointer) {
	for _, uri := range l.information {
		if uri == journalNotice {
			break
		}
		if strings.HasSuffix(strings.ToLower(uri), ".xml") {
			all = append(all, pointer{territory: l.Territory, location: uri})
		}
	}
	return all
}

// trusts reports whether the list of lists l descends from an origin through the others.
func (u *Update) trusts(l *List, others []*List) bool {
	authenticate(append(slices.Clone(others), l), u.Signers)
	return l.Problem == nil
}

var errOtherHost = errors.New("the pivot was not fetched, as it is on another host, and no authentic list names it")

// fetchPivots returns the authentic pivots, oldest first, if l is authentic by
// them, and is the latest.
func (u *Update) fetchPivots(ctx context.Context, l *List, location string) (pivots []download, err error) {
	pointers := l.pivots()
	if len(pointers) > limits.ListPivots {
		return nil, limits.Exceeded("pivots", limits.ListPivots)
	}
	refuse := func(p pointer, err error) {
		u.done(Outcome{Territory: p.territory, URL: p.location, Result: Failed, Err: err})
	}
	if !u.trusts(l, u.held) { // then anyone may have chosen these locations
		pointers = slices.DeleteFunc(pointers, func(p pointer) bool {
			foreign := !sameHost(p.location, location)
			if foreign {
				refuse(p, errOtherHost)
			}
			return foreign
		})
	}
	known := slices.Clone(u.held)
	current := u.counting(func(held *List) bool { return held.OfLists && held.Territory == l.Territory })
	// What is held settles the past, or a retired key could write another.
	if current != nil && current.Sequence == l.Sequence && !current.Signer.Equal(l.Signer) && !current.names(l) {
		return nil, fmt.Errorf("%w: %s does not name %s", ErrUnknownSigner, current, l.Signer)
	}
	for d := range u.fetchAll(ctx, pointers) {
		switch {
		case d.err != nil:
			refuse(d.pointer, d.err)
		case !d.list.OfLists:
			refuse(d.pointer, fmt.Errorf("it is the %s, and no pivot", d.list))
		case current == nil || current.Sequence < d.list.Sequence:
			pivots = append(pivots, d)
			known = append(known, d.list)
		}
	}
	trusted := u.trusts(l, known)
	later := slices.Clone(u.held)
	pivots = slices.DeleteFunc(pivots, func(d download) bool {
		if d.list.Problem != nil {
			refuse(d.pointer, d.list.Problem)
		} else {
			later = append(later, d.list)
		}
		return d.list.Problem != nil
	})
	if !trusted {
		return nil, l.Problem
	}
	slices.SortFunc(pivots, func(a, b download) int { return compareIssues(a.list, b.list) })
	return pivots, refuseOlder(l, later)
}

func sameHost(a, b string) bool {
	first, firstErr := webURL(a)
	second, secondErr := webURL(b)
	return firstErr == nil && secondErr == nil && strings.EqualFold(first.Hostname(), second.Hostname())
}

// storeOfLists writes the pivots first, so that the directory authenticates by
// itself at every moment.
func (u *Update) storeOfLists(d download, pivots []download) (Outcome, error) {
	for _, pivot := range pivots {
		stored, err := u.store(pivotName(pivot.list), pivot, Superseded)
		if err != nil {
			return Outcome{}, err
		}
		u.held = append(u.held, pivot.list)
		u.done(stored)
	}
	path := filepath.Join(u.Dir, ofListsName)
	isReplaced := func(l *List) bool { return l.File == path }
	staying := slices.DeleteFunc(slices.Clone(u.held), isReplaced)
	old := slices.IndexFunc(u.held, isReplaced)
	if old >= 0 && u.stillNeeded(u.held[old], d.list, staying) {
		content, err := limits.ReadFile(path, limits.ListBytes)
		if err == nil {
			_, err = store(u.Dir, pivotName(u.held[old]), u.held[old], content)
		}
		if err != nil {
			return Outcome{}, err
		}
		staying = slices.Clone(u.held)
	}
	d.list.Problem = nil
	stored, err := u.store(ofListsName, d, Authentic)
	if err == nil {
		u.held = append(staying, d.list)
	}
	return stored, err
}

// stillNeeded reports whether the old list of lists is the only one to name the signer
// of the next, or to show that a signer whom the user gives has been retired.
func (u *Update) stillNeeded(old, next *List, staying []*List) bool {
	if !u.trusts(next, staying) {
		return true
	}
	remaining := append(slices.Clone(staying), next)
	return slices.ContainsFunc(u.Signers, func(signer []byte) bool {
		return anyKnows([]*List{old}, signer) && !anyKnows(remaining, signer)
	})
}
