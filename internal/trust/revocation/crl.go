package revocation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

// usableCRL is an authentic list without a flaw.
type usableCRL struct {
	*pki.CRL
	credit
	entries []pki.Revocation // for the certificate, but for removals
	removes bool
}

func crlError(l *pki.CRL, err error) error {
	return fmt.Errorf("the CRL of %s: %w", l.ThisUpdate.Format(time.DateOnly), err)
}

func (k *Checker) readCRLs(h *History, link Link, stores []*pki.Store) {
	var usable []usableCRL
	entries := 0
	for _, issuer := range link.Certificate.CRLIssuers() {
		for _, store := range stores {
			for _, l := range store.CRLs(issuer) {
				if list, ok := k.admit(h, link, l); ok {
					if store.Salvaged {
						list.unproven = errSalvaged
					}
					usable = append(usable, list)
					entries += len(list.entries)
				}
			}
		}
	}
	for _, l := range usable {
		if !k.Work.Spend(10 + len(link.Certificate.Raw)/64) {
			return
		}
		s := l.bounded(newStatement(l.ThisUpdate, l.NextUpdate, l.Scope(link.Certificate)))
		if l.unproven != nil {
			s.reasons = 0
		}
		for _, entry := range l.entries {
			h.add(s.reporting(entry))
		}
		var silent error
		switch {
		case len(l.entries) > 0:
			continue
		case l.unproven != nil:
			silent = l.unproven
		case s.reasons == 0 || !l.Remembers(link.Certificate):
			silent = errors.New("it would not list this certificate even if revoked")
		case l.IsDelta() && !k.deltaClears(l, usable, entries):
			silent = errors.New("it is a delta, and no complete list that it updates leaves the certificate in good standing")
		}
		if silent == nil {
			h.add(s)
		} else if h.Refused == nil {
			h.Refused = crlError(l.CRL, silent)
		}
	}
}

// deltaClears reports whether the delta, with one of the lists, leaves the
// certificate in good standing. entries is how many the lists have for it.
func (k *Checker) deltaClears(delta usableCRL, lists []usableCRL, entries int) bool {
	return k.Work.Spend(len(lists)+entries/32) && slices.ContainsFunc(lists, delta.clears)
}

// clears reports whether the delta l and complete together do not list the
// certificate (RFC 5280 §6.3.3 h to k).
func (l usableCRL) clears(complete usableCRL) bool {
	stays := func(entry pki.Revocation) bool { return entry.Reason != pki.CertificateHold || !l.removes }
	isBase := l.Updates(complete.CRL) && l.signer.SameKey(complete.signer)
	return isBase && !errors.Is(complete.unproven, errSalvaged) && !slices.ContainsFunc(complete.entries, stays)
}

// admit notes in h why l cannot be used, if it cannot.
func (k *Checker) admit(h *History, link Link, l *pki.CRL) (list usableCRL, ok bool) {
	list = usableCRL{CRL: l, credit: k.crlCredit(link, l)}
	err := list.forged
	if err == nil {
		for _, entry := range l.Entries(link.Certificate, k.Work) {
			if entry.Reason == pki.RemoveFromCRL {
				list.removes = true
			} else {
				list.entries = append(list.entries, entry)
			}
		}
		err = cmp.Or(list.unfit, l.Flaw())
	}
	switch {
	case err == nil:
		return list, true
	case len(list.entries) > 0 && h.Doubt == nil:
		h.Doubt = crlError(l, err)
	case h.Refused == nil:
		h.Refused = crlError(l, err)
	}
	return list, false
}

var errForeignCRL = errors.New("it is signed neither by the issuer nor by a key that is certified for its lists")

// crlCredit looks for the best claim that the signer of l has (RFC 5280 §6.3.3 f and g).
func (k *Checker) crlCredit(link Link, l *pki.CRL) credit {
	best := credit{forged: errForeignCRL}
	if l.Issuer.Key == link.Certificate.Issuer.Key {
		unfit := unfitForCRLs(link.Issuer, l.ThisUpdate)
		switch err := k.Work.Verify(l, link.Issuer.Key); {
		case err != nil && !errors.Is(err, pki.ErrSignature):
			best.forged = err
		case err != nil:
		case unfit == nil:
			return credit{signer: link.Issuer, until: endOfTime}
		default:
			best = credit{unfit: unfit}
		}
	}
	var compromised error
	for _, path := range k.signersOf(crlSignersOf{l.Issuer.Key, link.Anchor}) {
		if k.Work.Verify(l, path[0].Key) != nil {
			continue
		}
		best = best.or(k.pathCredit(link, path, l.ThisUpdate))
		if len(path) > 1 { // one certificate's compromise is that of all for the key
			if h := k.signerHistory(LinkOf(path, 0, link.Online)); h != nil && h.compromised() {
				compromised = fmt.Errorf("its signer %s was revoked", path[0])
			}
		}
	}
	best.unfit = cmp.Or(best.unfit, compromised)
	return best
}

type crlSignersOf struct {
	name   string
	anchor *pki.Certificate
}

// signersOf returns the sound paths of all certificates with the name that lead
// to the anchor, or to another key of the same root.
func (k *Checker) signersOf(key crlSignersOf) []pki.Path {
	found, done := k.crlSigners[key]
	if done {
		return found
	}
	for _, signer := range slices.AppendSeq(k.Salvaged(key.name), k.Named(key.name)) {
		paths, _ := k.Paths(signer) // most namesakes are strangers
		for _, path := range paths {
			if path.Anchor().Subject.Key == key.anchor.Subject.Key && path.CheckConstraints(pki.PolicySettings{}) == nil {
				found = append(found, path)
			}
		}
	}
	k.crlSigners[key] = found
	return found
}

// unfitForCRLs returns why the certificate does not allow its key to sign a list at the time, or nil.
func unfitForCRLs(signer *pki.Certificate, at time.Time) error {
	if !signer.MaySignCRLs() {
		return fmt.Errorf("%s may not sign CRLs", signer)
	}
	return outsideKeyPeriod(signer, at)
}

// pathCredit judges the path of one who signed a list at the time.
func (k *Checker) pathCredit(link Link, path pki.Path, at time.Time) credit {
	signer := path[0]
	if err := unfitForCRLs(signer, at); err != nil {
		return credit{unfit: err}
	}
	if !path.Anchor().SameKey(link.Anchor) {
		return credit{unfit: fmt.Errorf("its signer %s is under another trust anchor", signer)}
	}
	c := credit{signer: signer, until: endOfTime}
	for i, certificate := range path {
		if !certificate.ValidAt(at) {
			return credit{unfit: fmt.Errorf("%s was not valid then", certificate)}
		}
		if certificate.NotAfter.Before(c.until) {
			c.until = certificate.NotAfter
		}
		if i == len(path)-1 {
			break
		}
		switch h := k.signerHistory(LinkOf(path, i, link.Online)); {
		case h == nil:
		case h.bars(at):
			return credit{unfit: fmt.Errorf("%s, on its signer's path, was revoked", certificate)}
		case !h.Covers(at, endOfTime):
			c.unproven = fmt.Errorf("nothing shows whether %s, on its signer's path, was revoked", certificate)
		}
	}
	return c
}
