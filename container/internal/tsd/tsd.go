// Package tsd reads the TimeStampedData of RFC 5544, which binds one file to a
// chain of time-stamps or to an evidence record. It never edits one.
package tsd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/ber"
)

const frozen = "erskit does not rewrite a TimeStampedData"

// File is a TimeStampedData.
type File struct {
	// Content is the time-stamped file without any metadata, or nil if that was not found.
	Content *ers.Object

	stored   model.Source
	contents *model.Contents
}

// Open reads source, whose BER is in decoded. That is source.Bytes unless the file is text.
func Open(source model.Source, decoded *io.SectionReader) (*File, error) {
	f := &File{stored: source}
	source.Bytes = decoded
	e, err := parse(decoded)
	if err == nil {
		err = f.list(e, source)
	}
	isNoDamage := limits.WasExceeded(err) || errors.Is(err, model.ErrNoRecord) || errors.As(err, new(*fs.PathError))
	switch {
	case err == nil:
		return f, nil
	case isNoDamage:
		return nil, err
	}
	return nil, fmt.Errorf("%w RFC 5544 file (TimeStampedData): %w", damage.ErrMalformed, err)
}

func (f *File) list(e *envelope, source model.Source) (err error) {
	c := &model.Contents{Format: model.TSD, Kind: "TimeStampedData", OnlyStamps: true, Detached: e.contentAt == 0, Frame: f.frame}
	f.contents = c
	if e.dataURI != "" {
		c.Uncovered = append(c.Uncovered, "the dataUri")
	}
	if e.metaData != nil && !e.metaData.hashProtected {
		c.Uncovered = append(c.Uncovered, "the metadata")
	}
	first := f.overContent(e, source)
	switch e.evidence.Tag {
	case tstEvidence:
		c.Records, err = chain(first, e.evidence)
	case ersEvidence:
		first.Name = "evidence record"
		record, unreadable := asn1ers.Parse(slices.Concat([]byte{byte(ber.Sequence)}, e.evidence.Full[1:]))
		err = fill(&first, record, unreadable)
		c.Records = []model.Record{first}
	case otherEvidence:
		kind := ber.NewReader(e.evidence.Body).OID()
		err = fmt.Errorf("the RFC 5544 file %w or time-stamp, but evidence of the type %.100s, which erskit does not read", model.ErrNoRecord, kind)
	default:
		err = fmt.Errorf("found %s where the temporal evidence should be", e.evidence.Tag)
	}
	return err
}

// overContent returns the place, still empty, of the evidence that covers the content.
func (f *File) overContent(e *envelope, source model.Source) model.Record {
	place := model.Record{Frozen: frozen}
	if f.contents.Detached {
		f.Content = e.detached(source)
	} else {
		f.Content = e.attached(source)
	}
	withMetaData := e.metaData != nil && e.metaData.hashProtected
	// A digest of the content alone says nothing of the two together.
	if f.Content == nil || withMetaData && f.Content.DigestsOnly() {
		place.Missing = []string{"the detached content"}
		if e.dataURI != "" {
			place.Missing = []string{fmt.Sprintf("%.300s", e.dataURI)}
		}
		return place
	}
	if f.contents.Detached {
		place.Files = []string{f.Content.Name}
	}
	covered := f.Content
	if withMetaData {
		covered = afterMetaData(e.metaData.der, f.Content)
	}
	place.Objects = []model.Object{{Data: covered.Plain()}}
	return place
}

// chain returns a place for each token. Each later one covers the element before it.
func chain(first model.Record, evidence ber.Element) (places []model.Record, err error) {
	elements, err := elementsOf(evidence)
	if err != nil {
		return nil, err
	}
	for i, e := range elements {
		place := first
		if i > 0 {
			covered, err := elements[i-1].object(fmt.Sprintf("time-stamp-%d.der", i))
			if err != nil {
				return nil, err
			}
			place = model.Record{Frozen: frozen, Objects: []model.Object{covered}, Partial: true}
		}
		place.Name = fmt.Sprintf("time-stamp %d", i+1)
		if i+1 < len(elements) {
			place.CoveredBy = []int{i + 1}
			place.RenewedBy = []int{i + 1}
			place.HashesStay = true
		}
		record, unreadable := e.record()
		if err := fill(&place, record, unreadable); err != nil {
			return nil, err
		}
		places = append(places, place)
	}
	return places, nil
}

// fill puts the record in its place, or else the reason why it is unreadable.
func fill(place *model.Record, record *ers.Record, unreadable error) error {
	switch {
	case unreadable == nil:
		place.Record = record
	case limits.WasExceeded(unreadable):
		return unreadable
	default:
		place.Findings = append(place.Findings, model.Found(rule.RecordUnreadable, "%v", unreadable))
	}
	return nil
}

// record returns the token as a record, with the CRL as its validation data.
func (e element) record() (*ers.Record, error) {
	// FromToken would also take a whole response, which has no place here.
	if !ber.Open(e.token).Peek(ber.ObjectID) {
		return nil, errors.New("it is not a time-stamp token")
	}
	record, err := asn1ers.FromToken(e.token)
	if err != nil || e.crl == nil {
		return record, err
	}
	return asn1ers.Codec{}.Encode(&ers.Evidence{Info: []ers.Attribute{{Kind: ers.KindCRL, Value: e.crl}}, Chains: record.Chains})
}

// object returns e as the next token covers it. RFC 5544 names no encoding for
// that, so both the stored bytes and DER count.
func (e element) object(name string) (model.Object, error) {
	object := model.Object{Data: ers.Bytes(name, e.Full).Plain()}
	der, err := ber.ToDER(e.Element)
	if limits.WasExceeded(err) {
		return object, err
	}
	if err == nil && !bytes.Equal(der, e.Full) {
		object.Variants = []model.Variant{{Data: ers.Bytes(name, der).Plain()}}
	}
	return object, nil
}

// frame is the whole file, since no part of it is ever edited.
func (f *File) frame() []*ers.Object {
	open := func() (io.ReadCloser, error) { return io.NopCloser(f.stored.Reader()), nil }
	return []*ers.Object{ers.Open("the TimeStampedData", open)}
}

// Contents implements model.Container.
func (f *File) Contents() *model.Contents { return f.contents }

// WriteTo implements model.Container.
func (f *File) WriteTo(w io.Writer) (int64, error) { return f.stored.WriteTo(w) }

// Splice refuses every edit, since no place has a syntax.
func (f *File) Splice(edits ...model.Edit) (model.Container, error) {
	return f, model.Check(f.contents, edits)
}
