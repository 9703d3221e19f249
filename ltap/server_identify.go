package ltap

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/ltap/internal/store"
)

// Aliases are stored with each object, so their spelling never changes.

func digestAlias(h ers.Hash, digest []byte) string { return fmt.Sprintf("%s:%x", h, digest) }

// fingerprint returns an alias that stands for all the parts.
func fingerprint(kind string, parts ...[]byte) string {
	digests := make([][]byte, len(parts))
	for i, part := range parts {
		digests[i] = ers.SHA256.Sum(part)
	}
	return fmt.Sprintf("%s:%x", kind, ers.SHA256.Sum(digests...))
}

func transactionAlias(id string) string { return fingerprint("transaction", []byte(id)) }

func sha256Digest(value []byte) *Digest { return &Digest{OID(ers.SHA256.OID()), value} }

func (d *Digest) hash() (ers.Hash, error) {
	for _, algorithm := range hashalg.All {
		if h := ers.Hash(algorithm.Name); h.OID() == string(d.Algorithm) {
			return h, nil
		}
	}
	return "", rejection("the digest algorithm " + string(d.Algorithm) + " is not supported; use SHA-256")
}

const errOtherDigest rejection = "the message digest does not match the data"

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

// raw returns the bytes of an element that holds the data itself, and otherwise
// no form. Structured data is kept and hashed as DER.
func (e Element) raw() ([]byte, store.Form) {
	switch content := e.Content.(type) {
	case Opaque:
		return content, store.Opaque
	case Text:
		return []byte(content), store.Text
	case MetaData:
		return content.encode(new(encoder)), store.Structured
	}
	return nil, ""
}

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

// namesNothing reports whether the element is only there because the module demands one.
func (e Element) namesNothing() bool {
	data, _ := e.raw()
	return e.handle() == "" && e.Imprint == nil && len(data) == 0
}

// subject finds the one object that the request is about.
func (x *exchange) subject() (found *store.Found, several bool, err error) {
	switch len(x.request.Data) {
	case 0:
		return x.find(Element{})
	case 1:
		return x.find(x.request.Data[0])
	}
	return nil, false, rejection("only ARCHIVE takes more than one data element")
}

// find returns the client's object that the element names; of several, the latest.
func (x *exchange) find(e Element) (found *store.Found, several bool, err error) {
	data, form := e.raw()
	switch id := x.request.TransactionID; {
	case e.handle() != "":
		if found, err = x.store.ByReference(x.owner, e.handle()); found != nil {
			err = x.agree(found, e.Imprint)
		}
	case len(data) > 0 || form != "" && e.Imprint == nil:
		if err = e.Imprint.check(ers.Bytes("", data)); err == nil {
			found, several, err = x.store.ByAlias(x.owner, digestAlias(ers.SHA256, ers.SHA256.Sum(data)))
		}
	case e.Imprint != nil:
		return x.findByImprint(e.Imprint)
	case id != "" && x.request.Information.Service != ServiceDelete:
		found, several, err = x.store.ByAlias(x.owner, transactionAlias(id))
	default:
		err = rejection("the request holds no data, reference, artifact or message imprint")
	}
	if err == nil && found == nil {
		err = errUnknown
	}
	return found, several, err
}

func (x *exchange) findByImprint(imprint *Digest) (*store.Found, bool, error) {
	h, err := imprint.hash()
	if err != nil {
		return nil, false, err
	}
	alias := digestAlias(h, imprint.Value)
	found, several, err := x.store.ByAlias(x.owner, alias)
	if several && x.request.TransactionID != "" {
		// A retry means its own transaction, not a later one with the same data.
		if own, _, _ := x.store.ByAlias(x.owner, transactionAlias(x.request.TransactionID)); own != nil && slices.Contains(own.Aliases, alias) {
			found = own
		}
	}
	if err == nil && found == nil {
		err = errUnknown
	}
	return found, several, err
}

// agree checks an imprint that came with a reference or an artifact.
func (x *exchange) agree(found *store.Found, imprint *Digest) error {
	if imprint == nil {
		return nil
	}
	h, err := imprint.hash()
	switch {
	case err != nil || slices.Contains(found.Aliases, digestAlias(h, imprint.Value)):
		return err
	case slices.ContainsFunc(found.Aliases, func(alias string) bool { return strings.HasPrefix(alias, digestAlias(h, nil)) }):
		return errOtherDigest
	case found.Waiting: // its file is about to move; the final answer checks it
		return nil
	}
	return imprint.check(ers.File(x.store.Data(found.Entry)))
}
