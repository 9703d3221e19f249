// Package asic reads and edits ASiC-S and ASiC-E containers (ETSI EN 319 162),
// with the records that their signatures hold, and BSI's ASiC-AIP. It also reads
// those that have only time-stamps.
package asic

import (
	"bytes"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/xmlers"
)

// opened is an ASiC container that has been read. It implements model.Container.
type opened struct {
	source   model.Source
	archive  *zipfile.Archive
	contents model.Contents
	places   []place // one for each of the records in contents

	entries   map[string]*zipfile.Entry // by their Key
	data      []*zipfile.Entry
	objects   map[*zipfile.Entry]*ers.Object
	manifests []*manifest
	packages  map[*zipfile.Entry]*pointedInto
	sources   map[*ers.Record]fingerprint
	// referrers gives for each entry a manifest or signature that states its digest.
	referrers map[*zipfile.Entry]*zipfile.Entry
	// held, markup and references are running totals, each checked against its limit.
	held, markup, references int64
	// typeOnly tells that the mimetype entry holds a recognised media type, and no more.
	typeOnly bool
	// kindByManifest tells that only the presence of a manifest speaks for ASiC-E.
	kindByManifest bool
}

// place is where a record is kept.
type place struct {
	entry     *zipfile.Entry
	manifests []*manifest
	covers    map[*zipfile.Entry]bool // the entries that it covers whole
	source    *zipfile.Entry          // the one of those that is no object, since the record seals it
	excerpts  []*zipfile.Entry        // and those of which a signature's transforms take a part
	// signature, if the record is within one, has it under index.
	signature model.Container
	index     int
}

// Open reads a ZIP file as a container.
func Open(source model.Source) (model.Container, error) {
	archive, err := zipfile.List(source.Bytes)
	if err == nil {
		err = archive.Check()
	}
	if err != nil {
		return nil, err
	}
	p := &opened{
		source: source, archive: archive, entries: map[string]*zipfile.Entry{}, objects: map[*zipfile.Entry]*ers.Object{},
		packages: map[*zipfile.Entry]*pointedInto{}, referrers: map[*zipfile.Entry]*zipfile.Entry{}, sources: map[*ers.Record]fingerprint{},
	}
	for _, e := range archive.Entries {
		if !e.IsDir() {
			p.entries[zipfile.Key(e.Name)] = e
		}
		if isData(e) {
			p.data = append(p.data, e)
		}
	}
	p.contents.Format = model.ASiC
	if p.contents.Kind, err = p.kind(); err != nil {
		return nil, err
	}
	for _, step := range []func() error{p.readManifests, p.readSignatures, p.readRecords, p.readStamps} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p.contents.Frame = p.frame
	p.contents.ReadRest = archive.ReadRest
	p.relate()
	p.listUncovered()
	return p, nil
}

func (p *opened) Contents() *model.Contents { return &p.contents }

func (p *opened) WriteTo(w io.Writer) (int64, error) { return p.source.WriteTo(w) }

// bytesOf returns an entry that is read whole: a record, a manifest or a signature.
func (p *opened) bytesOf(e *zipfile.Entry) ([]byte, error) {
	p.held += e.Size
	if p.held > limits.ASiCMetadataBytes {
		return nil, limits.Exceeded("bytes in the records, manifests and signatures of a container", limits.ASiCMetadataBytes)
	}
	r, err := e.Open()
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(r)
	if path.Ext(e.Name) == ".xml" { // each document has its own limit, but all are held at once
		p.markup += int64(bytes.Count(content, []byte("<")) + bytes.Count(content, []byte("=")))
	}
	if p.markup > limits.ASiCMarkup {
		return nil, limits.Exceeded("tags and attributes in the records, manifests and signatures of a container", limits.ASiCMarkup)
	}
	return content, err
}

// object returns the entry as data. All records share it, so it is read once.
func (p *opened) object(e *zipfile.Entry) *ers.Object {
	if p.objects[e] == nil {
		p.objects[e] = ers.Open(e.Name, e.Open)
	}
	return p.objects[e]
}

// entryAt returns the entry that a URI names, counting from the root, or nil.
// Some producers do not encode, and some encode as for a form.
func (p *opened) entryAt(uri string) *zipfile.Entry {
	uri = strings.TrimLeft(uri, "/")
	asPath, _ := url.PathUnescape(uri) // what is not encoded gives nothing
	asForm, _ := url.QueryUnescape(uri)
	for _, name := range []string{asPath, uri, asForm} {
		if e := p.entries[zipfile.Key(name)]; e != nil {
			return e
		}
	}
	return nil
}

func (p *opened) add(r model.Record, at place) error {
	if len(p.places) == limits.ASiCRecords {
		return limits.Exceeded("records in a container", limits.ASiCRecords)
	}
	if at.signature == nil {
		r.Nearby = func() []*ers.Object { return p.objectsOutside(at) }
	}
	p.contents.Records = append(p.contents.Records, r)
	p.places = append(p.places, at)
	return nil
}

func (p *opened) note(broken rule.Rule, format string, args ...any) {
	p.contents.Findings = append(p.contents.Findings, model.Found(broken, format, args...))
}

func extensionOf(syntax ers.Syntax) string {
	if syntax == ers.XML {
		return ".xml"
	}
	return ".ers"
}

func (p *opened) readRecords() error {
	files := 0
	for _, e := range p.archive.Entries {
		if !isRecord(e.Name) {
			continue
		}
		r := model.Record{Name: e.Name}
		at := place{entry: e, covers: map[*zipfile.Entry]bool{}}
		err := p.parse(&r, e)
		if err == nil && p.contents.Kind == simple {
			p.coverDataFile(&r, &at)
		} else if err == nil {
			err = p.coverListed(&r, &at)
		}
		if err == nil {
			err = p.add(r, at)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
		files++
		if p.plainNamesOnly() && e.Name != plainRecordName+path.Ext(e.Name) {
			p.note(rule.ASiCIrregular, "this kind of container must call its record %s, so other verifiers may pass over %s", plainRecordName+path.Ext(e.Name), e.Name)
		}
	}
	if files > 1 && p.contents.Kind == simple {
		p.note(rule.ASiCIrregular, "ASiC-S allows one record, and this container has %d", files)
	}
	return nil
}

const plainRecordName = metaInf + "evidencerecord"

// plainNamesOnly reports whether records must go without a number.
func (p *opened) plainNamesOnly() bool { return p.contents.Kind == simple || p.has(isXAdES) }

// parse reads the record in the syntax that its extension gives.
func (p *opened) parse(r *model.Record, e *zipfile.Entry) error {
	content, err := p.bytesOf(e)
	if err != nil {
		return err
	}
	parse := asn1ers.Parse
	syntax := "ASN.1"
	if path.Ext(e.Name) == extensionOf(ers.XML) {
		parse = xmlers.Parse
		syntax = "XML"
	}
	if r.Record, err = parse(content); err != nil && !limits.WasExceeded(err) {
		r.Record = nil
		r.Findings = append(r.Findings, model.Found(rule.RecordUnreadable, "it is not the %s record that its name promises: %v", syntax, err))
		return nil
	}
	return err
}

// coverDataFile gives a record of ASiC-S its one object. A manifest means nothing there.
func (p *opened) coverDataFile(r *model.Record, at *place) {
	if len(p.data) != 1 {
		r.Findings = append(r.Findings, model.Found(rule.ASiCGroupUnknown, "ASiC-S has one data file, and this container has %d, so nothing says what the record is about", len(p.data)))
		return
	}
	r.Objects = []model.Object{{Data: p.object(p.data[0])}}
	at.covers[p.data[0]] = true
}
