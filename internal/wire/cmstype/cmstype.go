// Package cmstype tells the kinds of CMS message apart (RFC 5652 §3).
package cmstype

import (
	"strings"

	"github.com/erskit/erskit/internal/wire/ber"
)

// The content types that can hold an evidence record (RFC 4998 Appendix A).
var (
	SignedData    = ber.MustOID("1.2.840.113549.1.7.2")
	EnvelopedData = ber.MustOID("1.2.840.113549.1.7.3")
)

// TimeStampedData binds a file to its time-stamps (RFC 5544 §2).
var TimeStampedData = ber.MustOID("1.2.840.113549.1.9.16.1.31")

// Of returns the content type of the ContentInfo that starts with head, or nothing.
func Of(head []byte) ber.OID {
	h, err := ber.ParseHeader(head)
	if err != nil || h.Tag != ber.Sequence {
		return ""
	}
	kind := ber.NewReader(head[h.Size:]).OID()
	if dotted := kind.String(); strings.HasPrefix(dotted, "1.2.840.113549.1.7.") || strings.HasPrefix(dotted, "1.2.840.113549.1.9.16.1.") {
		return kind
	}
	return ""
}

// Name returns a phrase for a message of the type.
func Name(kind ber.OID) string {
	switch kind.String() {
	case SignedData.String(), EnvelopedData.String():
		return "a CMS (PKCS #7) signature or message"
	case "1.2.840.113549.1.9.16.1.2":
		return "CMS AuthenticatedData"
	case "1.2.840.113549.1.9.16.1.9":
		return "CMS CompressedData"
	case "1.2.840.113549.1.9.16.1.23":
		return "CMS AuthEnvelopedData (RFC 5083)"
	case TimeStampedData.String():
		return "an RFC 5544 file (TimeStampedData)"
	}
	return "a CMS message of the type " + kind.String()
}
