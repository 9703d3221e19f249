package verify

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// checkProfile applies the rules that only one profile has. Rules that a
// profile merely takes more seriously are raised where they are checked.
func (r *run) checkProfile() {
	switch r.options.Profile {
	case Strict:
		for _, s := range r.stamps {
			unsorted := func(list [][]byte) bool { return !slices.IsSortedFunc(list, bytes.Compare) }
			if r.record.Syntax == ers.XML && slices.ContainsFunc(s.Tree, unsorted) {
				r.add(rule.ListUnsorted, s.place, "the values of a Sequence are not in binary ascending order")
			}
		}
	case TRESOR:
		if r.record.Encryption != nil || len(r.record.Info) > 0 {
			r.add(rule.TRESORExtras, "", "the record should hold neither encryption information nor supporting information")
		}
		for _, s := range r.stamps {
			r.checkTRESOR(s)
		}
	case Compatible:
	}
}

func (r *run) checkTRESOR(s *stamp) {
	if len(s.Attributes) > 0 {
		r.add(rule.TRESORExtras, s.place, "the time-stamp should hold neither attributes nor cryptographic information")
	}
	if s.Hash == ers.SHA3_224 && s.index == 0 {
		r.add(rule.TRESORHash, s.place, "sha3-224 is not among the hash algorithms that the profile lists")
	}
	if s.signer == nil {
		return
	}
	t := s.token
	if t.Type != token.RFC3161 {
		r.add(rule.TRESORSigner, s.place, "the token must be one of RFC 3161")
		return
	}
	if t.SignerVersion != 1 || t.SignerKeyID != nil {
		r.add(rule.TRESORSigner, s.place, "the SignerInfo must have version 1, and name the signer by issuer and serial number")
	}
	if !slices.ContainsFunc(t.SignedAttributes, func(a ber.Attribute) bool { return a.Type == token.OIDSigningCertV2 }) {
		r.add(rule.TRESORSigner, s.place, "the token must have the signed attribute signing-certificate-v2")
	}
	wanted := []ber.OID{token.OIDContentType, token.OIDMessageDigest, token.OIDSigningCertV2}
	unwanted := func(a ber.Attribute) bool { return !slices.Contains(wanted, a.Type) }
	if len(t.UnsignedAttributes) > 0 || slices.ContainsFunc(t.SignedAttributes, unwanted) {
		r.add(rule.TRESORAttributes, s.place, "the token should have no attributes but content-type, message-digest and signing-certificate-v2")
	}
	isWrapped := func(response []byte) bool { return !pki.IsBasicOCSP(response) }
	if slices.ContainsFunc(t.Material.OCSP, isWrapped) {
		r.add(rule.TRESOROCSPForm, s.place, peers.OCSPForm.String())
	}
	r.checkOwnValidation(s)
}
