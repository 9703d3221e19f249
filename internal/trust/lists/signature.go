package lists

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/xmlsig"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

const xades = "http://uri.etsi.org/01903/v1.3.2#"

// checkSignature demands one enveloped signature over all of root. It returns
// the signer and the time that the signer claims, if any.
func checkSignature(root *etree.Element) (signer *pki.Certificate, signedAt time.Time, err error) {
	s, err := onlySignature(root)
	if err != nil {
		return nil, signedAt, err
	}
	properties := xmldsig.Child(signedProperties(s), xades, "SignedSignatureProperties")
	var candidates []*pki.Certificate
	for _, der := range xmlsig.Certificates(s) {
		if c, err := pki.ParseCertificate(der); err == nil {
			candidates = append(candidates, c)
		}
	}
	if signer, err = xmlsig.Verify(s, candidates); err != nil {
		return nil, signedAt, err
	}
	if !s.Covers(root) {
		return nil, signedAt, errors.New("its signature does not cover the whole list")
	}
	if err := refuseBrokenHashes(s); err != nil {
		return nil, signedAt, err
	}
	if properties == nil {
		return signer, signedAt, nil
	}
	if !s.Covers(properties) {
		return nil, signedAt, errors.New("its signature does not cover its SignedProperties")
	}
	if !namesSigner(properties, signer) {
		return nil, signedAt, errors.New("its signed properties name another certificate than its signer's")
	}
	if claimed := xmldsig.Child(properties, xades, "SigningTime"); claimed != nil {
		signedAt, err = dateTime("SigningTime", xmldsig.Text(claimed))
	}
	return signer, signedAt, err
}

func onlySignature(root *etree.Element) (*xmldsig.Signature, error) {
	doc, err := xmldsig.NewDocument(root)
	switch {
	case err != nil:
		return nil, err
	case len(doc.Signatures) == 0:
		return nil, errors.New("it is not signed")
	case len(doc.Signatures) > 1:
		return nil, fmt.Errorf("it has %d signatures, where one is allowed", len(doc.Signatures))
	case doc.Signatures[0].Parent() != root:
		return nil, errors.New("its signature is not directly within the list")
	}
	return doc.Signature(doc.Signatures[0])
}

// signedProperties goes by the references, since the place of the element is
// not signed: a forger could move it away, and put another there.
func signedProperties(s *xmldsig.Signature) *etree.Element {
	for _, r := range s.References {
		if target := r.Target(); xmldsig.Is(target, xades, "SignedProperties") {
			return target
		}
	}
	return nil
}

// refuseBrokenHashes refuses those for which collisions are known.
func refuseBrokenHashes(s *xmldsig.Signature) error {
	algorithm, err := xmlsig.Algorithm(s)
	if err != nil {
		return err
	}
	used := []*hashalg.Algorithm{algorithm.Hash}
	for _, r := range s.References {
		used = append(used, r.Hash)
	}
	for _, hash := range used {
		if hash.Name == "md5" || hash.Name == "sha1" {
			return fmt.Errorf("its signature rests on %s, which is broken", hash.Name)
		}
	}
	return nil
}

// namesSigner reports whether signer is among the signing certificates, if any are named.
func namesSigner(properties *etree.Element, signer *pki.Certificate) bool {
	digests := slices.Concat(
		xmldsig.Children(properties, xades, "SigningCertificate", "Cert", "CertDigest"),
		xmldsig.Children(properties, xades, "SigningCertificateV2", "Cert", "CertDigest"))
	return len(digests) == 0 || slices.ContainsFunc(digests, func(e *etree.Element) bool {
		hash := hashalg.ByURI(xmldsig.Attribute(xmldsig.Child(e, xmldsig.Namespace, "DigestMethod"), "Algorithm"))
		value := xmldsig.Child(e, xmldsig.Namespace, "DigestValue")
		if hash == nil || value == nil {
			return false
		}
		stated, err := xmldsig.Binary(value)
		return err == nil && bytes.Equal(stated, hash.Sum(signer.Raw))
	})
}
