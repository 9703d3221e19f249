package ltap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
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

// namesNothing reports whether the element is only there because the module demands one.
func (e Element) namesNothing() bool {
	return e.handle() == "" && e.Imprint == nil && e.raw().size() == 0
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
	raw := e.raw()
	switch id := x.request.TransactionID; {
	case e.handle() != "":
		if found, err = x.store.ByReference(x.owner, e.handle()); found != nil {
			err = x.agree(found, e.Imprint)
		}
	case raw.size() > 0 || raw.present() && e.Imprint == nil:
		var digest []byte
		if digest, err = checkedDigest(raw, e.Imprint); err == nil {
			found, several, err = x.store.ByAlias(x.owner, digestAlias(ers.SHA256, digest))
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

// checkedDigest returns the data's SHA-256 digest, if the imprint is nil or fits.
func checkedDigest(raw rawData, imprint *Digest) ([]byte, error) {
	data := raw.object()
	if err := imprint.check(data); err != nil {
		return nil, err
	}
	return data.Digest(plainSHA256)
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
