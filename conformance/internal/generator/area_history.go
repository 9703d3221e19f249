package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
)

// history is one record over four decades, each time with another mishap.
type history struct{}

// era is a TSA with the time-stamp that it makes.
type era struct {
	at, until time.Time
	key       testtsa.KeyType
	signing   string
	newChain  hash
}

type decades struct {
	eras [5]era
	// revoked is what befalls the third signer, and is listed from then on.
	revoked testtsa.Revoked
	// lastCRL is added to the last token.
	lastCRL time.Time
}

func usualDecades() *decades {
	return &decades{lastCRL: date(2039, 12, 30), eras: [5]era{
		{date(2001, 6, 1), date(2006, 1, 1), testtsa.RSA1024, "sha1", sha1},
		{date(2005, 6, 1), date(2014, 1, 1), testtsa.RSA1024, "sha256", hash{}},
		{date(2010, 6, 1), date(2022, 1, 1), testtsa.RSA2048, "sha256", sha256},
		{date(2020, 6, 1), date(2032, 1, 1), testtsa.P256, "sha256", hash{}},
		{date(2030, 6, 1), date(2045, 1, 1), testtsa.P384, "sha384", sha512},
	}}
}

// build gives each token a week's CRL, which speaks for its own signer and, at
// the hand-over, for the one before.
func (d *decades) build(v *vector) {
	v.need(pathValidation, crls)
	v.entry.At = date(2040, 1, 1)
	for i, e := range d.eras {
		signer := issue(root, testtsa.Template{Name: "TSA until " + e.until.Format("2006"), Seed: rsaSeed, Key: e.key,
			From: date(e.at.Year(), 1, 1), Until: e.until, Signing: testtsa.Signing{Hash: e.signing}})
		if i == 2 {
			d.revoked.Identity = signer
		}
		list := testtsa.List{From: e.at, Until: e.at.AddDate(0, 0, 7)}
		if !d.revoked.At.IsZero() && d.revoked.At.Before(e.at) {
			list.Revoked = []testtsa.Revoked{d.revoked}
		}
		s := recipe{at: e.at, hash: e.newChain, tsa: testtsa.Authority{Signer: signer, Signing: testtsa.Signing{Hash: e.signing}, CRLs: [][]byte{root.CRL(list)}}}
		if i == len(d.eras)-1 {
			s.tsa.CRLs = append(s.tsa.CRLs, shortCRL(d.lastCRL))
		}
		switch {
		case i == 0:
			v.start(s)
		case e.newChain != hash{}:
			v.renewTree(s)
		default:
			v.renewStamp(s)
		}
	}
}

func (history) Unbroken(v inBoth) {
	v.must(chainChecks, "Five time-stamps in three chains carry the proof from 2001 to 2040. Four of the five certificates have expired.")
	usualDecades().build(v.vector)
}

func (history) UnbrokenUnderStrict(v inBoth) {
	v.must(chainChecks, "At each hand-over from 2001 to 2040, the record holds a current CRL for the signer that retires.")
	v.under(strict)
	usualDecades().build(v.vector)
}

func (history) RenewedLate(v inBoth) {
	v.must(chainChecks, "The renewal of 2005 slipped to 2 January 2006, a day after the first certificate expired. All that follows is right.")
	d := usualDecades()
	if v.indeterminate(rule.RenewedLate) {
		v.notice(rule.RevocationStale) // a CRL from after the expiry no longer speaks for the signer
		d.eras[1].at = date(2006, 1, 2)
	}
	d.build(v.vector)
}

func (history) Expired(v inBoth) {
	v.must(chainChecks, "The last certificate expired in 2039, and nothing renewed its time-stamp.")
	d := usualDecades()
	if v.indeterminate(rule.Expired) {
		d.eras[4].until = date(2039, 12, 31)
	}
	d.build(v.vector)
}

func (history) HashRenewedLate(v inBoth) {
	v.should(chainChecks, "SHA-1 was replaced only in 2013, after it had become weak. A time-stamp renewal in between does not help.")
	v.need(algorithmAge)
	d := usualDecades()
	if v.indeterminate(rule.HashWeak) {
		d.eras[2].at = date(2013, 6, 1)
	}
	d.build(v.vector)
}

func (history) KeyKeptTooLong(v inBoth) {
	v.should(rfcs("§7", "§9.1"), "The third signer has a 1024-bit RSA key, and was relied on until 2020.")
	v.need(algorithmAge)
	d := usualDecades()
	if v.indeterminate(rule.SignatureWeak) {
		d.eras[2].key = testtsa.RSA1024
	}
	d.build(v.vector)
}

func (history) Compromise(v inBoth) {
	v.must(compromiseClause, "The third signer's key was compromised in 2015, five years before its time-stamp was renewed. In the twin that was in 2021.")
	d := usualDecades()
	d.revoked = compromised(nil, date(2015, 1, 1))
	if !v.invalid(rule.Revoked) {
		v.notice(rule.RevokedLater)
		d.revoked.At = date(2021, 1, 1)
	}
	d.build(v.vector)
}

func (history) Cessation(v inBoth) {
	v.should(compromiseClause, "The third signer ceased operation in 2015, which leaves its time-stamp of 2010 sound until the renewal of 2020.")
	v.notice(rule.RevokedLater)
	d := usualDecades()
	d.revoked = testtsa.Revoked{At: date(2015, 1, 1), Reason: pki.CessationOfOperation}
	d.build(v.vector)
}

func (history) LastCRLStale(v inBoth) {
	v.should(chainChecks, "The newest CRL ran out in 2035, so nothing shows that the last signer still holds in 2040.")
	v.under(strict)
	d := usualDecades()
	if v.indeterminate(rule.RevocationStale) {
		d.lastCRL = date(2035, 1, 1)
	}
	d.build(v.vector)
}
