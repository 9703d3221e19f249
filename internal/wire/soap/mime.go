package soap

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
)

// header is the fields of HTTP or MIME that tell how to read what follows them.
type header struct {
	contentType, contentID, transferEncoding string
}

// part is a body with its header.
type part struct {
	header
	content *io.SectionReader
	isUsed  bool
}

var (
	// framing matches an HTTP status line, a header field or a MIME delimiter at the start of a file.
	framing = regexp.MustCompile(`^(?:\xef\xbb\xbf)?\s*(?:HTTP/\d|--\S|[A-Za-z][\w-]*:)`)
	xmlType = regexp.MustCompile(`(?i)content-type:[^<]*?(?:text/xml|application/(?:xop\+|soap\+)?xml)`)
)

// IsFramed reports whether a file that starts with head may be a message behind
// HTTP or MIME headers. A few KiB are enough.
func IsFramed(head []byte) bool {
	return framing.Match(head) && xmlType.Match(head[:min(len(head), limits.MIMEHeaderBytes)])
}

// The parameters of a Content-Type that tell how to read a body.
var (
	boundaryParameter = parameterPattern("boundary")
	startParameter    = parameterPattern("start")
	charsetParameter  = parameterPattern("charset")
)

// parameterPattern asks for less than package mime, since servers leave out quotes that RFC 2045 demands.
func parameterPattern(name string) *regexp.Regexp {
	return regexp.MustCompile(`(?i);\s*` + name + `\s*=\s*(?:"([^"]*)"|([^;\s]*))`)
}

func (h header) parameter(pattern *regexp.Regexp) string {
	found := pattern.FindStringSubmatch(h.contentType)
	if found == nil {
		return ""
	}
	return found[1] + found[2]
}

func (h header) isMultipart() bool {
	return strings.HasPrefix(strings.ToLower(h.contentType), "multipart/")
}

func malformed(what string) error {
	return fmt.Errorf("%w MIME message: %s", damage.ErrMalformed, what)
}

func after(r *io.SectionReader, offset int64) *io.SectionReader {
	return io.NewSectionReader(r, offset, r.Size()-offset)
}

func start(r *io.SectionReader, size int64) []byte {
	head := make([]byte, min(r.Size(), size))
	n, _ := r.ReadAt(head, 0) // a failure is met again when the content is read
	return head[:n]
}

// readPart splits off the header at the start of r.
func readPart(r *io.SectionReader) (*part, error) {
	lines := bufio.NewReaderSize(io.NewSectionReader(r, 0, limits.MIMEHeaderBytes), 512)
	p := &part{}
	var field *string // the one that a folded line continues
	for length := int64(0); ; {
		line, err := lines.ReadString('\n')
		length += int64(len(line))
		switch {
		case length == limits.MIMEHeaderBytes:
			return nil, limits.Exceeded("bytes in a MIME header", limits.MIMEHeaderBytes)
		case err == io.EOF && line != "":
			return nil, malformed("a header does not end")
		case err != nil && err != io.EOF:
			return nil, err
		}
		line = strings.TrimRight(line, "\r\n")
		if line == "" {
			p.content = after(r, length)
			return p, nil
		}
		if line[0] != ' ' && line[0] != '\t' {
			var name string
			name, line, _ = strings.Cut(line, ":")
			field = p.field(name)
		}
		if field != nil {
			*field += strings.TrimSpace(line)
		}
	}
}

func (h *header) field(name string) *string {
	switch strings.ToLower(name) {
	case "content-type":
		return &h.contentType
	case "content-id":
		return &h.contentID
	case "content-transfer-encoding":
		return &h.transferEncoding
	}
	return nil
}

// unframe returns the body of a saved message, below any HTTP or MIME headers.
// A client may save several, as for a proxy's answer or for "100 Continue".
func unframe(file *io.SectionReader) (body *part, err error) {
	body = &part{content: file}
	for range limits.HTTPHeaders {
		head := start(body.content, 1<<10)
		text := bytes.TrimLeft(bytes.TrimPrefix(head, []byte("\ufeff")), " \t\r\n")
		switch {
		case body.isMultipart() && !bytes.HasPrefix(text, []byte("HTTP/")), !framing.Match(head):
			return body, nil
		case bytes.HasPrefix(text, []byte("--")): // the header was not saved, so the first line gives the boundary
			line, _, _ := bytes.Cut(text[2:], []byte("\n"))
			body.contentType = `multipart/related; boundary="` + string(bytes.TrimSpace(line)) + `"`
			body.content = after(body.content, int64(len(head)-len(text)))
			return body, nil
		}
		if body, err = readPart(after(body.content, int64(len(head)-len(text)))); err != nil {
			return nil, err
		}
	}
	return nil, limits.Exceeded("HTTP headers before a saved message", limits.HTTPHeaders)
}

// split returns the parts of a multipart body (RFC 2046 §5.1.1).
func split(body *part) (parts []*part, err error) {
	boundary := body.parameter(boundaryParameter)
	if boundary == "" || len(boundary) > 1<<10 {
		return nil, malformed("its Content-Type names no usable boundary")
	}
	finder := &delimiterFinder{body: body.content, text: []byte("\n--" + boundary)}
	last, err := finder.first()
	for err == nil && !last.closes {
		var next delimiter
		if next, err = finder.next(last.end - 1); err != nil {
			break
		}
		if len(parts) == limits.MIMEParts {
			return nil, limits.Exceeded("parts in a MIME message", limits.MIMEParts)
		}
		var p *part
		p, err = readPart(io.NewSectionReader(body.content, last.end, max(0, next.start-last.end)))
		parts = append(parts, p)
		last = next
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil, malformed("it ends before its last boundary, and so was cut short")
	case err == nil && len(parts) == 0:
		return nil, malformed("it has no part")
	}
	return parts, err
}
