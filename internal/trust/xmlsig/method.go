package xmlsig

import (
	"fmt"
	"strconv"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

// The namespaces of RFC 9231.
const (
	more2001 = "http://www.w3.org/2001/04/xmldsig-more#"
	more2007 = "http://www.w3.org/2007/05/xmldsig-more#"
	more2021 = "http://www.w3.org/2021/04/xmldsig-more#"
)

type method struct {
	scheme pki.Scheme
	hash   string
}

var methods = func() map[string]method {
	all := map[string]method{xmldsig.Namespace + "rsa-sha1": {pki.PKCS1, "sha1"}}
	add := func(scheme pki.Scheme, pattern string, hashes ...string) {
		for _, hash := range hashes {
			all[fmt.Sprintf(pattern, hash)] = method{scheme, hash}
		}
	}
	add(pki.PKCS1, more2001+"rsa-%s", "sha224", "sha256", "sha384", "sha512", "ripemd160")
	add(pki.PSS, more2007+"%s-rsa-MGF1", "sha1", "sha224", "sha256", "sha384", "sha512", "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	add(pki.ECDSA, more2001+"ecdsa-%s", "sha1", "sha224", "sha256", "sha384", "sha512")
	add(pki.ECDSA, more2021+"ecdsa-%s", "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	return all
}()

// Algorithm returns the SignatureMethod, or an error that wraps pki.ErrUnsupported.
func Algorithm(s *xmldsig.Signature) (pki.SignatureAlgorithm, error) {
	uri := xmldsig.Attribute(s.Method, "Algorithm")
	m := methods[uri]
	var found pki.SignatureAlgorithm
	switch hash := hashalg.ByName(m.hash); {
	case uri == more2007+"rsa-pss":
		found = parameterised(xmldsig.Child(s.Method, more2007, "RSAPSSParams"))
	case m.scheme == pki.PSS:
		found = pss(hash, hash.Crypto.Size())
	case hash != nil:
		found = identified(m.scheme, hash)
	}
	if found.Scheme == "" {
		return found, fmt.Errorf("%w signature method %.200q", pki.ErrUnsupported, uri)
	}
	return found, nil
}

func identified(scheme pki.Scheme, hash *hashalg.Algorithm) pki.SignatureAlgorithm {
	for _, a := range pki.SignatureAlgorithms {
		if a.Scheme == scheme && a.Hash == hash {
			return a
		}
	}
	return pki.SignatureAlgorithm{}
}

// parameterised reads RSAPSSParams, which may be nil (RFC 9231 §2.3.9).
func parameterised(e *etree.Element) pki.SignatureAlgorithm {
	hashIn := func(parent *etree.Element, otherwise *hashalg.Algorithm) *hashalg.Algorithm {
		if digest := xmldsig.Child(parent, xmldsig.Namespace, "DigestMethod"); digest != nil {
			return hashalg.ByURI(xmldsig.Attribute(digest, "Algorithm"))
		}
		return otherwise
	}
	number := func(name string, otherwise int) int {
		if field := xmldsig.Child(e, more2007, name); field != nil {
			if n, err := strconv.ParseUint(xmldsig.Text(field), 10, 16); err == nil {
				return int(n)
			}
			return -1
		}
		return otherwise
	}
	hash := hashIn(e, hashalg.ByName("sha256"))
	mask := xmldsig.Child(e, more2007, "MaskGenerationFunction")
	function := xmldsig.Attribute(mask, "Algorithm")
	oneKnownHash := hash != nil && hashIn(mask, hash) == hash
	usesMGF1 := function == "" || function == more2007+"MGF1"
	if !oneKnownHash || !usesMGF1 || number("TrailerField", 1) != 1 {
		return pki.SignatureAlgorithm{}
	}
	if salt := number("SaltLength", hash.Crypto.Size()); salt >= 0 {
		return pss(hash, salt)
	}
	return pki.SignatureAlgorithm{}
}

var oidMGF1 = ber.MustOID("1.2.840.113549.1.1.8")

// pss goes by way of RSASSA-PSS-params (RFC 4055 §3.1), which pki judges.
func pss(hash *hashalg.Algorithm, salt int) pki.SignatureAlgorithm {
	return pki.ParseSignatureAlgorithm(ber.Algorithm{OID: identified(pki.PSS, nil).OID, Parameters: ber.EncodeSequence(
		ber.Encode(ber.Context(0), hash.Identifier()),
		ber.Encode(ber.Context(1), ber.EncodeSequence(oidMGF1.DER(), hash.Identifier())),
		ber.Encode(ber.Context(2), ber.EncodeInt(int64(salt))))})
}
