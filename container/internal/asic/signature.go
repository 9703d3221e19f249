package asic

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/signed"
	"github.com/erskit/erskit/container/internal/xades"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
)

// recordMarks show that a signature which cannot be read was meant to hold a
// record: XAdES' property, and the ends of the two identifiers of CMS.
var recordMarks = []string{"SealingEvidenceRecords", "\x01\x09\x10\x02\x31", "\x01\x09\x10\x02\x32"}

// readSignatures lists the records that stand within signatures.
func (p *opened) readSignatures() error {
	for _, e := range p.archive.Entries {
		if !isXAdES(e.Name) && !isCAdES(e.Name) {
			continue
		}
		p.contents.Signed = true
		content, err := p.bytesOf(e)
		if err != nil {
			return err
		}
		switch signature, err := p.openSignature(e, content); {
		case err == nil:
			if err := p.adopt(e, signature); err != nil {
				return err
			}
		case limits.WasExceeded(err) || slices.ContainsFunc(recordMarks, func(mark string) bool { return bytes.Contains(content, []byte(mark)) }):
			return fmt.Errorf("%s: %w", e.Name, err)
		default:
			p.note(rule.ASiCIrregular, "%s cannot be read, so no record was looked for in it: %v", e.Name, err)
		}
	}
	return nil
}

func (p *opened) openSignature(e *zipfile.Entry, content []byte) (model.Container, error) {
	if isXAdES(e.Name) {
		return xades.Open(model.Source{Name: e.Name, Bytes: model.Section(content), Find: p.finder(e)})
	}
	message, err := cms.Parse(content)
	if err != nil {
		return nil, err
	}
	var detached []*ers.Object
	if signedEntry := p.signedBy(e); signedEntry != nil && signed.CoversContent(message) {
		detached = append(detached, p.object(signedEntry))
	}
	signature := signed.New(message, detached)
	for _, r := range signature.Contents().Records {
		r.Objects[0].Data.Name = e.Name
		for _, v := range r.Objects[0].Variants {
			v.Data.Name = e.Name
		}
	}
	return signature, nil
}

// signedBy returns the detached content of a CAdES signature, or nil.
func (p *opened) signedBy(signature *zipfile.Entry) *zipfile.Entry {
	if p.contents.Kind == simple {
		if len(p.data) == 1 {
			return p.data[0]
		}
		return nil
	}
	for _, m := range p.manifests {
		if m.of == signature {
			return m.entry
		}
	}
	return nil
}

// adopt lists the records of a signature as the container's.
func (p *opened) adopt(e *zipfile.Entry, signature model.Container) error {
	inner := signature.Contents()
	first := len(p.places)
	shifted := func(indexes []int) (own []int) {
		for _, i := range indexes {
			own = append(own, first+i)
		}
		return own
	}
	for i, r := range inner.Records {
		at := place{entry: e, covers: map[*zipfile.Entry]bool{}, signature: signature, index: i}
		for _, name := range r.Files {
			file := p.entries[zipfile.Key(name)]
			if slices.Contains(r.Excerpted, name) {
				at.excerpts = append(at.excerpts, file)
			} else {
				at.covers[file] = true
			}
		}
		if isXAdES(e.Name) && len(r.Objects) == 1 && len(r.Files) > 0 && !strings.HasPrefix(r.Objects[0].Data.Name, e.Name) { // parallel records share it
			r.Objects[0].Data.Name = fmt.Sprintf("%s (%s, with %s)", e.Name, r.Objects[0].Data.Name, strings.Join(r.CoveredFiles(), ", "))
		}
		r.Findings = slices.Clone(r.Findings)
		for _, name := range r.Missing {
			r.Findings = append(r.Findings, model.Found(rule.ASiCEntryMissing, "the record also covers %.200s, which is not in the container", name))
		}
		r.Name = e.Name + ", " + r.Name
		r.Files = nil
		r.Excerpted = nil
		r.Missing = nil
		r.CoveredBy = shifted(r.CoveredBy)
		r.RenewedBy = shifted(r.RenewedBy)
		if err := p.add(r, at); err != nil {
			return err
		}
	}
	if len(inner.Records) == 0 {
		return nil
	}
	for _, f := range inner.Findings {
		p.note(f.Rule, "%s: %s", e.Name, f.Message)
	}
	for _, name := range inner.Uncovered {
		isEntry := p.entryAt(strings.TrimSuffix(name, xades.ExcerptSuffix)) != nil
		if !isEntry && !p.coveredWhole(e) {
			p.contents.Uncovered = append(p.contents.Uncovered, e.Name+": "+name)
		}
	}
	return nil
}

// coveredWhole reports whether the manifest of a record lists the entry.
func (p *opened) coveredWhole(e *zipfile.Entry) bool {
	return p.referrers[e] != nil && isRecordManifest(p.referrers[e].Name)
}
