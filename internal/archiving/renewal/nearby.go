package renewal

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/evidence/history"
)

// dataOfChain returns what a new chain for the proof must cover: its objects, and
// each other file at hand that its first time-stamp lists (RFC 4998 §5.2).
func dataOfChain(proof holder.Proof) ([]*ers.Object, error) {
	data, err := holder.DataOf(proof)
	if err != nil || len(data) == 0 || proof.Nearby == nil {
		return data, err
	}
	record := history.Original(proof.Record)
	form := record.Chains[0].Form()
	unexplained := slices.Clone(record.Initial().Leaves())
	explains := func(object *ers.Object) (bool, error) {
		digests, err := history.ListedAs(object, form)
		before := len(unexplained)
		unexplained = slices.DeleteFunc(unexplained, func(leaf []byte) bool {
			return slices.ContainsFunc(digests, func(digest []byte) bool { return bytes.Equal(digest, leaf) })
		})
		return len(unexplained) < before, err
	}
	for _, object := range slices.Concat(data, record.SealedMembers()) {
		if _, err := explains(object); err != nil {
			return nil, err
		}
	}
	for _, file := range proof.Nearby() {
		if len(unexplained) == 0 {
			break
		}
		isListed, err := explains(file)
		if err != nil && !file.DigestsOnly() {
			return nil, err
		}
		if isListed {
			data = append(data, file)
		}
	}
	return data, nil
}
