package ltap

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// adoption is one outcome of an import.
type adoption struct {
	Imported
	copied *store.Object // its files are in the store, but it has not been entered
}

func (a *adoption) setReference(e *store.Entry, unchanged bool) {
	a.Reference = Reference(e.Reference)
	a.Unchanged = unchanged
	a.Description.Reference = a.Reference
	a.Description.Received = e.Received
}

// recordFile is a verified record, and the file that held it, perhaps in armour
// or a wrapper. Only a bare record can be renewed in place.
type recordFile struct {
	bare, file []byte
	info       fs.FileInfo
	report     *verify.Report
}

// twins are the records of one object.
type twins map[ers.Syntax]recordFile

// adopt copies a data file into the store, unless that has it already.
func (im *importer) adopt(ctx context.Context, f archive.File) (adoptions []*adoption, err error) {
	info, err := os.Stat(f.Path)
	if err != nil {
		return nil, err
	}
	if info.Size() > limits.LTAPObjectBytes {
		return nil, limits.Exceeded("bytes in an object, which could not be exported", limits.LTAPObjectBytes)
	}
	data := ers.File(f.Path)
	data.Expect(plainSHA256)
	sets, err := im.checkedRecords(ctx, f.Records, data)
	if err != nil {
		return nil, err
	}
	for _, records := range sets {
		a, err := im.adoptWith(ctx, data, info, records)
		if err != nil {
			return adoptions, err
		}
		adoptions = append(adoptions, a)
	}
	return adoptions, nil
}

// checkedRecords sorts the records into as few objects as can hold them.
func (im *importer) checkedRecords(ctx context.Context, paths []string, data *ers.Object) (sets []twins, err error) {
	count := map[ers.Syntax]int{}
	for _, path := range paths {
		r, err := im.readRecord(path)
		if err != nil {
			return nil, err
		}
		record, err := anyers.Parse(r.file)
		if err == nil {
			r.report, err = im.verifier.Check(ctx, record, data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, cmp.Or(ifWithin(path, data), err))
		}
		r.bare = record.Bytes()
		r.report.Findings = append(r.report.Findings, remark.IfLapsed(r.report)...)
		if count[record.Syntax] == len(sets) {
			sets = append(sets, twins{})
		}
		sets[count[record.Syntax]][record.Syntax] = r
		count[record.Syntax]++
	}
	return sets, nil
}

// ifWithin refuses the detached record of a XAIP, which is not wrong for failing to cover that file.
func ifWithin(record string, data *ers.Object) error {
	h, err := holder.Source{Path: record, Data: []*ers.Object{data}}.Open()
	if err != nil {
		return nil //nolint:nilerr // the caller has its own error
	}
	defer h.Close()
	if h.CoversWithin() {
		return holder.ErrCoversWithin
	}
	return nil
}

func (im *importer) readRecord(path string) (r recordFile, err error) {
	if r.info, err = os.Stat(path); err != nil {
		return r, err
	}
	// The walk pairs data with a record that it would not follow itself.
	if inside, _ := files.Disk.Within(im.source.Path, path); inside == "" || !r.info.Mode().IsRegular() {
		return r, fmt.Errorf("its record %s is not a regular file within the archive", path)
	}
	r.file, err = limits.ReadFile(path, limits.RecordBytes)
	return r, err
}

func (im *importer) adoptWith(ctx context.Context, data *ers.Object, info fs.FileInfo, records twins) (*adoption, error) {
	rel, err := filepath.Rel(cmp.Or(im.source.DataRoot, im.source.Path), data.Name)
	if err != nil {
		return nil, err
	}
	digest, err := data.Digest(plainSHA256)
	if err != nil {
		return nil, err
	}
	name := validText(filepath.ToSlash(rel))
	object := &store.Object{
		Entry: store.Entry{Owner: im.owner, Aliases: []string{
			fingerprint("import", []byte(name), digest, records[ers.ASN1].file, records[ers.XML].file), digestAlias(ers.SHA256, digest),
		}},
		Name: name, Form: store.Opaque, SHA256: hex.EncodeToString(digest),
		MetaData: MetaData{Attribute(AttributeName, name)}.encode(new(encoder)), Records: slices.Sorted(maps.Keys(records)), Imported: true,
	}
	a := &adoption{Imported: Imported{Path: data.Name, Description: &Description{Name: name, Size: info.Size()}}}
	for _, syntax := range object.Records {
		a.Description.include(records[syntax].report)
	}
	switch found, err := repeated(ctx, im.store, object); {
	case err != nil:
		return nil, err
	case found != nil:
		a.setReference(found.Entry, true)
		return a, nil
	}
	a.copied = object
	return a, im.store.Prepare(object, func(path string) error {
		// WriteTo fails unless it copies the very bytes that the records were checked for.
		err := copyTo(path, info, func(w io.Writer) (err error) {
			object.Size, err = data.WriteTo(w)
			return err
		})
		if err != nil {
			return err
		}
		return records.writeBeside(path)
	})
}

func (t twins) writeBeside(data string) error {
	for syntax, r := range t {
		err := copyTo(recordPath(data, syntax), r.info, atomicfile.Content(r.bare))
		if err == nil && !bytes.Equal(r.bare, r.file) {
			err = copyTo(filepath.Join(filepath.Dir(data), "wrapped-"+string(syntax)), r.info, atomicfile.Content(r.file))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// copyTo writes a new file with the mode, owner and time of its source. The
// store's Commit flushes it.
func copyTo(path string, source fs.FileInfo, write func(io.Writer) error) error {
	staged, err := atomicfile.Options{Mode: atomicfile.New, Like: source, KeepTime: true}.Stage(path, write)
	if err != nil {
		return err
	}
	return staged.Publish()
}
