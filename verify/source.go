package verify

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// nest is a record with the source that it holds, and so on inwards.
type nest struct {
	record     *ers.Record
	source     *nest
	unreadable error // why there is no source, though one is claimed
}

func unnest(record *ers.Record) (*nest, error) {
	if err := record.Err(); err != nil {
		return nil, err
	}
	outermost := &nest{record: record}
	size := 0
	nodes := 0
	for n, depth := outermost, 1; ; n, depth = n.source, depth+1 {
		own, _ := xmlCost(n.record)
		nodes += own
		if nodes > limits.XMLNodes {
			return nil, limits.Exceeded("XML nodes in a record and its sources", limits.XMLNodes)
		}
		claims := 0
		for _, a := range n.record.Info {
			if a.Kind == ers.KindSource || a.Type == arc.Source || a.Type == "urn:oid:"+arc.Source {
				claims++
			}
		}
		if claims == 0 {
			return outermost, nil
		}
		if depth > limits.CarriedDepth {
			return nil, limits.Exceeded("source records within one another", limits.CarriedDepth)
		}
		size += len(n.record.Bytes())
		if size+len(n.record.Source()) > limits.NestedBytes {
			return nil, limits.Exceeded("bytes in a record and its sources, each counted by itself", limits.NestedBytes)
		}
		source, err := anyers.Source(n.record)
		switch {
		case limits.WasExceeded(err):
			return nil, fmt.Errorf("the source record: %w", err)
		case errors.Is(err, anyers.ErrNoSource):
			err = errors.New("it is not one string of bytes")
		case claims > 1:
			err = errors.New("there is more than one")
		}
		n.unreadable = err
		if err != nil {
			return outermost, nil
		}
		n.source = &nest{record: source}
	}
}

// expect announces every form that the records need, so that data is read once.
func (n *nest) expect(subjects []subject) {
	for ; n != nil; n = n.source {
		for _, chain := range n.record.Chains {
			for _, s := range subjects {
				s.object.Expect(chain.Form())
				for _, v := range s.variants {
					v.object.Expect(chain.Form().Plain())
				}
			}
		}
	}
}

// tie is how a record is bound to its source.
type tie int

const (
	untied tie = iota
	carried
	sealed
)

// tieOf is what the record claims, if its source bears that out.
func tieOf(record, source *ers.Record) tie {
	switch {
	case !record.Carried():
		return sealed
	case sameStart(record.Initial(), source):
		return carried
	}
	return untied
}

// sameStart reports whether outer is a copy of the source's initial stamp. The
// records of one batch share a token, so the first lists must agree too.
func sameStart(outer ers.Stamp, source *ers.Record) bool {
	inner := source.Initial()
	if !bytes.Equal(outer.Token, inner.Token) {
		return false
	}
	if sameLeaves(outer, inner) {
		return true
	}
	inner.Tree = inner.Regrouped(outer.Leaves()...)
	return source.Syntax == ers.ASN1 && inner.Tree != nil && sameLeaves(outer, inner)
}

func (r *run) checkTie(n *nest) tie {
	var sum []byte
	for _, a := range r.record.Info {
		if a.Type != arc.SourceChecksum {
			continue
		}
		if sum == nil {
			sum = ers.SHA256.Sum(r.record.Source())
		}
		if !bytes.Equal(ber.NewReader(a.Value).Octets(), sum) {
			r.add(rule.SourceAltered, "", "the source record is not the one that was put here; restore this record from a copy")
			break
		}
	}
	if n.unreadable != nil {
		r.add(rule.SourceUnreadable, "", fmt.Sprintf("the source record cannot be read: %v", n.unreadable))
	}
	if n.source == nil {
		return untied
	}
	tie := tieOf(r.record, n.source.record)
	switch tie {
	case untied:
		r.add(rule.SourceNotTied, "", "the source record neither starts with this record's time-stamp nor is covered by it; it was swapped or changed")
	case carried:
		r.add(rule.SourceCarried, "", "the history is in the carried source record; other verifiers see only the initial time-stamp")
	case sealed:
		r.add(rule.SourceSealed, "", "the history before the seal is in the source record; other verifiers see a proof dated at the seal")
	}
	return tie
}

// checkSource verifies the source for the same data, and takes over its history.
func (r *run) checkSource(n *nest, tie tie, at horizon) error {
	seal := r.stamps[0].token
	if tie == untied || tie == sealed && seal == nil {
		return nil
	}
	if tie == sealed {
		at = horizon{time: seal.Time}
	}
	source, err := r.judge(n.source, at)
	if err != nil {
		return err
	}
	r.report.Source = source
	r.report.ExistedAt = source.ExistedAt
	r.report.adopt(source, "source")
	if tie == carried {
		r.report.TimeStamps[0] = source.TimeStamps[0]
		return nil
	}
	for inner := n.source; inner != nil; inner = inner.source {
		latest := inner.record.Latest()
		if last, err := token.ParseAs(latest.TokenType, latest.Token); err == nil && seal.Precedes(last) {
			r.add(rule.TimeOrder, "1.1", fmt.Sprintf("the seal's time, %s, is before that of the source's last time-stamp, %s", utc.Format(seal.Time), utc.Format(last.Time)))
			break
		}
	}
	return nil
}

func sameLeaves(a, b ers.Stamp) bool {
	sorted := func(s ers.Stamp) [][]byte { return slices.SortedFunc(slices.Values(s.Leaves()), bytes.Compare) }
	return a.Hash == b.Hash && slices.EqualFunc(sorted(a), sorted(b), bytes.Equal)
}
