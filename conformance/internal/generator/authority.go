package generator

import (
	"cmp"
	"encoding/pem"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// Where time is not a scenario's subject, everything holds for a century, so
// that a verifier whose clock cannot be set gets the same answer.
var dawn, dusk = date(1999, 1, 1), date(2099, 1, 1)

var (
	root = selfSigned(testtsa.Template{Name: "Vector Root"})
	tsa  = issue(root, testtsa.Template{})
)

// none is a list that is empty on purpose, and so gets no default.
var none = [][]byte{}

// issue returns a certificate of ca's, by default that of the usual TSA.
func issue(ca *testtsa.Identity, t testtsa.Template) *testtsa.Identity {
	t.Name = cmp.Or(t.Name, "Vector TSA")
	t.From = cmp.Or(t.From, dawn)
	t.Until = cmp.Or(t.Until, dusk)
	return ca.Issue(t)
}

func selfSigned(t testtsa.Template) *testtsa.Identity {
	t.Role = testtsa.CA
	return issue(nil, t)
}

func anchor(name string, id *testtsa.Identity) document {
	return document{path: "trust/" + name + ".pem", stored: pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: id.Cert.Raw})}
}

// goodStanding returns a CRL for each certificate from id to below the root.
func goodStanding(id *testtsa.Identity, from time.Time) (lists [][]byte) {
	for ; id.Issuer != nil; id = id.Issuer {
		lists = append(lists, id.Issuer.CRL(testtsa.List{From: from, Until: dusk}))
	}
	return lists
}

// issue returns the token of the step. By default it holds the path without
// its root, and CRLs for that.
func (r *record) issue(s recipe, value []byte) []byte {
	a := s.tsa.At(s.at)
	a.Signer = cmp.Or(a.Signer, tsa)
	path := a.Signer.Chain()
	if a.Certificates == nil {
		a.Certificates = path[:max(1, len(path)-1)]
	}
	if a.CRLs == nil && a.OCSP == nil {
		a.CRLs = goodStanding(a.Signer, s.at)
	}
	if r.draw > 0 {
		a.Policy = ber.MustOID(fmt.Sprint("2.999.4998.2.", r.draw))
	}
	r.needHash(a.Signing.Hash)
	token := a.Token(cmp.Or(s.imprint, s.hash).OID.String(), value)
	if s.alter != nil {
		token = s.alter(token)
	}
	return token
}
