package revocation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

func (k *Checker) readResponse(h *History, link Link, o *pki.OCSP, origin *pki.Store) {
	c := link.Certificate
	for _, a := range o.About(c, link.Issuer, k.Work) {
		signer := k.responseCredit(link, o, a, origin)
		onlyListed := a.Revoked && signer.forged != nil
		if onlyListed {
			signer = k.listedCredit(link, o)
		}
		refuse := func(kept *error, err error) {
			if *kept == nil {
				*kept = fmt.Errorf("the OCSP response of %s: %w", a.ThisUpdate.Format(time.DateOnly), err)
			}
		}
		s := signer.bounded(newStatement(a.ThisUpdate, a.NextUpdate, pki.AllReasons))
		if o.ProducedAt.After(s.issued) {
			s.issued = o.ProducedAt
		}
		if origin.Salvaged || onlyListed { // it vouches for no earlier time
			s.reasons = 0
		}
		switch unusable := cmp.Or(signer.unfit, a.Flaw); {
		case signer.forged != nil:
			refuse(&h.Refused, signer.forged)
		case a.Revoked && unusable != nil:
			refuse(&h.Doubt, unusable)
		case a.Revoked:
			h.add(s.reporting(a.Revocation))
		case origin.Salvaged:
			refuse(&h.Refused, errSalvaged)
		case signer.unfit != nil:
			refuse(&h.Refused, signer.unfit)
		case a.ThisUpdate.After(o.ProducedAt.Add(ClockSkew)):
			refuse(&h.Refused, errors.New("it is dated after it was produced"))
		case !a.Remembers(c):
			refuse(&h.Refused, errors.New("the certificate had expired by then"))
		case a.Flaw != nil:
			u := unclear{at: a.ThisUpdate}
			refuse(&u.why, a.Flaw)
			h.unclear = append(h.unclear, u)
		default:
			h.add(s)
		}
	}
}

var errForeignResponse = errors.New("it is signed neither by the issuer nor by a responder that it appointed")

// responseCredit demands the signature of the issuer, or of a responder that it
// appointed, and that was valid and not revoked when it answered (RFC 6960 §4.2.2.2).
func (k *Checker) responseCredit(link Link, o *pki.OCSP, a pki.Answer, origin *pki.Store) credit {
	best := credit{forged: errForeignResponse}
	var compromised error
	responders := k.appointed(link.Issuer)
	if !slices.Contains(k.Stores, origin) && !origin.Salvaged { // it was fetched
		responders = append(k.appointedIn(origin, link.Issuer), responders...)
	}
	for _, responder := range responders {
		if k.Work.Verify(o, responder.Key) != nil {
			continue
		}
		c := credit{until: responder.NotAfter}
		h := k.signerHistory(Link{responder, link.Issuer, link.Anchor, link.Online && !responder.OCSPNoCheck})
		switch {
		case h != nil && h.bars(o.ProducedAt):
			c.unfit = fmt.Errorf("its responder %s was revoked", responder)
			if h.compromised() {
				compromised = c.unfit // for every certificate of the key
			}
		case !responder.ValidAt(o.ProducedAt) || a.ThisUpdate.After(responder.NotAfter):
			c.unfit = fmt.Errorf("its responder %s was not valid then", responder)
		case !responder.MaySign() || !responder.Understood() || responder.KeyPeriod.Forbids(o.ProducedAt):
			c.unfit = fmt.Errorf("the certificate of its responder %s does not allow it to sign", responder)
		}
		best = best.or(c)
	}
	best.unfit = cmp.Or(best.unfit, compromised)
	if best.rank() > 0 && k.Work.Verify(o, link.Issuer.Key) == nil {
		return credit{until: endOfTime, unfit: outsideKeyPeriod(link.Issuer, o.ProducedAt)}
	}
	return best
}

// appointed returns the responders at hand that issuer certified.
func (k *Checker) appointed(issuer *pki.Certificate) []*pki.Certificate {
	found, done := k.responders[issuer]
	if !done {
		for _, store := range pki.WithSalvage(k.Stores) {
			found = append(found, k.appointedIn(store, issuer)...)
		}
		k.responders[issuer] = found
	}
	return found
}

func (k *Checker) appointedIn(store *pki.Store, issuer *pki.Certificate) []*pki.Certificate {
	return slices.DeleteFunc(store.Responders(issuer), func(c *pki.Certificate) bool { return k.Work.Verify(c, issuer.Key) != nil })
}
