package unpack

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/verify"
)

// Piece is a file that comes out of an answer.
type Piece struct {
	Name    string
	Content *io.SectionReader
}

// WriteTo writes the content.
func (p Piece) WriteTo(w io.Writer) (int64, error) { return files.Copy(w, p.Content) }

// Pieces names the files of a parcel that goes by the ID, so that a walk pairs them.
func Pieces(parcel tresor.Parcel, id string) (own Piece, records []Piece) {
	own = Piece{layout.NameOfID(id) + cmp.Or(parcel.Extension, layout.PackageExtension), parcel.Content}
	for i, record := range parcel.Records {
		records = append(records, Piece{layout.RecordOfPackage(own.Name, i+1, record.IsXML), files.Text(string(record.Bytes))})
	}
	return own, records
}

// addParcels lays out the packages of an answer whole, since the answer is no file
// to keep renewed. It gives each outcome its file, and adds one for a package with no record.
func (l *plan) addParcels(h *holder.Holder, dir string, outcomes []pipeline.Outcome) []pipeline.Outcome {
	for i, parcel := range h.Parcels() {
		id := cmp.Or(parcel.AOID, strings.TrimSuffix(filepath.Base(h.Path), filepath.Ext(h.Path)))
		own, records := Pieces(parcel, id)
		for number := i + 1; !l.claim(own.Name); number++ {
			own, records = Pieces(parcel, fmt.Sprint(id, "-", number))
		}
		for n, record := range records {
			l.files = append(l.files, file{record.Name, record})
			outcomes[parcel.Records[n].Index].Output = filepath.Join(dir, record.Name)
		}
		if own.Content == nil {
			continue
		}
		l.files = append(l.files, file{own.Name, own})
		for _, index := range parcel.Holds {
			outcomes[index].Output = filepath.Join(dir, own.Name)
		}
		if len(parcel.Holds)+len(records) == 0 {
			unproved := remark.New(rule.VersionUnproved, "", "the answer holds no record for this package")
			outcomes = append(outcomes, pipeline.Done(h.Path, filepath.Join(dir, own.Name), method.Extracted, &verify.Report{Findings: []verify.Finding{unproved}}))
		}
	}
	for _, parcel := range h.Parcels() {
		for _, referred := range parcel.Outside {
			l.addReferred(referred)
		}
	}
	if leftOut := h.LeftOut(); leftOut != nil {
		outcomes[0].Findings = append(outcomes[0].Findings, notExtracted(leftOut))
	}
	return outcomes
}

// addReferred puts a file where its package looks for it.
func (l *plan) addReferred(referred tresor.Referred) {
	name := referred.Name
	if !isSafePath(name) {
		name = safe(path.Base(name))
	}
	if l.claim(name) {
		l.files = append(l.files, file{name, referred.Content})
	}
}
