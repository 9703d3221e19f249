package creation

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// checkContent refuses detached content that is not what a signer signed, since a
// record of that would make the real content invalid. If that cannot be told, it
// returns a warning.
func checkContent(message *cms.Container, content []*ers.Object) ([]verify.Finding, error) {
	if len(content) == 0 || message.Enveloped() {
		return nil, nil
	}
	compared := false
	for _, asText := range []bool{false, true} {
		for h, stated := range message.MessageDigests() {
			for _, object := range content {
				if asText && object.Path() == "" { // it may be readable only once
					continue
				} else if asText {
					object = withCRLF(object)
				}
				switch digest, err := object.Digest(ers.Form{Hash: h}); {
				case errors.Is(err, ers.ErrNoDigest):
				case err != nil || bytes.Equal(digest, stated):
					return nil, err
				default:
					compared = true
				}
			}
		}
	}
	if !compared {
		return []verify.Finding{remark.New(rule.ContentUnchecked, ers.ASN1,
			"no signer states a digest that could be compared, so nothing shows that "+content[0].Name+" is what was signed")}, nil
	}
	refusal := remark.New(rule.ContentMismatch, ers.ASN1, fmt.Sprintf("%s is not what was signed: no signer's messageDigest is its digest; name the signed file", content[0].Name))
	refusal.Severity = verify.Error
	refusal.Verdict = verify.Invalid
	return nil, wrongContent{&verify.RefusedError{Report: &verify.Report{Syntax: "cms", Verdict: verify.Invalid, Findings: []verify.Finding{refusal}}}}
}

// wrongContent is a refusal that blames the content, and no record.
type wrongContent struct{ refusal *verify.RefusedError }

func (e wrongContent) Error() string { return e.refusal.Report.Obstacle().String() }
func (e wrongContent) Unwrap() error { return e.refusal }

// withCRLF returns text as it is signed outside binary mode (RFC 8551 §3.1.1).
func withCRLF(text *ers.Object) *ers.Object {
	return ers.Open(text.Name, func() (io.ReadCloser, error) {
		r, w := io.Pipe()
		go func() {
			out := &crlfWriter{w: bufio.NewWriter(w)}
			_, err := text.WriteTo(out)
			w.CloseWithError(errors.Join(err, out.w.Flush()))
		}()
		return r, nil
	})
}

type crlfWriter struct {
	w    *bufio.Writer
	last byte
}

func (c *crlfWriter) Write(p []byte) (int, error) {
	for i, b := range p {
		if b == '\n' && c.last != '\r' {
			_ = c.w.WriteByte('\r') // the next write reports any failure
		}
		if err := c.w.WriteByte(b); err != nil {
			return i, err
		}
		c.last = b
	}
	return len(p), nil
}
