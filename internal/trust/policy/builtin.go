package policy

import (
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// BuiltIn follows the dates of EU DSS's cryptographic suite of 2024-10-13. It
// sets no end for Ed25519, ML-DSA and SLH-DSA, which that suite does not list.
var BuiltIn = func() *Policy {
	p := &Policy{spans: map[algorithm][]span{}}
	until := func(year int, month time.Month) time.Time { return time.Date(year, month, 1, 0, 0, 0, 0, time.UTC) }
	ends := map[string]time.Time{
		"md5": until(2004, time.August), "sha1": until(2012, time.August), "ripemd160": until(2014, time.August),
		"sha224": until(2029, time.January), "sha3-224": until(2029, time.January), "sha512-224": until(2029, time.January),
	}
	for _, h := range hashalg.All {
		end, ok := ends[h.Name]
		if !ok {
			end = Never
		}
		p.spans[algorithm{hash: h.Name}] = []span{{size: atLeast(0), order: atLeast(0), end: end}}
	}
	allow := func(scheme pki.Scheme, bits, orderBits int, end time.Time) {
		a := algorithm{scheme: scheme}
		p.spans[a] = append(p.spans[a], span{size: atLeast(bits), order: atLeast(orderBits), end: end})
	}
	for _, rsa := range []pki.Scheme{pki.PKCS1, pki.PSS} {
		allow(rsa, 786, 0, until(2010, time.August))
		allow(rsa, 1024, 0, until(2019, time.October))
		allow(rsa, 1900, 0, until(2029, time.January))
	}
	allow(pki.PSS, 3000, 0, Never)
	allow(pki.DSA, 1024, 160, until(2015, time.December))
	allow(pki.DSA, 1900, 200, until(2029, time.January))
	allow(pki.DSA, 3000, 250, Never)
	allow(pki.ECDSA, 160, 160, until(2012, time.August))
	allow(pki.ECDSA, 224, 224, until(2021, time.October))
	allow(pki.ECDSA, 256, 256, Never)
	allow(pki.Ed25519, 0, 0, Never)
	for _, set := range pki.PostQuantum {
		allow(set.Scheme, 0, 0, Never)
	}
	return p
}()
