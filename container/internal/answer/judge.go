package answer

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// Judge lists the records with their objects. data is what they are for, if the answer HasOnlyRecords.
func (f *File) Judge(data []*ers.Object) error {
	var alone []*recordItem
	for _, r := range f.records {
		own := f.packageFor(r.aoid, r.Related)
		if own != nil && r.record != nil {
			own.beside = append(own.beside, r)
		} else {
			alone = append(alone, r)
		}
	}
	for _, p := range f.packages {
		if err := f.listPackage(p); err != nil {
			return err
		}
	}
	for _, other := range f.others {
		if other.inner != nil {
			holds := f.list(other.inner.Contents(), other.data.Name+": ")
			f.parcels = append(f.parcels, tresor.Parcel{AOID: other.data.Name, Content: other.Bytes, Extension: extensionOf(other.inner.Contents()), Holds: holds})
		}
	}
	isForData := false
	for _, r := range alone {
		isForData = f.listAlone(r, data) || isForData
	}
	for _, other := range f.others {
		if other.inner == nil && !other.isCovered {
			f.contents.Uncovered = append(f.contents.Uncovered, other.data.Name)
			f.leftOut = append(f.leftOut, other.data.Name)
		}
	}
	if isForData {
		f.parcels = nil
	}
	return nil
}

// packageFor returns the package that a record is for, or nil. The IDs of its related
// objects decide. Without them it is the only package, or else the one with the AOID.
func (f *File) packageFor(aoid string, related []string) *xaipItem {
	for _, p := range f.packages {
		if slices.Contains(related, p.ID) {
			return p
		}
	}
	if slices.ContainsFunc(f.others, func(other *otherItem) bool { return slices.Contains(related, other.ID) }) {
		return nil
	}
	for _, p := range f.packages {
		if len(f.packages) == 1 || aoid != "" && p.index.AOID() == aoid {
			return p
		}
	}
	return nil
}

// WithDetached returns the package that a record from another file is for, with that record
// alone. It returns nil if the answer has no such package.
func (f *File) WithDetached(file []byte) (model.Container, error) {
	aoid, _ := xaip.LabelsOf(file)
	p := f.packageFor(aoid, nil)
	if p == nil {
		return nil, nil
	}
	if err := f.fit(p, [][]byte{file}); err != nil {
		return nil, err
	}
	return p.index.OpenWith([][]byte{file}, false)
}

// fit cuts a package out anew, if its records need other declarations than the usual.
func (f *File) fit(p *xaipItem, detached [][]byte) error {
	if p.Element == nil {
		return nil
	}
	context, err := f.search.HashedContext(p.index, p.Element, detached)
	if err != nil || slices.Equal(context, p.Element.Usual()) {
		return err
	}
	for _, inherited := range p.Element.Context {
		if inherited.Use == soap.Mentioned && !slices.Contains(context, inherited.Attr) {
			f.contents.Uncovered = append(f.contents.Uncovered, "the namespace of the prefix "+inherited.Local)
		}
	}
	p.Bytes = p.Element.Cut(context)
	p.index, err = f.index(p.Bytes)
	return err
}

func (f *File) listPackage(p *xaipItem) error {
	var detached [][]byte
	for _, r := range p.beside {
		detached = append(detached, r.file)
	}
	if err := f.fit(p, detached); err != nil {
		return err
	}
	f.referred = nil
	opened, err := p.index.OpenWith(detached, !p.isGiven)
	if err != nil {
		return err
	}
	parcel := tresor.Parcel{AOID: p.index.AOID(), Content: p.Bytes, Outside: f.referred}
	prefix := ""
	if len(f.packages) > 1 {
		prefix = cmp.Or(parcel.AOID, p.ID, fmt.Sprint("package ", len(f.parcels)+1)) + ": "
	}
	listed := f.list(opened.Contents(), prefix)
	parcel.Holds = slices.Clone(listed[:len(listed)-len(p.beside)])
	for i, index := range listed[len(listed)-len(p.beside):] {
		r := p.beside[i]
		isRepeated := slices.ContainsFunc(parcel.Records, func(e tresor.Enclosed) bool { return bytes.Equal(e.Bytes, r.file) })
		if isRepeated || p.index.Embeds(r.file) {
			parcel.Holds = append(parcel.Holds, index)
		} else {
			parcel.Records = append(parcel.Records, tresor.Enclosed{Bytes: r.file, IsXML: r.record.Syntax == ers.XML, Index: index})
		}
	}
	f.parcels = append(f.parcels, parcel)
	return nil
}

