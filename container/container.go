// Package container reads and edits the files that hold evidence records and
// say what those protect: CMS, XAIP and LXAIP, ASiC-S and ASiC-E, and XAdES.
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

type (
	// Container lists its Contents, splices records in, and writes itself. It is
	// never changed, and is not safe for concurrent use.
	Container = model.Container
	// Contents is a container's format, its records, and what they leave uncovered.
	Contents = model.Contents
	// Record is an evidence record in its place, with the objects that it must
	// cover and with what covers it in turn.
	Record = model.Record
	// Object is one thing that a record must cover.
	Object = model.Object
	// Edit puts a record in place of another, or beside it.
	Edit = model.Edit
	// Format is a family of containers, as reports name it.
	Format = model.Format
)

// The formats.
const (
	CMS   = model.CMS
	XAIP  = model.XAIP
	ASiC  = model.ASiC
	XAdES = model.XAdES
)

var (
	// ErrNotContainer reports a file of none of the formats.
	ErrNotContainer = errors.New("it is not a CMS, XAIP, ASiC or XAdES container")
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
// base names. It verifies neither.
func Pack(w io.Writer, record *ers.Record, data ...*ers.Object) error {
	return asic.Pack(w, record, data)
}
