package asic

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
)

// splicing gathers the changes to the ZIP file.
type splicing struct {
	*opened
	changes []zipfile.Change
}

func (p *opened) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(&p.contents, edits); err != nil || len(edits) == 0 {
		return p, err
	}
	s := &splicing{opened: p}
	within := map[*zipfile.Entry][]model.Edit{}
	for _, edit := range edits {
		at := p.places[edit.Index]
		if at.signature != nil {
			edit.Index = at.index
			within[at.entry] = append(within[at.entry], edit)
		} else if err := s.putRecord(at, p.contents.Records[edit.Index].Record, edit); err != nil {
			return nil, err
		}
	}
	for _, at := range p.places {
		if at.index == 0 && within[at.entry] != nil {
			if err := s.putSignature(at, within[at.entry]); err != nil {
				return nil, fmt.Errorf("%s: %w", at.entry.Name, err)
			}
		}
	}
	source := p.source
	source.Bytes = p.archive.Edited(s.changes)
	return Open(source)
}

func (s *splicing) putSignature(at place, edits []model.Edit) error {
	edited, err := at.signature.Splice(edits...)
	if err != nil {
		return err
	}
	var content bytes.Buffer
	_, err = edited.WriteTo(&content)
	s.changes = append(s.changes, zipfile.Change{Old: at.entry, Name: at.entry.Name, Content: content.Bytes()})
	return err
}

func (s *splicing) putRecord(at place, old *ers.Record, edit model.Edit) error {
	change := zipfile.Change{Old: at.entry, Name: at.entry.Name, Content: edit.Record.Bytes()}
	if edit.Beside {
		change.Old = nil
	}
	renamed := edit.Beside || edit.Record.Syntax != old.Syntax
	if renamed {
		if change.Name = s.recordName(at.entry.Name, extensionOf(edit.Record.Syntax)); change.Name == "" {
			return fmt.Errorf("%s: %w: this kind of container allows one record of each syntax", at.entry.Name, model.ErrNoRoom)
		}
	}
	s.changes = append(s.changes, change)
	newSource, err := s.sourceToList(at, edit)
	if err != nil {
		return err
	}
	dropsSource := at.source != nil && !bytes.Equal(sealedSource(edit.Record), sealedSource(old))
	for _, m := range at.manifests {
		referrer := s.referrers[m.entry]
		isSameList := !dropsSource && edit.Record.Initial().Hash == old.Initial().Hash
		switch frozen := referrer != nil && !edit.Beside; {
		case frozen && renamed:
			return fmt.Errorf("%s: %w: %s states the digest of its manifest", at.entry.Name, model.ErrFrozen, referrer.Name)
		case frozen, !renamed && isSameList:
			continue // a renewal leaves the manifest as it is
		}
		content, err := m.rewritten(change.Name, edit.Record, dropsSource, newSource)
		if err != nil {
			return err
		}
		if edit.Beside {
			s.changes = append(s.changes, zipfile.Change{Name: s.numbered(manifestStem, ".xml"), Content: content})
		} else {
			s.changes = append(s.changes, zipfile.Change{Old: m.entry, Name: m.entry.Name, Content: content})
		}
	}
	return nil
}

const manifestStem = metaInf + "ASiCEvidenceRecordManifest"

func (s *splicing) free(name string) bool {
	return s.entries[zipfile.Key(name)] == nil && !slices.ContainsFunc(s.changes, func(c zipfile.Change) bool { return c.Name == name })
}

// recordName returns a free name, if the container allows one.
func (s *splicing) recordName(old, extension string) string {
	alike := strings.TrimSuffix(old, path.Ext(old)) + extension
	if s.plainNamesOnly() {
		alike = plainRecordName + extension
	}
	switch {
	case s.free(alike):
		return alike
	case s.plainNamesOnly():
		return ""
	}
	return s.numbered(plainRecordName, extension)
}

func (s *splicing) numbered(stem, extension string) string {
	for number := 1; ; number++ {
		if name := fmt.Sprintf("%s%03d%s", stem, number, extension); s.free(name) {
			return name
		}
	}
}

// rewritten returns the manifest for the record of the name, with digests by the
// algorithm of that record's first chain. With dropsSource it leaves out the old
// source, and it adds newSource unless that is nil. All else stays as it is.
func (m *manifest) rewritten(name string, record *ers.Record, dropsSource bool, newSource *zipfile.Entry) ([]byte, error) {
	h := record.Initial().Hash
	var patches []model.Patch
	replace := func(old *etree.Element, edit func(*etree.Element)) {
		e := old.Copy()
		span := m.document.Span(old)
		edit(e)
		var text bytes.Buffer
		e.WriteTo(&text, &etree.WriteSettings{CanonicalAttrVal: true})
		patches = append(patches, model.Patch{Start: int64(span.Start), End: int64(span.End), Bytes: text.Bytes()})
	}
	if name != m.of.Name {
		replace(m.subject, func(e *etree.Element) {
			e.CreateAttr("URI", uriOf(name))
			e.RemoveAttr("MimeType")
		})
	}
	for _, listed := range m.references {
		if listed.source != nil && dropsSource {
			span := m.document.Span(listed.element)
			patches = append(patches, model.Patch{Start: int64(span.Start), End: int64(span.End)})
			continue
		}
		if listed.digest.Hash == h {
			continue
		}
		if listed.object == nil {
			return nil, fmt.Errorf("to list %.200q by %s, %w", listed.uri, h, ers.ErrNoData)
		}
		digest, err := listed.object.Digest(ers.Form{Hash: h})
		if err != nil {
			return nil, err
		}
		replace(listed.method, func(e *etree.Element) { e.CreateAttr("Algorithm", h.URI()) })
		replace(listed.value, func(e *etree.Element) {
			e.Child = nil
			e.SetText(base64.StdEncoding.EncodeToString(digest))
		})
	}
	if newSource != nil {
		end := int64(m.document.Span(m.references[len(m.references)-1].element).End)
		digest := base64.StdEncoding.EncodeToString(h.Sum(record.Source()))
		added := fmt.Appendf(nil, sourceForm, namespace, dsigNamespace, uriOf(newSource.Name), h.URI(), digest)
		patches = append(patches, model.Patch{Start: end, End: end, Bytes: added})
	}
	text := m.document.Text()
	if !bytes.Equal(text, m.content) { // the text is UTF-8, whatever its declaration says
		patches = append(patches, model.Patch{End: int64(m.document.Span(m.document.Root).Start), Bytes: []byte(declaration)})
	}
	patched, err := model.Source{Bytes: model.Section(text)}.Patched(patches...)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	_, err = patched.WriteTo(&out)
	return out.Bytes(), err
}
