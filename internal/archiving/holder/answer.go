package holder

import (
	"github.com/erskit/erskit/internal/wire/tresor"
)

// Parcels returns the packages and records of a saved answer, as files of their own.
// Any other holder has none.
func (h *Holder) Parcels() []tresor.Parcel {
	if answer, isAnswer := h.Container().(tresor.Parcelled); isAnswer {
		return answer.Parcels()
	}
	return nil
}

// LeftOut names what a saved answer carries besides its Parcels.
func (h *Holder) LeftOut() []string {
	if answer, isAnswer := h.Container().(tresor.Parcelled); isAnswer {
		return answer.LeftOut()
	}
	return nil
}

// Package returns the XAIP that h's proofs are for, or nil.
func (h *Holder) Package() tresor.Versioned {
	own := h.Container()
	if detached, isDetached := h.content.(*detachedRecord); isDetached {
		own = detached.xaip
	}
	xaip, _ := own.(tresor.Versioned)
	return xaip
}
