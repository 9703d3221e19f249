package ltap

import (
	"bytes"
	"cmp"
	"context"
	"crypto/x509"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// ImportOptions configures Import. The zero value is ready.
type ImportOptions struct {
	// Owner is the certificate of the client that gets the objects. If nil they
	// go to the clients on loopback that have none.
	Owner *x509.Certificate
	// Verifier checks each record; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

// Imported is what became of one data file, or of a record that has none.
type Imported struct {
	Path      string
	Reference Reference // empty with NoRecord or Err
	// Unchanged marks an object that an earlier run imported.
	Unchanged bool
	// NoRecord marks a file that was left out because no record covers it.
	NoRecord bool
	Err      error
}

// importsPerCommit is how many objects share one flush to the disk.
const importsPerCommit = 512

// Import copies an archive into the store in dir, which no server may have open,
// and calls each once an object is durable or has failed. Every data file
// becomes an object with its records, byte for byte, if they all verify. It can
// be run again after it was cut short. The archive is only read.
func Import(ctx context.Context, dir string, source archive.Directory, options ImportOptions, each func(Imported)) (err error) {
	candidates, err := findCandidates(dir, source, each)
	if err != nil || len(candidates) == 0 {
		return err
	}
	opened, err := store.Open(dir, slog.Default())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, opened.Close()) }()
	im := importer{opened, ownerOf(options.Owner), cmp.Or(options.Verifier, verify.Integrity())}
	for chunk := range slices.Chunk(candidates, importsPerCommit) {
		if err := ctx.Err(); err != nil {
			return err
		}
		var added []*store.Entry
		results := make([]Imported, len(chunk))
		for i, c := range chunk {
			found, err := im.adopt(ctx, c)
			if results[i] = (Imported{Path: c.path, Err: err}); err != nil {
				continue
			}
			if results[i].Reference, results[i].Unchanged = Reference(found.Reference), !found.Waiting; found.Waiting {
				added = append(added, found.Entry)
			}
		}
		if err := opened.Commit(added); err != nil {
			return &atomicfile.WriteError{Path: dir, Err: err}
		}
		for _, result := range results {
			each(result)
		}
	}
	return nil
}

// candidate is a data file with the records that cover it.
type candidate struct {
	path, name string
	records    []string
}

func findCandidates(dir string, source archive.Directory, each func(Imported)) (candidates []*candidate, err error) {
	existing := dir
	for _, err := os.Stat(existing); err != nil && existing != filepath.Dir(existing); _, err = os.Stat(existing) {
		existing = filepath.Dir(existing)
	}
	if inside, err := layout.Contains(source.Path, existing); err != nil {
		return nil, err
	} else if inside {
		return nil, fmt.Errorf("the store %s lies within the archive %s; name a directory outside it", dir, source.Path)
	}
	entries, err := source.Entries()
	if err != nil {
		return nil, err
	}
	byPath := map[string]*candidate{}
	known := map[string]bool{filepath.Clean(source.Map): true}
	for entry := range entries {
		known[entry.Record] = true
		for _, data := range entry.Data {
			known[data.Name] = true
		}
		if entry.Err != nil || len(entry.Data) == 0 {
			each(Imported{Path: entry.Record, Err: cmp.Or(entry.Err, ErrNoData)})
			continue
		}
		for _, data := range entry.Data {
			if byPath[data.Name] == nil {
				name, err := filepath.Rel(cmp.Or(source.DataRoot, source.Path), data.Name)
				if err != nil {
					return nil, err
				}
				byPath[data.Name] = &candidate{path: data.Name, name: validText(filepath.ToSlash(name))}
				candidates = append(candidates, byPath[data.Name])
			}
			byPath[data.Name].records = append(byPath[data.Name].records, entry.Record)
		}
	}
	for file := range archive.DataFiles(cmp.Or(source.DataRoot, source.Path)) {
		if path := file.Data[0].Name; !known[path] {
			each(Imported{Path: path, NoRecord: true})
		}
	}
	return candidates, nil
}

// ErrNoData reports a record whose data Import did not find.
var ErrNoData = errors.New("its data was not found")

type importer struct {
	store    *store.Store
	owner    string
	verifier *verify.Verifier
}

// adopt queues the candidate, unless the store has it already.
func (im importer) adopt(ctx context.Context, c *candidate) (*store.Found, error) {
	info, err := os.Stat(c.path)
	if err != nil {
		return nil, err
	}
	if info.Size() > limits.LTAPObjectBytes {
		return nil, limits.Exceeded("bytes in an object, which could not be exported", limits.LTAPObjectBytes)
	}
	data := ers.File(c.path)
	data.Expect(plainSHA256)
	records, err := im.checkedRecords(ctx, c, data)
	if err != nil {
		return nil, err
	}
	digest, err := data.Digest(plainSHA256)
	if err != nil {
		return nil, err
	}
	object := &store.Object{
		Entry: store.Entry{Owner: im.owner, Aliases: []string{
			fingerprint("import", []byte(c.name), digest, records[ers.ASN1].file, records[ers.XML].file), digestAlias(ers.SHA256, digest),
		}},
		Name: c.name, Form: store.Opaque, Size: info.Size(), SHA256: hex.EncodeToString(digest),
		MetaData: MetaData{Attribute(AttributeName, c.name)}.encode(new(encoder)), Records: slices.Sorted(maps.Keys(records)), Imported: true,
	}
	if found, err := repeated(ctx, im.store, object); found != nil || err != nil {
		return found, err
	}
	entry, err := im.store.Add(object, func(path string) error {
		err := copyFile(c.path, path)
		if err == nil && checkUnchanged(object, ers.File(path)) != nil {
			err = errors.New("it changed while it was copied; run the import again")
		}
		for syntax, record := range records {
			err = cmp.Or(err, os.WriteFile(recordPath(path, syntax), record.bare, 0o666))
			if !bytes.Equal(record.bare, record.file) {
				err = cmp.Or(err, os.WriteFile(filepath.Join(filepath.Dir(path), "wrapped-"+string(syntax)), record.file, 0o666))
			}
		}
		return err
	})
	return &store.Found{Entry: entry, Waiting: true}, err
}

// recordFile is a record, and the file that held it, perhaps in armour or a
// wrapper. Only a bare record can be renewed in place.
type recordFile struct{ bare, file []byte }

func (im importer) checkedRecords(ctx context.Context, c *candidate, data *ers.Object) (map[ers.Syntax]recordFile, error) {
	records := map[ers.Syntax]recordFile{}
	for _, path := range c.records {
		content, err := limits.ReadFile(path, limits.RecordBytes)
		if err != nil {
			return nil, err
		}
		record, err := anyers.Parse(content)
		if err == nil {
			_, err = im.verifier.Check(ctx, record, data)
		}
		if err == nil && records[record.Syntax].file != nil {
			err = fmt.Errorf("the data has another record in %s, and an object holds one in each syntax; move one to an archive of its own", record.Syntax)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		records[record.Syntax] = recordFile{record.Bytes(), content}
	}
	return records, nil
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close() //nolint:errcheck // only read
	return writeData(to, source)
}
