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

// Unproved names the versions of a XAIP that none of h's proofs is for.
func (h *Holder) Unproved() []string {
	own := h.Container()
	if detached, isDetached := h.content.(*detachedRecord); isDetached {
		own = detached.xaip
	}
	if xaip, isXAIP := own.(tresor.Versioned); isXAIP {
		return xaip.Unproved()
	}
	return nil
}
