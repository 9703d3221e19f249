package asic

import (
	"bytes"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
)

// A seal covers its source. Where that is an entry too, EU DSS demands that the
// seal's manifest lists it. It is then no object, since the source cannot cover itself.

// sealedSource returns the source that the first list of the record has, or nil.
func sealedSource(record *ers.Record) []byte {
	for depth := 0; record.Carried(); depth++ { // it has the first list of its source
		source, err := anyers.Source(record)
		if err != nil || depth == limits.CarriedDepth {
			return nil
		}
		record = source
	}
	return record.Source()
}

// fingerprint is the size and the SHA-256 digest of a sealed source. Without one the size is 0.
type fingerprint struct {
	size   int64
	digest []byte
}

func (f fingerprint) hasDigest(digest []byte) bool { return bytes.Equal(digest, f.digest) }

// seals reports whether the entry is the sealed source of the record.
func (p *opened) seals(record *ers.Record, e *zipfile.Entry) (bool, error) {
	if record == nil || !isRecord(e.Name) {
		return false, nil
	}
	source, known := p.sources[record]
	if !known { // a manifest may list records very many times
		content := sealedSource(record)
		source = fingerprint{int64(len(content)), ers.SHA256.Sum(content)}
		p.sources[record] = source
	}
	if source.size == 0 || source.size != e.Size {
		return false, nil
	}
	digest, err := p.object(e).Digest(ers.Form{Hash: ers.SHA256})
	return source.hasDigest(digest), err
}

// checkSource compares the digest that a manifest states for a sealed source.
func checkSource(m *manifest, listed *reference, r *model.Record) error {
	stated := listed.digest
	if !stated.Hash.Known() {
		r.Findings = append(r.Findings, model.Found(rule.DeclaredUnknown,
			"%s gives the digest of %s by the unknown algorithm %.100q", m.entry.Name, listed.source.Name, string(stated.Hash)))
		return nil
	}
	digest, err := listed.object.Digest(ers.Form{Hash: stated.Hash})
	if err != nil {
		return err
	}
	if !bytes.Equal(digest, stated.Value) {
		r.Findings = append(r.Findings, model.Found(rule.DeclaredMismatch,
			"%s gives another %s digest for %s than its own, %x; one of the two was changed", m.entry.Name, stated.Hash, listed.source.Name, digest))
	}
	return nil
}

// sourceToList returns the entry that the manifest of a new record must list as its source, or nil.
func (s *splicing) sourceToList(at place, edit model.Edit) (*zipfile.Entry, error) {
	// Other verifiers would hash an XML entry of an XML record in canonical form, and so not find it.
	bothXML := edit.Record.Syntax == ers.XML && s.contents.Records[edit.Index].Record.Syntax == ers.XML
	if !edit.Beside || bothXML {
		return nil, nil
	}
	isSource, err := s.seals(edit.Record, at.entry)
	if !isSource {
		return nil, err
	}
	return at.entry, nil
}

// sourceForm declares its own prefixes, since it joins any producer's manifest.
const sourceForm = `
  <asic:DataObjectReference xmlns:asic=%q xmlns:ds=%q URI=%q>
    <ds:DigestMethod Algorithm=%q/>
    <ds:DigestValue>%s</ds:DigestValue>
  </asic:DataObjectReference>`
