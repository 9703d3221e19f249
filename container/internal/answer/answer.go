// Package answer reads a saved SOAP answer of an archive as a container: the packages
// in it, the records within those, and the records beside them. It is never edited.
package answer

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// Families is what package container knows of all other formats.
type Families interface {
	// Of returns the format of content, or nothing.
	Of(content *io.SectionReader) model.Format
	// Open opens content that is no XAIP. The caller of Read closes it.
	Open(name string, content *io.SectionReader) (model.Container, error)
}

// File is an answer. It is a model.Container once Judge has been called, and must be closed.
type File struct {
	source   model.Source
	families Families
	messages []*tresor.Answer

	packages []*xaipItem
	others   []*otherItem
	records  []*recordItem
	search   xaip.Search
	cost     model.XMLCost

	contents model.Contents
	parcels  []tresor.Parcel
	leftOut  []string
	// referred has the files that were found for each URI.
	referred []tresor.Referred
}

const frozen = "it lies in a saved SOAP answer, which is never rewritten, and so must be extracted first"

// Read finds what an answer carries. An error for one that carries nothing wraps model.ErrNoRecord.
func Read(source model.Source, families Families) (*File, error) {
	f := &File{source: source, families: families, contents: model.Contents{Format: model.SOAP}}
	message, err := f.add(source, false)
	if err == nil && len(f.packages)+len(f.others)+len(f.records) == 0 {
		err = model.NoRecord(message.WhyEmpty())
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	model.Lacks(&f.contents, f.lack(message.Status))
	f.contents.Kind = "SOAP " + message.Name
	f.contents.Uncovered = slices.Concat([]string{"the SOAP envelope"}, message.Headers, message.PassedOver, f.contents.Uncovered)
	f.contents.Frame = func() []*ers.Object { return []*ers.Object{objectOf("the answer", source.Bytes)} }
	return f, nil
}

// lack says what the answer holds, in case that is no record. The archive's words may tell why.
func (f *File) lack(status tresor.Status) error {
	err := tresor.ErrOnlyPackage
	if len(f.packages) == 0 {
		err = errors.New("the answer holds data, but no evidence record")
	}
	if status.Outcome != tresor.Done {
		err = fmt.Errorf("%w, and %w", err, status)
	}
	return err
}

// add sorts the items of a message. isGiven marks one that was named as data.
func (f *File) add(source model.Source, isGiven bool) (*tresor.Answer, error) {
	message, err := tresor.Read(source.Bytes)
	if err != nil {
		return nil, err
	}
	f.messages = append(f.messages, message)
	f.leftOut = append(f.leftOut, message.PassedOver...)
	if message.Status.Outcome != tresor.Done {
		f.contents.Findings = append(f.contents.Findings, model.Found(rule.AnswerNotOK, "%v", message.Status))
	}
	for _, item := range message.Items {
		if err := f.sort(item, isGiven); err != nil {
			return nil, err
		}
	}
	return message, nil
}

// HasOnlyRecords reports whether the data of the records must come from elsewhere.
func (f *File) HasOnlyRecords() bool { return len(f.packages)+len(f.others) == 0 }

// TakePackage takes a XAIP, or an answer that holds one, for what the records cover.
// It reports whether the file is such.
func (f *File) TakePackage(source model.Source) (isPackage bool, err error) {
	switch f.families.Of(source.Bytes) {
	case model.XAIP:
		err = f.sort(tresor.Item{Bytes: source.Bytes}, true)
	case model.SOAP:
		var message *tresor.Answer
		if message, err = f.add(source, true); err == nil && len(f.packages) == 0 {
			err = fmt.Errorf("this %s holds no XAIP", message.Name)
		}
	}
	if err != nil {
		return false, fmt.Errorf("%s: %w", source.Name, err)
	}
	return len(f.packages) > 0, nil
}

// Close releases what the answer has decoded.
func (f *File) Close() (err error) {
	for _, message := range f.messages {
		err = errors.Join(err, message.Close())
	}
	return err
}

// Contents implements model.Container.
func (f *File) Contents() *model.Contents { return &f.contents }

// WriteTo implements model.Container.
func (f *File) WriteTo(w io.Writer) (int64, error) { return f.source.WriteTo(w) }

// Splice implements model.Container. Every record is frozen, so it takes no edit.
func (f *File) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(&f.contents, edits); err != nil {
		return nil, err
	}
	return f, nil
}

// Parcels implements tresor.Parcelled.
func (f *File) Parcels() []tresor.Parcel { return f.parcels }

// LeftOut implements tresor.Parcelled.
func (f *File) LeftOut() []string { return f.leftOut }

func objectOf(name string, content *io.SectionReader) *ers.Object {
	return ers.Open(name, func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(content, 0, content.Size())), nil
	})
}
