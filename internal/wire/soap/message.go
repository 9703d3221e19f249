// Package soap reads SOAP 1.1 and 1.2 messages as clients save them: plain or
// with MTOM, and with or without their HTTP headers.
//
// An element is cut out by its bytes, and a part of an MTOM message takes the place
// of its xop:Include again. Nothing is copied, so a message may be of any size.
package soap

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"mime/quotedprintable"
	"net/url"
	"regexp"
	"strings"

	"github.com/erskit/erskit/internal/disk/files"
)

// The namespaces of the envelope.
const (
	Namespace11 = "http://schemas.xmlsoap.org/soap/envelope/"
	Namespace12 = "http://www.w3.org/2003/05/soap-envelope"

	xopNamespace = "http://www.w3.org/2004/08/xop/include"
)

// message is a file, taken apart.
type message struct {
	root *part
	// attached has the other parts, in their order.
	attached []*part
	byID     map[string]*part
	// decoded holds the parts that travelled in a transfer encoding, or is nil.
	decoded *files.Section
}

func readMessage(file *io.SectionReader) (*message, error) {
	body, err := unframe(file)
	if err != nil {
		return nil, err
	}
	parts := []*part{body}
	if body.isMultipart() {
		if parts, err = split(body); err != nil {
			return nil, err
		}
	}
	m := &message{root: parts[0], byID: map[string]*part{}}
	for _, p := range parts {
		p.contentID = strings.Trim(p.contentID, "<>")
		if p.contentID != "" && m.byID[p.contentID] != nil {
			return nil, malformed(fmt.Sprintf("two parts have the Content-ID %.100q", p.contentID))
		}
		m.byID[p.contentID] = p
	}
	delete(m.byID, "")
	if named := m.byID[strings.Trim(body.parameter(startParameter), "<>")]; named != nil { // RFC 2387 §3.2
		m.root = named
	}
	delete(m.byID, m.root.contentID)
	for _, p := range parts {
		if p != m.root {
			m.attached = append(m.attached, p)
		}
	}
	return m, m.decode(parts)
}

// decode undoes the transfer encodings of RFC 2045 §6, which few servers use.
func (m *message) decode(parts []*part) (err error) {
	var encoded []*part
	var decoders []io.Reader
	for _, p := range parts {
		switch strings.ToLower(p.transferEncoding) {
		case "", "binary", "8bit", "7bit":
			continue
		case "base64":
			decoders = append(decoders, base64.NewDecoder(base64.StdEncoding, after(p.content, 0)))
		case "quoted-printable":
			decoders = append(decoders, quotedprintable.NewReader(after(p.content, 0)))
		default:
			return malformed(fmt.Sprintf("a part has the unknown Content-Transfer-Encoding %.40q", p.transferEncoding))
		}
		encoded = append(encoded, p)
	}
	if encoded == nil {
		return nil
	}
	var contents []*io.SectionReader
	if m.decoded, contents, err = files.SpooledAll(decoders); err != nil {
		return fmt.Errorf("decoding a part of the MIME message: %w", err)
	}
	for i, p := range encoded {
		p.content = contents[i]
	}
	return nil
}

// attachment returns the part that a cid: URL names (RFC 2392), or nil.
func (m *message) attachment(href string) *part {
	id := strings.TrimPrefix(href, "cid:")
	if plain, err := url.PathUnescape(id); err == nil && m.byID[plain] != nil {
		return m.byID[plain]
	}
	return m.byID[id] // some servers do not escape
}

var (
	charsetName = regexp.MustCompile(`^[A-Za-z][\w.-]{0,40}$`)
	// declaration allows for the blank lines that some servers send before it.
	declaration = regexp.MustCompile(`^\s*(<\?xml\s[^>]*>)`)
)

// document returns the root part. If only its header names the character set, it
// gets a declaration that does.
func (m *message) document() *io.SectionReader {
	head := start(m.root.content, 1<<10)
	var from, to int // of its own declaration
	if found := declaration.FindSubmatchIndex(head); found != nil {
		from = found[2]
		to = found[3]
	}
	namesEncoding := bytes.Contains(head[from:to], []byte("encoding"))
	isMarkedOrWide := !bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) || bytes.IndexByte(head, 0) >= 0
	charset := m.root.parameter(charsetParameter)
	isOtherCharset := charsetName.MatchString(charset) && !strings.EqualFold(charset, "utf-8")
	if namesEncoding || isMarkedOrWide || !isOtherCharset {
		return after(m.root.content, int64(from))
	}
	return files.Join(files.Text(`<?xml version="1.0" encoding="`+charset+`"?>`), after(m.root.content, int64(to)))
}

// Framed returns what to put before a body so that it can be read without its
// HTTP header. Most need nothing.
func Framed(contentType string) string {
	h := header{contentType: contentType}
	charset := h.parameter(charsetParameter)
	if !h.isMultipart() && (charset == "" || strings.EqualFold(charset, "utf-8")) {
		return ""
	}
	return "Content-Type: " + contentType + "\r\n\r\n"
}
