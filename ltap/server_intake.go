package ltap

import (
	"encoding/hex"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap/internal/store"
)

// submission is one element of an ARCHIVE request: new data, or else a retry.
type submission struct {
	data   rawData
	object *store.Object
	found  *store.Found
}

// forms are the store's names for the choices of RawData.
var forms = map[ber.Tag]store.Form{ber.OctetString: store.Opaque, ber.UTF8String: store.Text, ber.Sequence: store.Structured}

// archive takes no element unless all are acceptable. The answer has one for each, in order.
func (x *exchange) archive() (a answer, err error) {
	elements := x.request.Data
	if len(elements) == 0 {
		elements = []Element{{}}
	}
	submissions := make([]submission, len(elements))
	for i, element := range elements {
		if submissions[i], err = x.examine(element); err != nil {
			return a, err
		}
	}
	for _, s := range submissions {
		if s.found == nil {
			entry, err := x.store.Add(s.object, func(path string) error { return writeData(path, fromStart(s.data.bytes)) })
			if err != nil {
				return a, err
			}
			x.announce()
			s.found = &store.Found{Entry: entry, Waiting: true}
		}
		part, err := x.onFound(s.found, x.status)
		if err != nil || part.status == Rejection {
			return part, err
		}
		a.data = append(a.data, part.data...)
		if part.status == Waiting {
			a.status = Waiting
		}
	}
	return a, nil
}

func (x *exchange) examine(e Element) (s submission, err error) {
	raw := e.raw()
	digest, mismatch := checkedDigest(raw, e.Imprint)
	// Empty data with the digest of other data is the short retry of §6.1.
	if !raw.present() || raw.size() == 0 && mismatch != nil {
		if s.found, _, err = x.find(e); err == errUnknown && raw.present() {
			err = mismatch
		}
		return s, err
	}
	if mismatch != nil {
		return s, mismatch
	}
	metadata := e.MetaData.encode(new(encoder))
	if err := checkMetaDataSize(metadata); err != nil {
		return s, rejection(err.Error())
	}
	id := x.request.TransactionID
	form := forms[raw.tag]
	aliases := []string{fingerprint("request", []byte(id), []byte(form), digest, metadata), digestAlias(ers.SHA256, digest)}
	if e.Imprint != nil {
		h, _ := e.Imprint.hash()
		aliases = slices.Compact(append(aliases, digestAlias(h, e.Imprint.Value)))
	}
	if id != "" {
		aliases = append(aliases, transactionAlias(id))
	}
	s.data = raw
	s.object = &store.Object{
		Entry: store.Entry{Owner: x.owner, Aliases: aliases},
		Name:  e.MetaData.Attribute(AttributeName), Form: form, Size: raw.size(), SHA256: hex.EncodeToString(digest), MetaData: metadata,
		Records: syntaxes,
	}
	s.found, err = repeated(x.ctx, x.store, s.object)
	return s, err
}

// writeData writes the data of a new object, which Commit flushes.
func writeData(path string, data io.Reader) error {
	target, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, data)
	return errors.Join(err, target.Close())
}
