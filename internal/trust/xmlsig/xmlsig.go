// Package xmlsig verifies XML signatures with the keys of package pki. It says
// who signed what; whether that signer is trusted is for the caller to judge.
package xmlsig

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

// ErrNoSigner reports that there is no certificate to verify a signature with.
var ErrNoSigner = errors.New("the signature comes without its signer's certificate")

// Certificates returns those in KeyInfo, unparsed, but for any that is not Base64.
func Certificates(s *xmldsig.Signature) (all [][]byte) {
	for _, e := range xmldsig.Children(s.KeyInfo, xmldsig.Namespace, "X509Data", "X509Certificate") {
		if der, err := xmldsig.Binary(e); err == nil {
			all = append(all, der)
		}
	}
	return all
}

// Verify does the core validation of XML Signature §3.2, and returns the first
// of the candidates whose key made the signature. All references must lie within
// the document. The caller may then read what s.Covers, and nothing else.
//
// An error is ErrNoSigner or a *limits.Error, or wraps pki.ErrUnsupported if the
// signature can be neither confirmed nor refuted, or else pki.ErrSignature.
func Verify(s *xmldsig.Signature, candidates []*pki.Certificate) (*pki.Certificate, error) {
	// The signature comes first, so that no transform runs that nobody signed.
	signer, err := findSigner(s, candidates)
	for _, r := range s.References {
		if err == nil {
			err = r.Check(nil)
		}
	}
	switch {
	case err == nil:
		return signer, nil
	case errors.Is(err, xmldsig.ErrUnsupported), errors.Is(err, xmldsig.ErrExternal):
		return nil, classed{err, pki.ErrUnsupported}
	case errors.Is(err, pki.ErrUnsupported), errors.Is(err, ErrNoSigner), limits.WasExceeded(err):
		return nil, err
	}
	return nil, classed{err, pki.ErrSignature}
}

// classed is an error that also matches class, with no more words.
type classed struct {
	error
	class error
}

func (e classed) Unwrap() []error { return []error{e.error, e.class} }

func findSigner(s *xmldsig.Signature, candidates []*pki.Certificate) (*pki.Certificate, error) {
	algorithm, err := Algorithm(s)
	if err != nil {
		return nil, err
	}
	var message bytes.Buffer
	if err := s.Canonical(&message, s.SignedInfo); err != nil {
		return nil, err
	}
	value, err := xmldsig.Binary(s.SignatureValue)
	if err == nil && algorithm.Scheme == pki.ECDSA {
		value, err = ecdsaToDER(value)
	}
	if err != nil {
		return nil, err
	}
	failure := ErrNoSigner
	for i, c := range candidates {
		if i == limits.SignatureCandidates {
			return nil, limits.Exceeded("certificates that may be a signer's", limits.SignatureCandidates)
		}
		err := c.Key.Verify(algorithm, message.Bytes(), value)
		if err == nil {
			return c, nil
		}
		if !errors.Is(failure, pki.ErrUnsupported) { // a key that cannot be used may be the right one
			failure = err
		}
	}
	return nil, failure
}

// ecdsaToDER takes r and s joined, each of the same length (§6.4.3).
func ecdsaToDER(value []byte) ([]byte, error) {
	if len(value) == 0 || len(value)%2 != 0 {
		return nil, fmt.Errorf("an ECDSA signature cannot have %d bytes", len(value))
	}
	integer := func(b []byte) []byte { return ber.EncodeBig(ber.Integer, new(big.Int).SetBytes(b)) }
	return ber.EncodeSequence(integer(value[:len(value)/2]), integer(value[len(value)/2:])), nil
}
