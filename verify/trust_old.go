package verify

func (r *run) checkTrust(at horizon) { r.checkTerms(at) }

func (r *run) planRenewal() {
	if r.options.IntegrityOnly {
		r.checkTerms(r.horizon())
	}
}
