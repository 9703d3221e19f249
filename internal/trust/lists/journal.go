package lists

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
)

// DefaultURL is where the Commission publishes the list of lists.
const DefaultURL = "https://ec.europa.eu/tools/lotl/eu-lotl.xml"

const (
	// journalNotice is Official Journal C/2026/1944, as the list of lists cites it.
	journalNotice = "https://eur-lex.europa.eu/eli/C/2026/1944/oj"
	// journalSequence is the latest list of lists that is known to name just the
	// notice's signers. No list up to it changes that set.
	journalSequence = 390
)

// journalSigners are the SHA-256 fingerprints of the certificates in the notice.
var journalSigners = []string{
	"d2064fdd70f6982dcc516b86d9d5c56aea939417c624b2e478c0b29de54f8474",
	"e0a620fbb6747362bb933ac44169d676a553444716cf5f31605f12a22b8396b1",
	"c0641c4f7d56c431b1c924742db7fce9c1eef7d7fd212113a2768486b3abcdc5",
	"df7e29360c34b2b8d6d5f40325c1d4d12c9922cecd33b7407674a74b2b3ca1e5",
	"b63d416744e7098bf9ec2caa596a93bc2468e37f8284ba65ecc061711bcbaa18",
	"236103f03a8031ae8f47f9059bf8de38564cdbfebedde4a597d50f8980aa653b",
}

// Fingerprint returns the SHA-256 digest of a certificate, in hexadecimal.
func Fingerprint(c *pki.Certificate) string {
	digest := sha256.Sum256(c.Raw)
	return hex.EncodeToString(digest[:])
}

// byJournal is the origin of the Commission's lists of lists.
var byJournal = origin{since: journalSequence + 1, vouches: func(l *List, past []*List) bool {
	return len(past) == 0 && slices.Contains(journalSigners, Fingerprint(l.Signer))
}}
