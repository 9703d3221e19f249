package anyers

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"mime"
	"net/textproto"
	"slices"
	"strings"
)

// A *NotRecordError wraps one of these for a sound file that people take for a proof.
var (
	// ErrPAdES marks a PDF document with a signature or a document time-stamp.
	ErrPAdES = errors.New("the signatures and time-stamps in a PDF document are not read")
	// ErrM7M marks a MIME message of a file and its time-stamp.
	ErrM7M = errors.New("an .m7m file is not read")
	// ErrNoToken marks a time-stamp request, or a response that refuses one.
	ErrNoToken = errors.New("it holds no time-stamp token")
)

const pdfMagic = "%PDF-"

// describeDocument recognises the documents that may hold time-stamps which erskit
// does not read. It searches whole only if head is the start of one.
func describeDocument(head []byte, whole io.Reader) *NotRecordError {
	if bytes.HasPrefix(head, []byte(pdfMagic)) {
		return describePDF(whole)
	}
	switch mediaType := mediaTypeOf(head); {
	case mediaType == "":
		return nil
	case mediaType == "multipart/signed" || strings.HasSuffix(mediaType, "pkcs7-mime"):
		return &NotRecordError{LooksLike: "an S/MIME message, which openssl cms -cmsout -outform DER turns into CMS"}
	case mediaType == "multipart/mixed" && len(wordsIn(whole, "application/timestamp", `.tsr"`)) > 0:
		return &NotRecordError{LooksLike: "an .m7m file, a MIME message of a file and its time-stamp, which erskit does not read", kind: ErrM7M}
	}
	return &NotRecordError{LooksLike: "a MIME message"}
}

// describePDF searches the bytes as they are. A signature dictionary is not
// compressed, since its ByteRange must leave out its own value.
func describePDF(whole io.Reader) *NotRecordError {
	const signature = "/byterange"
	found := wordsIn(whole, signature, "/doctimestamp", "/etsi.rfc3161")
	switch {
	case !slices.Contains(found, signature):
		return &NotRecordError{LooksLike: "a PDF document"}
	case len(found) == 1:
		return &NotRecordError{LooksLike: "a PDF document with a signature, which erskit does not read", kind: ErrPAdES}
	}
	return &NotRecordError{LooksLike: "a PDF document with a document time-stamp, which erskit does not read", kind: ErrPAdES}
}

// mediaTypeOf returns the type of the MIME message that starts with head, or nothing.
func mediaTypeOf(head []byte) string {
	head = head[:min(len(head), headBytes)]
	header, _ := textproto.NewReader(bufio.NewReader(bytes.NewReader(head))).ReadMIMEHeader() // it may be cut short
	value, _, _ := strings.Cut(header.Get("Content-Type"), ";")
	mediaType, _, _ := mime.ParseMediaType(value)
	if mediaType == "" && header.Get("MIME-Version") != "" {
		return "text/plain" // RFC 2045 §5.2
	}
	return mediaType
}

// wordsIn returns those of the lower-case words that r holds, in any case.
func wordsIn(r io.Reader, words ...string) (found []string) {
	const overlap = 32 // longer than any word
	chunk := make([]byte, 64<<10)
	for kept := 0; ; kept = overlap {
		n, err := io.ReadFull(r, chunk[kept:])
		text := chunk[:kept+n]
		for i, b := range text {
			if 'A' <= b && b <= 'Z' {
				text[i] = b - 'A' + 'a'
			}
		}
		for _, word := range words {
			if !slices.Contains(found, word) && bytes.Contains(text, []byte(word)) {
				found = append(found, word)
			}
		}
		if err != nil {
			return found
		}
		copy(chunk, chunk[len(chunk)-overlap:])
	}
}
