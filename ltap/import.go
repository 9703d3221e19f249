package ltap

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/batch"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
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
	// AllFiles asks for one more Imported for every entry of the archive, with File set.
	AllFiles bool
}

// Imported is what became of one data file, or of a record that has none.
type Imported struct {
	Path      string
	Reference Reference // empty with NoRecord, Err or File
	// Description goes with a Reference, and has what the verification found.
	Description *Description
	// Unchanged marks an object that an earlier run imported.
	Unchanged bool
	// NoRecord marks a file that was left out because no record pairs with it.
	// It may be a container.
	NoRecord bool
	Err      error
	// File is set, with Path and nothing else, in the calls that AllFiles asks for.
	File *archive.File
}

// ErrNoData reports a record whose data Import did not find.
var ErrNoData = errors.New("its data was not found")

// Import copies an archive into the store in dir, which no server may have open,
// and calls each once an object is durable or has failed. Every data file
// becomes an object with its records, byte for byte, if they all verify. A file
// with several records in one syntax becomes that many objects. Import can be
// run again after it was cut short. The archive is only read.
func Import(ctx context.Context, dir string, source archive.Directory, options ImportOptions, each func(Imported)) error {
	if err := checkApart(dir, source); err != nil {
		return err
	}
	entries, err := source.Walk(ctx)
	if err != nil {
		return err
	}
	im := &importer{source: source, owner: ownerOf(options.Owner), verifier: cmp.Or(options.Verifier, verify.Integrity())}
	// No store is made for an archive that has nothing to import.
	var openErr error
	opening := func(yield func(archive.Entry) bool) {
		for e := range entries {
			if im.store == nil && isCandidate(e) {
				im.store, openErr = store.Open(dir, slog.Default())
			}
			if openErr != nil || !yield(e) {
				return
			}
		}
	}
	loop := batch.Loop[sorted]{
		Durable: func(tasks []batch.Task[sorted]) error {
			if err := im.commit(tasks); err != nil {
				return &atomicfile.WriteError{Path: dir, Err: err}
			}
			return nil
		},
		Done: func(t batch.Task[sorted]) error {
			if options.AllFiles {
				each(Imported{Path: t.Result.file.Path, File: &t.Result.file})
			}
			for _, a := range t.Result.adoptions {
				each(a.Imported)
			}
			return nil
		},
	}
	_, err = batch.Run(ctx, loop, opening, func(e archive.Entry) batch.Task[sorted] { return im.start(ctx, e) })
	if im.store != nil {
		err = errors.Join(err, im.store.Close())
	}
	return cmp.Or(openErr, err)
}

// checkApart keeps the store out of the trees that are read.
func checkApart(dir string, source archive.Directory) error {
	existing := layout.NearestExisting(dir)
	for _, root := range []string{source.Path, cmp.Or(source.DataRoot, source.Path)} {
		if inside, err := files.Disk.Within(root, existing); err != nil {
			return err
		} else if inside != "" {
			return fmt.Errorf("the store %s lies within the archive %s; name a directory outside it", dir, root)
		}
	}
	return nil
}

type importer struct {
	store    *store.Store
	source   archive.Directory
	owner    string
	verifier *verify.Verifier
}

// sorted is an entry of the archive, with what is to become of it.
type sorted struct {
	file      archive.File
	adoptions []*adoption
}

// isCandidate reports whether a record covers the file, which may itself be a record.
func isCandidate(e archive.Entry) bool { return e.Err == nil && len(e.File.Records) > 0 }

func (im *importer) start(ctx context.Context, e archive.Entry) (t batch.Task[sorted]) {
	var adoptions []*adoption
	outcome := func(i Imported) { adoptions = append(adoptions, &adoption{Imported: i}) }
	path := e.File.Path
	switch kind := e.File.Kind; {
	case e.Err != nil:
		outcome(Imported{Path: path, Err: e.Err})
	case kind == archive.KindRecord && len(e.Data)+len(e.Members) == 0:
		outcome(Imported{Path: path, Err: ErrNoData})
	case kind == archive.KindUnprotected || kind == archive.KindContainer && !isCandidate(e):
		outcome(Imported{Path: path, NoRecord: true})
	}
	if isCandidate(e) {
		adopted, err := im.adopt(ctx, e.File)
		adoptions = append(adoptions, adopted...)
		t.Err = err
		if err != nil {
			outcome(Imported{Path: e.File.Path, Err: err})
		}
	}
	t.Result = sorted{e.File, adoptions}
	return t
}

// commit enters the copies in the order of the walk, so that the store has that order too.
func (im *importer) commit(tasks []batch.Task[sorted]) error {
	var added []*store.Entry
	for _, t := range tasks {
		for _, a := range t.Result.adoptions {
			if a.copied == nil {
				continue
			}
			entry, err := im.store.Enqueue(a.copied)
			if err != nil {
				return err
			}
			a.setReference(entry, entry.Reference != a.copied.Reference)
			if !a.Unchanged {
				added = append(added, entry)
			}
		}
	}
	return im.store.Commit(added)
}
