package ltap

import (
	"encoding/hex"
	"os"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
)

// submission is one element of an ARCHIVE request: new data, or else a retry.
type submission struct {
	data   []byte
	object *store.Object
	found  *store.Found
}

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
			entry, err := x.store.Add(s.object, func(path string) error { return os.WriteFile(path, s.data, 0o666) })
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
		if a.data = append(a.data, part.data...); part.status == Waiting {
			a.status = Waiting
		}
	}
	return a, nil
}

func (x *exchange) examine(e Element) (s submission, err error) {
	data, form := e.raw()
	mismatch := e.Imprint.check(ers.Bytes("", data))
	// Empty data with the digest of other data is the short retry of §6.1.
	if form == "" || len(data) == 0 && mismatch != nil {
		if s.found, _, err = x.find(e); err == errUnknown && form != "" {
			err = mismatch
		}
		return s, err
	}
	if mismatch != nil {
		return s, mismatch
	}
	metadata := e.MetaData.encode(new(encoder))
	if len(metadata) > limits.LTAPMetaDataBytes {
		return s, rejection(limits.Exceeded("bytes of metadata", limits.LTAPMetaDataBytes).Error())
	}
	id, digest := x.request.TransactionID, ers.SHA256.Sum(data)
	aliases := []string{fingerprint("request", []byte(id), []byte(form), digest, metadata), digestAlias(ers.SHA256, digest)}
	if e.Imprint != nil {
		h, _ := e.Imprint.hash()
		aliases = slices.Compact(append(aliases, digestAlias(h, e.Imprint.Value)))
	}
	if id != "" {
		aliases = append(aliases, transactionAlias(id))
	}
	s.data, s.object = data, &store.Object{
		Entry: store.Entry{Owner: x.owner, Aliases: aliases},
		Name:  e.MetaData.Attribute(AttributeName), Form: form, Size: int64(len(data)), SHA256: hex.EncodeToString(digest), MetaData: metadata,
		Records: syntaxes,
	}
	s.found, err = repeated(x.ctx, x.store, s.object)
	return s, err
}
