package asic

import (
	"bytes"
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
)

// A container without a record may have time-stamps. Each covers the bytes of the
// manifest that names it, and through that the files which the manifest lists. In
// ASiC-S, one that no manifest names covers the data file.

// stamp is a time-stamp entry, given as a record that holds it alone.
type stamp struct {
	record model.Record
	at     place
	time   time.Time // zero if it cannot be read
}

func (p *opened) readStamps() error {
	if len(p.places) > 0 {
		return nil
	}
	stamps, err := p.stampsInOrder()
	if err != nil || len(stamps) == 0 {
		return err
	}
	p.contents.OnlyStamps = true
	for _, s := range stamps {
		p.contents.Records = append(p.contents.Records, s.record)
		p.places = append(p.places, s.at)
	}
	explainsOrProtects := func(s stamp) bool { return len(s.record.Findings) > 0 || !s.record.Partial }
	if !slices.ContainsFunc(stamps, explainsOrProtects) {
		p.note(rule.ASiCGroupUnknown, "no manifest of a time-stamp lists a data file, so the time-stamps prove nothing about the data")
	}
	for _, m := range p.manifests {
		subject := attribute(m.subject, "URI")
		if m.of == nil && isStamp(strings.TrimLeft(subject, "/")) {
			p.note(rule.ASiCIrregular, "%s is for the time-stamp %.200q, which the container does not hold", m.entry.Name, subject)
		}
	}
	return nil
}

// stampsInOrder returns the time-stamps, the earliest first. Their names tell no order.
func (p *opened) stampsInOrder() (stamps []stamp, err error) {
	naming := map[*zipfile.Entry][]*manifest{}
	for _, m := range p.manifests {
		naming[m.of] = append(naming[m.of], m)
	}
	for _, e := range p.archive.Entries {
		isNamedToken := naming[e] != nil && inMetaInf(e.Name, "", stampExtension)
		if !isStamp(e.Name) && !isNamedToken {
			continue
		}
		if len(stamps) == limits.ASiCRecords {
			return nil, limits.Exceeded("time-stamps in a container", limits.ASiCRecords)
		}
		s, err := p.readStamp(e, naming[e])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.Name, err)
		}
		stamps = append(stamps, s)
	}
	slices.SortStableFunc(stamps, func(a, b stamp) int {
		return cmp.Or(a.time.Compare(b.time), cmp.Compare(len(a.at.covers), len(b.at.covers)))
	})
	return stamps, nil
}

func (p *opened) readStamp(e *zipfile.Entry, naming []*manifest) (s stamp, err error) {
	s.record = model.Record{Name: e.Name, Frozen: "it is a time-stamp of the container's own chain"}
	s.at = place{entry: e, covers: map[*zipfile.Entry]bool{}}
	content, err := p.bytesOf(e)
	if err != nil {
		return s, err
	}
	record, err := asn1ers.FromToken(content)
	switch {
	case limits.WasExceeded(err):
		return s, err
	case err != nil:
		s.fail(rule.RecordUnreadable, "it is not the time-stamp that its name promises: %v", err)
	default:
		s.record.Record = record
		s.time = record.Initial().Time()
	}
	// A renewed ASiC-S has manifests too, so only a first time-stamp without one tells the kinds apart.
	if len(naming) == 0 && p.kindByManifest {
		p.contents.Kind = simple
	}
	switch {
	case len(naming) > 0:
		p.coverManifest(&s, stampedOf(naming, s.record.Record))
	case p.contents.Kind == simple:
		p.coverDataFile(&s.record, &s.at)
	default:
		s.fail(rule.ASiCGroupUnknown, "no manifest that can be read names this time-stamp, so nothing says what it is about")
	}
	return s, nil
}

func (s *stamp) fail(broken rule.Rule, format string, args ...any) {
	s.record.Findings = append(s.record.Findings, model.Found(broken, format, args...))
}

// stampedOf returns the manifest whose digest is the token's imprint, or else the first.
func stampedOf(naming []*manifest, token *ers.Record) *manifest {
	if token == nil || !token.Initial().Hash.Known() {
		return naming[0]
	}
	hash := token.Initial().Hash
	imprint := slices.Concat(token.Initial().Leaves()...)
	index := slices.IndexFunc(naming, func(m *manifest) bool { return bytes.Equal(hash.Sum(m.content), imprint) })
	return naming[max(index, 0)]
}

// coverManifest gives a time-stamp its manifest, and the files which that lists.
func (p *opened) coverManifest(s *stamp, m *manifest) {
	s.record.Objects = []model.Object{{Data: p.object(m.entry)}}
	s.record.Partial = true
	s.at.covers[m.entry] = true
	indexes := map[*zipfile.Entry]int{}
	for _, listed := range m.references {
		e := p.stampedEntry(s, m, listed)
		if e == nil {
			continue
		}
		index, seen := indexes[e]
		if !seen {
			index = len(s.record.Listed)
			indexes[e] = index
			s.record.Listed = append(s.record.Listed, model.Object{Data: p.object(e)})
		}
		s.record.Listed[index].Declared = append(s.record.Listed[index].Declared, listed.digest)
		s.at.covers[e] = true
		if isData(e) {
			s.record.Partial = false
		}
	}
	for _, x := range extensionsOf(m.document.Root) {
		if x.critical {
			s.fail(rule.ASiCGroupUnknown, "%s has the critical extension <%.60s>, whose meaning is unknown", m.entry.Name, x.Tag)
		}
	}
}

// stampedEntry returns the entry that a reference lists, or else tells s why not.
// The URI is percent-encoded or raw, and a plus sign is never a space.
func (p *opened) stampedEntry(s *stamp, m *manifest, listed *reference) *zipfile.Entry {
	raw := strings.TrimLeft(listed.uri, "/")
	decoded, _ := url.PathUnescape(raw) // what is not encoded gives nothing
	e := cmp.Or(p.entries[zipfile.Key(decoded)], p.entries[zipfile.Key(raw)])
	t, transformed := transformsOf(m, listed)
	switch {
	case e == nil:
		s.fail(rule.ASiCEntryMissing, "%s lists %.300q, which is not in the container", m.entry.Name, listed.uri)
	case transformed || t.unknown != "":
		s.fail(rule.ASiCGroupUnknown, "%s lists %.300q with an extension whose meaning for a time-stamp is unknown", m.entry.Name, listed.uri)
	default:
		return e
	}
	return nil
}
