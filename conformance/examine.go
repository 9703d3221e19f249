package conformance

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/verify"
)

// examine judges what the producer wrote. It takes the data from the task, and
// not from files that the producer could have changed.
func (w *workshop) examine(ctx context.Context) answer {
	var token []byte
	for i, path := range w.order.outputs() {
		data := w.task.data
		if w.task.verb == batch {
			data = data[i : i+1]
		}
		record, err := anyers.ReadFile(path)
		if err != nil {
			return answer{actual: manifest.Unreadable, detail: err.Error()}
		}
		if i == 0 {
			token = record.Latest().Token
		}
		a := answer{actual: notAsOrdered, detail: w.departure(record, token)}
		if a.detail == "" {
			a = w.verdict(ctx, record, data)
		}
		if a.actual != manifest.Valid {
			a.detail = filepath.Base(path) + ": " + a.detail
			return a
		}
	}
	return answer{actual: manifest.Valid}
}

func (w *workshop) verdict(ctx context.Context, record *ers.Record, data []document) answer {
	verifier, err := verify.New(verify.Options{Anchors: [][]byte{w.root.Cert.Raw}, At: w.year(judgedAt), Profile: verify.Strict, Group: w.task.isGroup()})
	var report *verify.Report
	if err == nil {
		report, err = verifier.Verify(ctx, record, objects(data)...)
	}
	if err != nil {
		return answer{actual: manifest.Unreadable, detail: err.Error()}
	}
	return answerOf(report)
}

// departure says how record is not what was ordered, however valid. A new record
// in place of a renewed one would verify, and have lost its date.
func (w *workshop) departure(record *ers.Record, sharedToken []byte) string {
	var earlier []ers.Chain
	if w.before != nil {
		earlier = w.before.Chains
	}
	wanted := stampsPerChain(earlier)
	if w.task.verb != renew {
		wanted = append(wanted, 0)
	}
	wanted[len(wanted)-1]++
	switch latest := record.Latest(); {
	case record.Syntax != w.task.syntax:
		return fmt.Sprintf("its syntax is %s, and not %s", record.Syntax, w.task.syntax)
	case !slices.Equal(stampsPerChain(record.Chains), wanted):
		return fmt.Sprintf("its chains have %v time-stamps, and not %v", stampsPerChain(record.Chains), wanted)
	case latest.Hash != w.task.hash:
		return fmt.Sprintf("its new time-stamp uses %s, and not %s", latest.Hash, w.task.hash)
	case !bytes.Equal(latest.Token, sharedToken):
		return "it does not share its time-stamp with the first record"
	}
	for i, chain := range earlier {
		for j, stamp := range chain.Stamps {
			if !record.Chains[i].Stamps[j].Time().Equal(stamp.Time()) {
				return fmt.Sprintf("time-stamp %d.%d is not the one that it was given", i+1, j+1)
			}
		}
	}
	return ""
}

func stampsPerChain(chains []ers.Chain) (counts []int) {
	for _, chain := range chains {
		counts = append(counts, len(chain.Stamps))
	}
	return counts
}
