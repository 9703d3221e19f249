// Package container reads and edits the files that hold evidence records and
// say what those protect: CMS, XAIP and LXAIP, ASiC-S and ASiC-E, and XAdES.
// It also reads the TimeStampedData of RFC 5544, and the saved SOAP answers of an archive.
//
// All stand behind one interface. Content is streamed, and an edit leaves every
// other byte as it was. Nothing here judges a record or a signature: see
// verify.Verifier.VerifyContainer, and archive.RenewContainer and
// convert.ConvertContainer for edits that are checked.
package container

import (
	"errors"
	"io"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container/internal/asic"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/signed"
	"github.com/erskit/erskit/ers"
)

// The formats.
const (
	CMS   = model.CMS
	XAIP  = model.XAIP
	ASiC  = model.ASiC
	XAdES = model.XAdES
	TSD   = model.TSD  // the TimeStampedData of RFC 5544
	SOAP  = model.SOAP // a saved answer of TR-ESOR's S.4 or of ETSI TS 119 512
)

var (
	// ErrNotContainer reports a file of none of the formats.
	ErrNotContainer = errors.New("it is no container of a known format")
	// ErrNoRecord reports a container that holds no record.
	ErrNoRecord = model.ErrNoRecord
	// ErrFrozen reports an edit of a record that something else covers.
	ErrFrozen = model.ErrFrozen
	// ErrNoRoom reports a record that the format has no place for.
	ErrNoRoom = model.ErrNoRoom
)

// FromCMS returns c as a Container. content is what it signs or encrypts, if that is detached.
func FromCMS(c *cms.Container, content ...*ers.Object) Container { return signed.New(c, content) }

// Pack writes a new ASiC-E container of a record and its data, which go by their
// base names, each in its Folder. It verifies neither.
func Pack(w io.Writer, record *ers.Record, data ...*ers.Object) error {
	if err := record.Err(); err != nil {
		return err
	}
	return asic.Pack(w, record, data)
}
