package anyers

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
)

// NotRecordError reports a file of another kind than an evidence record.
type NotRecordError struct {
	// LooksLike is a phrase such as "a PDF document".
	LooksLike string
	// CMS marks a signature or an enveloped message, which may embed records.
	CMS bool
	// TimeStamp marks an RFC 3161 token or response, which can become a record.
	TimeStamp bool

	kind error
}

// Unwrap returns ErrPAdES, ErrM7M or ErrNoToken for a file of that kind, and otherwise nil.
func (e *NotRecordError) Unwrap() error { return e.kind }

func (e *NotRecordError) Error() string {
	return "not an evidence record: it looks like " + e.LooksLike
}

// notRecord returns what data looks like, or cause if it looks like a record.
func notRecord(data []byte, cause error) error {
	if what := describeDocument(data, bytes.NewReader(data)); what != nil {
		return what
	}
	if what := describeByMagic(data); what != nil {
		return what
	}
	if what := describeASN1(data); what != nil {
		return what
	}
	text := armor.Text(data)
	switch head := text[:min(len(text), 512)]; {
	case len(data) == 0:
		return &NotRecordError{LooksLike: "an empty file"}
	case bytes.Contains(head, []byte("-----BEGIN")) || startsLikeRecord(data):
		return cause
	case bytes.Contains(head, []byte("EvidenceRecord")) && bytes.Contains(head, []byte("<")):
		return fmt.Errorf("%w XML evidence record: other text stands before its root element", damage.ErrMalformed)
	case bytes.HasPrefix(head, []byte("MI")) && !bytes.Contains(head, []byte(" ")):
		return &NotRecordError{LooksLike: "base64 text that is damaged or cut short"}
	case bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' }):
		return &NotRecordError{LooksLike: "binary data of another kind"}
	}
	return &NotRecordError{LooksLike: "text or other data"}
}

// startsLikeRecord looks for the version, whatever the outer tag has become.
func startsLikeRecord(data []byte) bool {
	h, err := ber.ParseHeader(data)
	return err == nil && h.Tag&ber.Constructed != 0 && bytes.HasPrefix(data[h.Size:], []byte{byte(ber.Integer), 1})
}

var magics = []struct{ prefix, what string }{
	{"PK\x03\x04", "a ZIP archive, such as an ASiC container or an office document"},
	{"\x1f\x8b", "gzip-compressed data"},
	{"\x89PNG", "a PNG image"},
	{"\xff\xd8\xff", "a JPEG image"},
	{"II*\x00", "a TIFF image"},
	{"MM\x00*", "a TIFF image"},
}

func describeByMagic(data []byte) *NotRecordError {
	for _, m := range magics {
		if bytes.HasPrefix(data, []byte(m.prefix)) {
			return &NotRecordError{LooksLike: m.what}
		}
	}
	return nil
}

// firstTags returns the tags met on the way down from an outer SEQUENCE to the
// first primitive value. data may be cut short.
func firstTags(data []byte) (tags []ber.Tag) {
	for depth := 0; depth < 4; depth++ {
		h, err := ber.ParseHeader(data)
		if err != nil || depth == 0 && h.Tag != ber.Sequence {
			break
		}
		if depth > 0 {
			tags = append(tags, h.Tag)
		}
		data = data[h.Size:]
		if h.Tag&ber.Constructed == 0 {
			break
		}
	}
	return tags
}

// describeASN1 recognises the ASN.1 files that are often taken for records.
func describeASN1(data []byte) *NotRecordError {
	tags := firstTags(data)
	if len(tags) == 0 {
		return nil
	}
	if kind := cmstype.Of(data); kind != "" {
		if _, err := token.Parse(data); err == nil {
			return &NotRecordError{LooksLike: "an RFC 3161 time-stamp token", TimeStamp: true}
		}
		return &NotRecordError{LooksLike: cmstype.Name(kind), CMS: true}
	}
	what := &NotRecordError{}
	if _, err := pki.ParseCertificate(data); err == nil {
		what.LooksLike = "an X.509 certificate"
	} else if _, err := pki.ParseCRL(data); err == nil {
		what.LooksLike = "a certificate revocation list"
	} else if _, err := pki.ParseOCSP(data); err == nil {
		what.LooksLike = "an OCSP response"
	} else if _, err := token.FromResponse(data); err == nil {
		what.LooksLike = "an RFC 3161 time-stamp response (.tsr)"
		what.TimeStamp = true
	} else if refusal, ok := errors.AsType[*token.Refusal](err); ok {
		what.LooksLike = "an RFC 3161 time-stamp response with no token, since " + refusal.Error()
		what.kind = ErrNoToken
	} else if _, err := token.ParseRequest(data); err == nil {
		what.LooksLike = "an RFC 3161 time-stamp request (.tsq)"
		what.kind = ErrNoToken
	} else {
		return nil
	}
	return what
}
