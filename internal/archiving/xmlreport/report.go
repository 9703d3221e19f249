// Package xmlreport writes the OASIS verification report in the profile of BSI
// TR-03125 annex VR, from the verifier's reports. It judges nothing itself: a check
// is valid only if the verifier reached it, and no finding stands against it.
package xmlreport

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/verify"
)

// Report is one VerificationReport. It keeps its entries in a spool, and none in memory.
type Report struct {
	spool    io.ReadWriteSeeker
	buffer   *bufio.Writer
	verifier string
	visible  func(string) string
	// judgedAt is zero until trust has been judged for a file.
	judgedAt time.Time
	err      error
}

// New returns an empty report by the named verifier. visible spells out the control
// characters and the invalid UTF-8 in users' text, which XML cannot hold.
func New(spool io.ReadWriteSeeker, verifier string, visible func(string) string) *Report {
	return &Report{spool: spool, buffer: bufio.NewWriter(spool), verifier: verifier, visible: visible}
}

// Add adds an entry for each record of a file: those in a container, and each source within those.
func (r *Report) Add(file *verify.Report) {
	if r.judgedAt.IsZero() {
		r.judgedAt = file.At
	}
	for entry := range entriesOf(file) {
		r.add(entry)
	}
}

// AddUnreadable adds a file that has no verdict because of cause, which the message explains.
func (r *Report) AddUnreadable(name, message string, cause error) {
	outcome := outcome{major: requesterError, minor: parameterError, lines: []string{"unreadable: " + message}}
	switch {
	case limits.WasExceeded(cause):
		outcome.major = responderError
		outcome.minor = notSupported
	case errors.Is(cause, damage.ErrMalformed), errors.As(cause, new(*anyers.NotRecordError)):
		outcome.minor = invalidFormat
	}
	r.add(entry{name: name, outcome: outcome})
}

// AddUnjudged adds what the verifier has passed over.
func (r *Report) AddUnjudged(name, message string) {
	r.add(entry{name: name, outcome: outcome{major: insufficientInformation, minor: parameterError, lines: []string{message}}})
}

// AddComment adds a remark for which the schema has no element.
func (r *Report) AddComment(text string) {
	withoutDashes := strings.ReplaceAll(r.text(text), "--", "- - ")
	_, err := fmt.Fprintf(r.buffer, "  <!-- %s -->\n", withoutDashes)
	r.err = cmp.Or(r.err, err)
}

func (r *Report) add(e entry) {
	encoder := xml.NewEncoder(r.buffer)
	encoder.Indent("  ", "  ")
	r.err = cmp.Or(r.err, encoder.Encode(r.individualReport(e)), r.buffer.WriteByte('\n'))
}

// text returns the content of an element.
func (r *Report) text(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(r.visible(text))) // a Builder does not fail
	return out.String()
}

// Flush completes the spool, and returns the first error in writing to it.
func (r *Report) Flush() error { return cmp.Or(r.err, r.buffer.Flush()) }

const opening = xml.Header + `<VerificationReport xmlns="urn:oasis:names:tc:dss-x:1.0:profiles:verificationreport:schema#"`

const head = opening + `
    xmlns:dss="urn:oasis:names:tc:dss:1.0:core:schema"
    xmlns:ds="http://www.w3.org/2000/09/xmldsig#"
    xmlns:tr="http://www.bsi.bund.de/tr-esor/vr">
  <dss:VerificationTimeInfo>
    <dss:VerificationTime>%s</dss:VerificationTime>
  </dss:VerificationTimeInfo>
  <VerifierIdentity>
    <SAMLv2Identifier>%s</SAMLv2Identifier>
  </VerifierIdentity>
`

// Write writes the whole document. Its time is the one for which trust was
// judged, or else the present.
func (r *Report) Write(w io.Writer) error {
	if err := r.Flush(); err != nil {
		return err
	}
	if _, err := r.spool.Seek(0, io.SeekStart); err != nil {
		return err
	}
	at := r.judgedAt
	if at.IsZero() {
		at = time.Now()
	}
	if _, err := fmt.Fprintf(w, head, utc.Format(at), r.text(r.verifier)); err != nil {
		return err
	}
	if _, err := io.Copy(w, r.spool); err != nil {
		return err
	}
	_, err := io.WriteString(w, "</VerificationReport>\n")
	return err
}

// IsReport reports whether a file begins as Write begins one.
func IsReport(file io.Reader) bool {
	start := make([]byte, len(opening))
	_, err := io.ReadFull(file, start)
	return err == nil && string(start) == opening
}
