package verify

// Detach lets go of the records that r and its inner reports are about, so that
// many reports can be kept in little memory. WriteHTML then shows no hashes for them.
func (r *Report) Detach() {
	if r == nil {
		return
	}
	r.record = nil
	r.leaves = nil
	r.Source.Detach()
	for _, inner := range r.Embedded {
		inner.Detach()
	}
}
