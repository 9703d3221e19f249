package anyers

import (
	"bytes"
	"encoding/base64"

	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

// LooksLikeRecord reports whether a file that starts with head is meant as a
// record, in one of the forms that Parse reads. A few KiB are enough.
func LooksLikeRecord(head []byte) bool {
	if xmlread.LooksLikeXML(head) {
		root, namespace, err := rootOf(head)
		isBare := root == "EvidenceRecord" && namespace == xmlers.Namespace
		isWrapped := root == "evidenceRecord" || root == asn1Wrapper || root == xmlWrapper
		return err == nil && (isBare || isWrapped)
	}
	if startsLikeRecord(head) {
		_, err := token.ParseRequest(head) // it starts with the same version
		return err != nil
	}
	text := bytes.TrimSpace(armor.Text(head))
	if bytes.HasPrefix(text, []byte("-----BEGIN")) {
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
	const enough = 16 // characters, for the outer header and the version
	decoded, _ := base64.StdEncoding.AppendDecode(nil, text[:min(len(text), enough)])
	return startsLikeRecord(decoded)
}