// list takes in the contents of a container within the answer, and returns the indexes of its records.
func (f *File) list(inner *model.Contents, prefix string) (indexes []int) {
	first := len(f.contents.Records)
	moved := func(own []int) (all []int) {
		for _, i := range own {
			all = append(all, first+i)
		}
		return all
	}
	for _, r := range inner.Records {
		r.Name = prefix + r.Name
		r.CoveredBy = moved(r.CoveredBy)
		r.RenewedBy = moved(r.RenewedBy)
		indexes = append(indexes, f.append(r))
	}
	for _, name := range inner.Uncovered {
		f.contents.Uncovered = append(f.contents.Uncovered, prefix+name)
	}
	f.contents.Findings = append(f.contents.Findings, inner.Findings...)
	f.contents.Signed = f.contents.Signed || inner.Signed
	if earlier := f.contents.ReadRest; earlier != nil && inner.ReadRest != nil {
		f.contents.ReadRest = func(ctx context.Context) error { return cmp.Or(earlier(ctx), inner.ReadRest(ctx)) }
	} else if inner.ReadRest != nil {
		f.contents.ReadRest = inner.ReadRest
	}
	return indexes
}

func (f *File) append(r model.Record) (index int) {
	r.Frozen = frozen
	r.Beside = false
	r.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
	f.contents.Records = append(f.contents.Records, r)
	return len(f.contents.Records) - 1
}

// listAlone lists a record that has no XAIP, and reports whether it has other data.
func (f *File) listAlone(r *recordItem, data []*ers.Object) bool {
	place := model.Record{Name: r.name(slices.Index(f.records, r) + 1), Record: r.record}
	if r.record == nil {
		place.Findings = []model.Finding{r.problem}
		f.enclose(r, f.append(place))
		return false
	}
	for _, object := range data {
		place.Objects = append(place.Objects, model.Object{Data: object})
		if object.Path() != "" {
			place.Files = append(place.Files, object.Path())
		}
	}
	for _, other := range f.others {
		if len(r.Related) == 0 || slices.Contains(r.Related, other.ID) {
			place.Objects = append(place.Objects, model.Object{Data: other.data})
			other.isCovered = true
		}
	}
	if len(data) == 0 { // given data may be what the answer lacks
		place.Missing = f.absent(r.Related)
	}
	if place.Objects == nil && r.aoid != "" {
		place.Missing = []string{fmt.Sprintf("the package %.100q", r.aoid)}
	}
	f.enclose(r, f.append(place))
	return place.Objects != nil
}

// absent names the related objects that the answer does not carry.
func (f *File) absent(related []string) (names []string) {
	carried := map[string]bool{}
	for _, item := range f.messages[0].Items {
		carried[item.ID] = true
	}
	for _, id := range related {
		if !carried[id] {
			names = append(names, fmt.Sprintf("the object %.100q", id))
		}
	}
	return names
}

// enclose puts a record that is judged without a package into a parcel.
func (f *File) enclose(r *recordItem, index int) {
	at := slices.IndexFunc(f.parcels, func(p tresor.Parcel) bool { return p.AOID == r.aoid || len(f.packages) == 1 })
	if at < 0 {
		at = len(f.parcels)
		f.parcels = append(f.parcels, tresor.Parcel{AOID: r.aoid})
	}
	isXML := r.record != nil && r.record.Syntax == ers.XML
	f.parcels[at].Records = append(f.parcels[at].Records, tresor.Enclosed{Bytes: r.file, IsXML: isXML, Index: index})
}

func extensionOf(contents *model.Contents) string {
	switch {
	case contents.Kind == "ASiC-S":
		return ".asics"
	case contents.Format == model.ASiC:
		return ".asice"
	case contents.Format == model.CMS:
		return ".p7m"
	case contents.Format == model.TSD:
		return ".tsd"
	}
	return ".xml"
}
