package revocation

import (
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
)

// listedCredit demands the signature of a responder that a trusted list names for the
// provider of the link's certificate or anchor. Such a responder is trusted directly
// (RFC 6960 §4.2.2.2), if it had a good status when it answered.
func (k *Checker) listedCredit(link Link, o *pki.OCSP) credit {
	best := credit{forged: errForeignResponse}
	if k.Lists == nil {
		return best
	}
	for _, service := range slices.Concat(k.Lists.RespondersOf(link.Certificate), k.Lists.RespondersOf(link.Anchor)) {
		certificates, _ := service.Parsed() // one bad certificate spoils no other
		for _, responder := range certificates {
			if k.Work.Verify(o, responder.Key) != nil {
				continue
			}
			c := credit{until: responder.NotAfter}
			if !service.At(o.ProducedAt).Good {
				c.unfit = fmt.Errorf("its responder %s had no good status on %s then", responder, service.List)
			}
			best = best.or(c)
		}
	}
	return best
}
