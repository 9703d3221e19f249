// Package signed puts CMS signatures and enveloped messages behind the
// interface of containers (RFC 4998 Appendix A).
package signed

import (
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

type message struct {
	cms      *cms.Container
	content  []*ers.Object
	contents *model.Contents
	layers   []model.Object // the container as each layer of records covers it
}

// New returns c as a container. content is what it signs or encrypts, if that is detached.
func New(c *cms.Container, content []*ers.Object) model.Container {
	m := &message{cms: c, content: content}
	for _, e := range c.Records() {
		if e.Layer > len(m.layers) {
			m.layers = append(m.layers, layerOf(e))
		}
	}
	m.list()
	return m
}

func layerOf(e cms.Embedded) model.Object {
	codings := e.Codings()
	layer := model.Object{Data: codings[0].Object.Plain()}
	for _, coding := range codings[1:] {
		layer.Variants = append(layer.Variants, model.Variant{Dialect: coding.Dialect, Data: coding.Object.Plain()})
	}
	return layer
}

// CoversContent reports whether a record in c covers its detached content.
func CoversContent(c *cms.Container) bool {
	return slices.ContainsFunc(c.Records(), func(e cms.Embedded) bool { return e.External })
}

func (m *message) list() {
	c := &model.Contents{Format: model.CMS, Kind: "SignedData", Signed: true, Detached: m.cms.Detached(), Uncovered: m.cms.Surroundings()}
	c.Frame = m.frame
	c.Segmented = m.cms.Segmented()
	m.contents = c
	if m.cms.Enveloped() {
		c.Kind = "EnvelopedData"
	}
	if len(c.Uncovered) > 0 {
		c.Findings = append(c.Findings, model.Found(rule.ContentUncovered, "the file holds more than the container, and no record covers %s", c.Uncovered[0]))
	}
	records := m.cms.Records()
	external := CoversContent(m.cms)
	content := m.content
	if !external && len(content) > 0 && m.cms.Content() != nil {
		expect(content, records)
		// A record covers such a copy as part of the container. All else it must cover beside that.
		if copies, others, err := model.Copies(content, m.cms.Content()); err == nil {
			c.Copies = copies
			content = others
		}
	}
	if c.Detached && !external && len(content) == 0 {
		c.Uncovered = append(c.Uncovered, detachedContent)
	}
	for i, e := range records {
		place := model.Record{
			Name: fmt.Sprintf("record %d", i+1), Record: e.Record, Objects: []model.Object{m.layers[e.Layer-1]},
			Partial: external && !e.External, Syntaxes: []ers.Syntax{ers.ASN1}, Signer: e.Signer, Layer: e.Layer,
		}
		if e.External && len(content) == 0 {
			place.Missing = []string{detachedContent}
		}
		for _, object := range content {
			if !place.Partial {
				place.Objects = append(place.Objects, model.Object{Data: object})
				place.Files = append(place.Files, object.Name)
			}
		}
		if i == 0 { // the others are no older
			place.Tokens = m.cms.TimeStamps()
		}
		cover(&place, e, records)
		c.Records = append(c.Records, place)
	}
	if other := slices.IndexFunc(records, func(e cms.Embedded) bool { return e.Signer != records[0].Signer }); other >= 0 {
		c.Findings = append(c.Findings, model.Found(rule.RecordsOnSigners,
			"records stand on the signers %d and %d: %s", records[0].Signer, records[other].Signer, peers.SeveralSigners))
	}
}

// expect lets the reading that compares data with the content serve the records too.
func expect(data []*ers.Object, records []cms.Embedded) {
	for _, e := range records {
		for r, depth := e.Record, 0; r != nil && depth <= limits.CarriedDepth; depth++ {
			for _, chain := range r.Chains {
				for _, object := range data {
					object.Expect(chain.Form())
				}
			}
			r, _ = anyers.Source(r) // verification reports one that cannot be read
		}
	}
}

const detachedContent = "the detached content"

// cover notes the later layers. A further record takes over as a renewal does, if it covers as much.
func cover(place *model.Record, e cms.Embedded, records []cms.Embedded) {
	for i, later := range records {
		if later.Layer <= e.Layer {
			continue
		}
		place.CoveredBy = append(place.CoveredBy, i)
		if later.External || !e.External {
			place.RenewedBy = append(place.RenewedBy, i)
		}
	}
	if len(place.CoveredBy) > 0 {
		place.Frozen = fmt.Sprintf("record %d covers it", place.CoveredBy[0]+1)
	}
}

func (m *message) Contents() *model.Contents { return m.contents }

func (m *message) WriteTo(w io.Writer) (int64, error) { return m.cms.WriteTo(w) }

func (m *message) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(m.contents, edits); err != nil || len(edits) == 0 {
		return m, err
	}
	var latest []*ers.Record
	for _, e := range m.cms.Latest() {
		latest = append(latest, e.Record)
	}
	for _, e := range edits {
		latest[e.Index-(len(m.contents.Records)-len(latest))] = e.Record
	}
	edited, err := m.cms.ReplaceLatest(latest...)
	if err != nil {
		return nil, err
	}
	return New(edited, m.content), nil
}

// frame returns the message as it was before any record.
func (m *message) frame() []*ers.Object {
	return []*ers.Object{ers.Computed("the message", func(h ers.Hash) ([]byte, error) {
		bare := m.cms
		if len(m.contents.Records) > 0 {
			var err error
			if bare, err = m.cms.Strip(); err != nil {
				return nil, err
			}
		}
		sum := hashalg.ByName(string(h)).New()
		_, err := bare.WriteTo(sum)
		return sum.Sum(nil), err
	})}
}
