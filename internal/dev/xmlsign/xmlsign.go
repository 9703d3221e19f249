// Package xmlsign makes XML signatures for tests, from templates that xmlsec1
// also takes. The same input gives the same bytes. It panics on a wrong template.
package xmlsign

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/xmlsig"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Algorithms that templates often name.
const (
	Exclusive   = "http://www.w3.org/2001/10/xml-exc-c14n#"
	Inclusive   = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	Enveloped   = xmldsig.Namespace + "enveloped-signature"
	SHA256      = "http://www.w3.org/2001/04/xmlenc#sha256"
	ECDSASHA256 = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
	RSASHA256   = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
	PSSSHA256   = "http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1"
)

// Transform returns a ds:Transform with any parameters.
func Transform(algorithm string, parameters ...string) string {
	return `<ds:Transform Algorithm="` + algorithm + `">` + strings.Join(parameters, "") + `</ds:Transform>`
}

// Reference returns the template of a ds:Reference with SHA-256.
func Reference(uri string, transforms ...string) string {
	list := ""
	if len(transforms) > 0 {
		list = "<ds:Transforms>" + strings.Join(transforms, "") + "</ds:Transforms>"
	}
	return `<ds:Reference URI="` + uri + `">` + list + `<ds:DigestMethod Algorithm="` + SHA256 + `"/><ds:DigestValue></ds:DigestValue></ds:Reference>`
}

// Template returns a ds:Signature for Sign to complete, with exclusive
// canonicalisation and the signer's certificate.
func Template(signer *testtsa.Identity, method, references, objects string) string {
	return `<ds:Signature xmlns:ds="` + xmldsig.Namespace + `"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="` + Exclusive +
		`"/><ds:SignatureMethod Algorithm="` + method + `"></ds:SignatureMethod>` + references + `</ds:SignedInfo><ds:SignatureValue></ds:SignatureValue>` +
		`<ds:KeyInfo><ds:X509Data><ds:X509Certificate>` + base64.StdEncoding.EncodeToString(signer.Cert.Raw) +
		`</ds:X509Certificate></ds:X509Data></ds:KeyInfo>` + objects + `</ds:Signature>`
}

// Files holds what references name outside the document, by URI.
type Files map[string]string

// Open is an xmldsig.Resolver.
func (f Files) Open(uri string) (io.ReadCloser, error) {
	content, found := f[uri]
	if !found {
		return nil, fmt.Errorf("there is no file %q", uri)
	}
	return io.NopCloser(strings.NewReader(content)), nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprintf("xmlsign: %v", err))
	}
	return value
}

// Sign completes each signature in document whose SignatureValue is empty: the
// digests in its manifests, last first, then its own, then the value. Empty
// elements must have an end tag. files may be nil.
func Sign(document string, signer *testtsa.Identity, files Files) string {
	for {
		parsed := must(xmlread.Parse([]byte(document)))
		e, value := nextValue(must(xmldsig.NewDocument(parsed.Root)), signer, files)
		if e == nil {
			return document
		}
		document = string(must(parsed.Insert(xmlread.Insertion{At: parsed.Span(e).ContentStart, Text: base64.StdEncoding.EncodeToString(value)})))
	}
}

func nextValue(doc *xmldsig.Document, signer *testtsa.Identity, files Files) (*etree.Element, []byte) {
	for _, e := range doc.Signatures {
		s := must(doc.Signature(e))
		if xmldsig.Text(s.SignatureValue) != "" {
			continue
		}
		for _, holder := range slices.Backward(append([]*etree.Element{s.SignedInfo}, xmldsig.Children(e, xmldsig.Namespace, "Object", "Manifest")...)) {
			references := s.References
			if holder != s.SignedInfo {
				references = must(doc.Manifest(holder))
			}
			for i, digest := range xmldsig.Children(holder, xmldsig.Namespace, "Reference", "DigestValue") {
				if xmldsig.Text(digest) == "" {
					h := references[i].Hash.New()
					return digest, must(h, references[i].Write(h, c14n.Method{}, files.Open)).Sum(nil)
				}
			}
		}
		return s.SignatureValue, signatureValue(s, signer)
	}
	return nil, nil
}

func signatureValue(s *xmldsig.Signature, signer *testtsa.Identity) []byte {
	var message bytes.Buffer
	algorithm := must(xmlsig.Algorithm(s))
	must(s, s.Canonical(&message, s.SignedInfo))
	value := signer.Key.Sign(testtsa.Signing{Hash: algorithm.Hash.Name, PSS: algorithm.Scheme == pki.PSS}, message.Bytes())
	if algorithm.Scheme != pki.ECDSA {
		return value
	}
	var joined []byte
	for numbers := ber.Open(value); numbers.More(); {
		n := bytes.TrimLeft(numbers.BigInt(), "\x00")
		joined = slices.Concat(joined, make([]byte, (signer.Cert.Key.Bits+7)/8-len(n)), n)
	}
	return joined
}
