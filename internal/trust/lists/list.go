// Package lists reads the trusted lists of ETSI TS 119 612, decides which of
// them are authentic, and gives the status of their time-stamping services.
package lists

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

// Standing says whether a list counts, or why not.
type Standing string

// The standings. Only an authentic list gives anchors.
const (
	Authentic     Standing = "authentic"
	Superseded    Standing = "superseded" // authentic, but a later issue is at hand
	UnknownSigner Standing = "unknown-signer"
	BadSignature  Standing = "bad-signature"
	Unreadable    Standing = "unreadable"
)

var (
	// ErrNotList reports a file of another kind.
	ErrNotList = errors.New("it is not a trusted list")
	// ErrUnknownSigner reports a sound signature by someone whom nobody vouches for.
	ErrUnknownSigner = errors.New("its signer is not trusted")
	// ErrRetiredSigner reports a signer whom the user gave, and a pivot has since left out.
	ErrRetiredSigner = errors.New("its signer is not trusted any more")
)

// List is one file. Unless its signature verifies, only File, Standing and
// Problem are set, as nothing else in it can be believed.
type List struct {
	File string
	// Digest is the SHA-256 of the file.
	Digest   [sha256.Size]byte
	Standing Standing
	// Problem is why the list failed. It does not name the file.
	Problem error

	Territory, Operator string
	OfLists             bool // it is a list of lists
	Version, Sequence   int
	Issued              time.Time
	NextUpdate          time.Time // zero if the list is closed
	Signer              *pki.Certificate
	// Services are those that stamp time, or once did.
	Services []*Service
	// Omitted explains each such service, or certificate of one, that cannot be read.
	Omitted []error

	signedAt     time.Time
	pointers     []pointer
	information  []string // notices and pivots, newest first
	voucher      *List    // the list of lists that names Signer, if one does
	namedByUnion bool     // the EU's list of lists names Signer
}

// pointer is what a list of lists says of another list in XML.
type pointer struct {
	territory, location string
	signers             [][]byte
}

func (l *List) String() string {
	switch {
	case l.Signer == nil:
		return l.File
	case l.OfLists:
		return fmt.Sprintf("list of lists %s no. %d", l.Territory, l.Sequence)
	}
	return fmt.Sprintf("list %s no. %d", l.Territory, l.Sequence)
}

// StaleAt returns l if it is past its next update at t, or else the list of
// lists that vouches for it if that is, or else nil.
func (l *List) StaleAt(t time.Time) *List {
	for ; l != nil; l = l.voucher {
		if !l.NextUpdate.IsZero() && t.After(l.NextUpdate) {
			return l
		}
	}
	return nil
}

// compareIssues orders the issues of one list. A list may be signed anew under
// the same number.
func compareIssues(a, b *List) int {
	if a.Sequence != b.Sequence {
		return a.Sequence - b.Sequence
	}
	return a.signedAt.Compare(b.signedAt)
}
