package inventory

import (
	"context"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
)

// stamps is how far a holder had come. A successor holds all the latest.
type stamps struct {
	count int
	// latest has a mark for the last time-stamp of each proof, with commas between.
	latest string
}

// evidence is a holder as it is now.
type evidence struct {
	state
	stamps
	marks map[string]bool
	kind  kind
}

// read opens the holder at path. It reads no data outside the file.
func read(ctx context.Context, system files.System, path string) (*evidence, error) {
	h, err := holder.Source{Files: system, Path: path}.Open()
	if err != nil {
		return nil, err
	}
	defer h.Close()
	return evidenceOf(ctx, h)
}

func evidenceOf(ctx context.Context, h *holder.Holder) (*evidence, error) {
	now := &evidence{state: stateOf(h.Info), marks: map[string]bool{}, kind: record}
	switch {
	case h.Contents().OnlyStamps:
		now.kind = stamped
	case h.Embeds:
		now.kind = container
	}
	var latest []string
	for _, proof := range h.Proofs() {
		if proof.Record == nil {
			continue
		}
		for _, r := range history.Of(proof.Record) {
			for _, chain := range r.Chains {
				for _, s := range chain.Stamps {
					now.marks[history.Mark(s)] = true
				}
			}
		}
		latest = append(latest, history.Mark(history.Original(proof.Record).Latest()))
	}
	slices.Sort(latest)
	now.stamps = stamps{len(now.marks), strings.Join(slices.Compact(latest), ",")}
	var err error
	now.digest, err = digestOf(ctx, h.File())
	return now, err
}

// continues reports whether the holder has all the time-stamps that it had then.
func (now *evidence) continues(then *entry) bool {
	for mark := range strings.SplitSeq(then.stamps.latest, ",") {
		if !now.marks[mark] {
			return false
		}
	}
	return true
}

// hasGrown reports whether the holder was renewed since then.
func (now *evidence) hasGrown(then *entry) bool {
	return now.continues(then) && now.count > then.stamps.count
}

// hasChanged reports whether the holder has other bytes than then, and no renewal explains that.
func (now *evidence) hasChanged(then *entry) bool {
	return then.isHolder() && now.digest != then.digest && !now.hasGrown(then)
}

// Form is that of the digests of files.
var Form = ers.Form{Hash: ers.SHA256}

func digestOf(ctx context.Context, file *ers.Object) (string, error) {
	defer file.Watch(ctx)()
	digest, err := file.Digest(Form)
	return hex.EncodeToString(digest), err
}
