package ltap

import (
	"bytes"
	"io"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// rawData is the bytes of a RawData (§4.5), wherever they lie. As a Content it
// stands for an Opaque or a Text that is not held in memory.
type rawData struct {
	tag   ber.Tag // of the choice; zero if the element holds no data
	bytes *io.SectionReader
}

// raw returns the data that the element holds. Structured data is kept and
// hashed as DER.
func (e Element) raw() rawData {
	switch content := e.Content.(type) {
	case rawData:
		return content
	case Opaque:
		return rawData{ber.OctetString, section(content)}
	case Text:
		return rawData{ber.UTF8String, section([]byte(content))}
	case MetaData:
		return rawData{ber.Sequence, section(content.encode(new(encoder)))}
	}
	return rawData{bytes: section(nil)}
}

func (r rawData) present() bool { return r.tag != 0 }

func (r rawData) size() int64 { return r.bytes.Size() }

// dataName stands for an object's data in findings, which must not show a path.
const dataName = "the data"

// object returns the data for hashing. One reading also gives its SHA-256 digest.
func (r rawData) object() *ers.Object {
	data := ers.Open(dataName, func() (io.ReadCloser, error) { return io.NopCloser(fromStart(r.bytes)), nil })
	data.Expect(plainSHA256)
	return data
}

// plainSHA256 is the digest by which an archive knows an object.
var plainSHA256 = ers.Form{Hash: ers.SHA256}

// handle returns the element's reference or artifact, which are spelled alike here.
func (e Element) handle() string {
	switch content := e.Content.(type) {
	case Reference:
		return string(content)
	case Artifact:
		return string(content)
	}
	return ""
}

// rejection is an error that a server sends as an LTAP response.
type rejection string

func (r rejection) Error() string { return string(r) }

const (
	// errUnknown is the one answer about an object that never existed, was
	// deleted or is another client's.
	errUnknown     rejection = "no such object"
	errOtherDigest rejection = "the message digest does not match the data"
)

func sha256Digest(value []byte) *Digest { return &Digest{OID(ers.SHA256.OID()), value} }

func (d *Digest) hash() (ers.Hash, error) {
	for _, algorithm := range hashalg.All {
		if h := ers.Hash(algorithm.Name); h.OID() == string(d.Algorithm) {
			return h, nil
		}
	}
	return "", rejection("the digest algorithm " + string(d.Algorithm) + " is not supported; use SHA-256")
}

// check compares d, which may be nil, with the data.
func (d *Digest) check(data *ers.Object) error {
	if d == nil {
		return nil
	}
	h, err := d.hash()
	if err != nil {
		return err
	}
	digest, err := data.Digest(ers.Form{Hash: h})
	if err == nil && !bytes.Equal(digest, d.Value) {
		err = errOtherDigest
	}
	return err
}
