package answer

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// xaipItem is a XAIP, with the records that came beside it.
type xaipItem struct {
	tresor.Item
	index  *xaip.Package
	beside []*recordItem
	// isGiven marks one from another file, whose own records are not judged.
	isGiven bool
}

// otherItem is a preservation object that is neither a XAIP nor a record.
type otherItem struct {
	tresor.Item
	data *ers.Object
	// inner is nil unless it holds records.
	inner     model.Container
	isCovered bool
}

// recordItem is a record that stands by itself.
type recordItem struct {
	tresor.Item
	file            []byte
	aoid, versionID string
	// record is nil if it cannot be read, and problem then says why.
	record  *ers.Record
	problem model.Finding
}

func (f *File) sort(item tresor.Item, isGiven bool) error {
	head := make([]byte, min(item.Bytes.Size(), 8<<10))
	if n, err := item.Bytes.ReadAt(head, 0); n < len(head) {
		return err
	}
	format := f.families.Of(item.Bytes)
	isObject := item.InObject || item.Element == nil
	switch {
	case format == model.XAIP:
		index, err := f.index(item.Bytes)
		f.packages = append(f.packages, &xaipItem{Item: item, index: index, isGiven: isGiven})
		return err
	case anyers.LooksLikeRecord(head):
		return f.addRecord(item)
	case isObject && !isGiven:
		return f.addOther(item, format)
	}
	name := cmp.Or(item.ID, "a data object")
	if !isObject {
		name = tresor.Unread(item.Element.Tag)
	}
	f.leftOut = append(f.leftOut, name)
	if !isGiven {
		f.contents.Uncovered = append(f.contents.Uncovered, name)
	}
	return nil
}

func (f *File) index(content *io.SectionReader) (*xaip.Package, error) {
	return xaip.Index(model.Source{Name: f.source.Name, Bytes: content, Find: f.find})
}

// find notes the files that the packages refer to.
func (f *File) find(uri string) *ers.Object {
	found := f.source.Find(uri)
	if found != nil && !found.DigestsOnly() {
		name, _ := model.PathOf(uri)
		f.referred = append(f.referred, tresor.Referred{Name: name, Content: found})
	}
	return found
}

func (f *File) addRecord(item tresor.Item) error {
	size := item.Bytes.Size()
	for _, other := range f.records {
		size += other.Bytes.Size()
	}
	if size > limits.RecordBytes {
		return limits.Exceeded("bytes of records in an answer", limits.RecordBytes)
	}
	r := &recordItem{Item: item, file: make([]byte, item.Bytes.Size())}
	if n, err := item.Bytes.ReadAt(r.file, 0); n < len(r.file) {
		return err
	}
	f.records = append(f.records, r)
	r.aoid, r.versionID = xaip.LabelsOf(r.file)
	var err error
	r.record, err = anyers.Parse(r.file)
	switch {
	case limits.WasExceeded(err):
		return err
	case err != nil && item.Element != nil && item.Element.Lacks != "":
		r.problem = model.Found(rule.XAIPRecordAbsent, "the record was sent as the part %.100q of an MTOM message, which is not in the file; save the whole answer", item.Element.Lacks)
	case err != nil:
		r.problem = model.Found(rule.RecordUnreadable, "the answer holds no readable record there: %v", err)
	}
	return f.cost.Add(r.record)
}

func (f *File) addOther(item tresor.Item, format model.Format) (err error) {
	name := cmp.Or(item.ID, fmt.Sprint("object-", len(f.others)+1))
	other := &otherItem{Item: item, data: objectOf(name, item.Bytes)}
	f.others = append(f.others, other)
	if format == "" || format == model.SOAP {
		return nil
	}
	other.inner, err = f.families.Open(name, item.Bytes)
	if errors.Is(err, model.ErrNoRecord) {
		return nil
	}
	return err
}

func (r *recordItem) name(number int) string {
	if r.versionID != "" {
		return fmt.Sprintf("version %s, record %d", r.versionID, number)
	}
	return fmt.Sprint("record ", number)
}
