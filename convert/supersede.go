package convert

import (
	"fmt"
	"path"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/custody/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/rule"
)

// tokensIn returns the tokens of record and of the sources within it.
func tokensIn(record *ers.Record) map[string]bool {
	tokens := map[string]bool{}
	for err := error(nil); err == nil; record, err = anyers.Source(record) {
		for _, chain := range record.Chains {
			for _, stamp := range chain.Stamps {
				tokens[string(stamp.Token)] = true
			}
		}
	}
	return tokens
}

// holdsMore reports whether content is a record with a time-stamp that other lacks.
func holdsMore(content []byte, other *ers.Record) bool {
	record, err := anyers.Parse(content)
	if err != nil {
		return false
	}
	held := tokensIn(other)
	for token := range tokensIn(record) {
		if !held[token] {
			return true
		}
	}
	return false
}

// keepSuperseded stages a copy of the output that result will replace, if that
// may be the last copy of a seal or of an older proof.
func (r *migration) keepSuperseded(s *step, present []byte, result *Result) error {
	if !holdsMore(present, result.Record) {
		return nil
	}
	kept := path.Join(layout.Own, "superseded", checksum(present)[:16], s.entry.Output)
	result.Report.Findings = append(result.Report.Findings, remark.New(rule.OutputSuperseded, r.To,
		fmt.Sprintf("the earlier output has a time-stamp that the new one lacks, and is kept as %s", kept)))
	if err := r.tree.prepare(path.Dir(kept)); err != nil {
		return err
	}
	s.copies++
	return r.tree.stage(s, kept, atomicfile.Replace, atomicfile.Content(present))
}
