package asic

import (
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const base64Transform = dsigNamespace + "base64"

// pointedInto is a XAIP whose parts a manifest lists (BSI's ASiC-AIP).
type pointedInto struct {
	*xaip.Package
	err error
}

// transforms is what the extensions say about the reading of a reference.
type transforms struct {
	decode  bool
	method  *c14n.Method
	unknown string
}

func transformsOf(m *manifest, listed *reference) (t transforms, own bool) {
	t.method = m.method
	for _, x := range extensionsOf(listed.element) {
		algorithm := attribute(x.Element, "Algorithm")
		method, known := c14n.ByURI(algorithm)
		switch isTransform := xmlread.Namespace(x.Element) == dsigNamespace && algorithm != ""; {
		case isTransform && algorithm == base64Transform && !t.decode:
			t.decode = true
			own = true
		case isTransform && known && !t.decode:
			t.method = &method
			own = true
		case isTransform:
			t.unknown = algorithm
		case x.critical:
			t.unknown = x.Tag
		}
	}
	return t, own
}

// coverListed gives a record of ASiC-E the objects that its manifest lists.
func (p *opened) coverListed(r *model.Record, at *place) error {
	for _, m := range p.manifests {
		if m.of != at.entry || !isRecordManifest(m.entry.Name) {
			continue
		}
		at.manifests = append(at.manifests, m)
		for _, listed := range m.references {
			if err := p.resolve(m, listed, r, at); err != nil {
				return err
			}
			if listed.source != nil {
				if err := checkSource(m, listed, r); err != nil {
					return err
				}
			} else if listed.object != nil {
				r.Objects = append(r.Objects, model.Object{Data: listed.object, Declared: []model.Digest{listed.digest}})
			}
			if r.Record != nil && listed.digest.Hash.Known() && listed.digest.Hash != r.Record.Initial().Hash {
				r.Dialects = []string{dialect.ManifestAlgorithm}
			}
		}
		for _, x := range extensionsOf(m.document.Root) {
			if x.critical && x.Tag != "CanonicalizationMethod" && x.Tag != "ContainerID" {
				r.Findings = append(r.Findings, model.Found(rule.ASiCGroupUnknown, "%s has the critical extension <%.60s>, whose meaning is unknown", m.entry.Name, x.Tag))
			}
		}
	}
	if at.manifests == nil {
		r.Findings = append(r.Findings, model.Found(rule.ASiCGroupUnknown, "no ASiCEvidenceRecordManifest names this record, so nothing says what it is about"))
	}
	return nil
}

// resolve finds the object that a reference lists, or else tells r why not.
func (p *opened) resolve(m *manifest, listed *reference, r *model.Record, at *place) error {
	fail := func(broken rule.Rule, problem string) {
		r.Findings = append(r.Findings, model.Found(broken, "%s lists %.300q, %s", m.entry.Name, listed.uri, problem))
	}
	file, xpath, isPointer := xaip.SplitURI(listed.uri)
	e := p.entryAt(listed.uri)
	isPointer = isPointer && e == nil
	if isPointer {
		e = p.entries[zipfile.Key(file)]
	}
	t, transformed := transformsOf(m, listed)
	switch {
	case e == nil:
		fail(rule.ASiCEntryMissing, "which is not in the container")
	case t.unknown != "":
		fail(rule.ASiCGroupUnknown, fmt.Sprintf("with the extension %.100q, whose meaning is unknown", t.unknown))
	case !isPointer && transformed:
		fail(rule.ASiCGroupUnknown, "with a transform, which is read only for the parts of a XAIP")
	case !isPointer:
		listed.object = p.object(e)
		at.covers[e] = true
		isSource, err := p.seals(r.Record, e)
		if isSource {
			listed.source = e
			at.source = e
		}
		return err
	default:
		into, err := p.packageIn(e)
		if err != nil {
			return err
		}
		err = into.err
		if err == nil {
			listed.object, err = into.Select(xpath, t.decode, t.method)
		}
		switch {
		case limits.WasExceeded(err):
			return fmt.Errorf("%s: %w", e.Name, err)
		case errors.Is(err, xaip.ErrUnselectable):
			fail(rule.ASiCEntryMissing, "which cannot be followed: "+err.Error())
		case err != nil:
			fail(rule.ASiCPointer, "which leads to nothing sound: "+err.Error())
		}
	}
	return nil
}

func (p *opened) packageIn(e *zipfile.Entry) (*pointedInto, error) {
	if p.packages[e] == nil {
		content, err := seekable(e)
		if err != nil {
			return nil, err
		}
		into := &pointedInto{}
		into.Package, into.err = xaip.Index(model.Source{Name: e.Name, Bytes: content, Find: p.finder(nil)})
		p.packages[e] = into
	}
	return p.packages[e], nil
}

// inMemory is the size up to which a compressed XAIP is unpacked into memory.
const inMemory = 1 << 20

// seekable returns the content of an entry of any size, with its checksum checked.
func seekable(e *zipfile.Entry) (*io.SectionReader, error) {
	r, err := e.Open()
	switch {
	case err != nil:
		return nil, err
	case e.Stored() != nil:
		_, err := io.Copy(io.Discard, r)
		return e.Stored(), err
	case e.Size <= inMemory:
		content, err := io.ReadAll(r)
		return model.Section(content), err
	}
	spool, err := atomicfile.NewSpool()
	if err != nil {
		return nil, err
	}
	// Objects may outlive their container, so the file stays until none of them is in use.
	held := &struct{ io.ReaderAt }{spool}
	runtime.AddCleanup(held, (*atomicfile.Spool).Remove, spool)
	_, err = io.Copy(spool, r)
	return io.NewSectionReader(held, 0, e.Size), err
}

// finder returns the function by which what lies within the container finds its
// files. They become referred to by the entry from, unless that is nil.
func (p *opened) finder(from *zipfile.Entry) func(uri string) *ers.Object {
	return func(uri string) *ers.Object {
		e := p.entryAt(uri)
		if uri == "" && len(p.data) == 1 {
			e = p.data[0]
		}
		if e == nil {
			return nil
		}
		if from != nil && from != e {
			p.referrers[e] = from
		}
		return p.object(e)
	}
}
