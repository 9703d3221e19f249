package container

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/signed"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
)

// Options says where a container's outside files are. With the zero value they
// are looked for beside it. They are never looked for above, or on the network.
type Options struct {
	// Data supplies outside files, matched by base name, or the detached content of CMS.
	Data []*ers.Object
	// Dir is where other outside files are looked for, if not beside the container.
	Dir string
	// Name is the path by which the file goes, if it is read from another. The
	// extension may decide the kind of ASiC.
	Name string
	// FindContent takes FILE as the detached content of FILE.p7s, if no Data is given.
	FindContent bool
	// Record is the file of a record that travels apart from its XAIP.
	Record []byte
	// FS holds the container and its outside files. If it is nil, the disk does.
	FS fs.FS
}

// File is an open container. Close it when it and its edits are done with.
type File struct {
	Container
	close func() error
}

// Close releases the file. It may be called again.
func (f *File) Close() error {
	release := f.close
	f.close = nil
	if release == nil {
		return nil
	}
	return release()
}

// Open reads the container at path, whose content decides its format. It hashes
// nothing yet. A container may hold no record: see Contents.Err. Errors name the file.
func Open(path string, options Options) (*File, error) {
	f, err := openRegular(files.From(options.FS), path)
	if err != nil {
		return nil, err
	}
	options = options.completed(path)
	format, head, err := family(options.Name, f.SectionReader)
	if err != nil {
		_ = f.Close() // it was only read
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file, err := openAs(format, head, path, f, options)
	if err != nil {
		_ = f.Close()
	}
	return file, err
}

// completed fills in what the options leave to the path.
func (o Options) completed(path string) Options {
	o.Name = cmp.Or(o.Name, path)
	o.Dir = cmp.Or(o.Dir, filepath.Dir(o.Name))
	return o
}

func (o Options) outside() *outside {
	return &outside{system: files.From(o.FS), given: o.Data, dir: o.Dir}
}

// openAs reads a file whose family is known. Unless it fails, it takes over f.
func openAs(format Format, head []byte, path string, f *files.Section, options Options) (*File, error) {
	if err := confirm(format, head, f.SectionReader, options); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if format == CMS {
		file, err := openCMS(path, options)
		if err == nil {
			_ = f.Close() // the message has opened the file for itself
		}
		return file, err
	}
	file, err := openSection(format, head, f, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// openSection is openAs for the formats whose errors do not name the file.
func openSection(format Format, head []byte, f *files.Section, options Options) (*File, error) {
	switch format {
	case TSD:
		return openTSD(head, f, options)
	case SOAP:
		return openAnswer(f, options)
	}
	c, err := read(format, f.SectionReader, options)
	if err != nil {
		return nil, err
	}
	return &File{c, f.Close}, nil
}

func openRegular(system files.System, path string) (*files.Section, error) {
	f, err := system.Section(path)
	if errors.Is(err, files.ErrNotRegular) {
		return nil, fmt.Errorf("%s: %w, or not a regular file", path, ErrNotContainer)
	}
	return f, err
}

func openCMS(path string, options Options) (*File, error) {
	c, err := cms.OpenFS(options.FS, path)
	if err != nil {
		return nil, err
	}
	content := options.Data
	if len(content) == 0 && options.FindContent && signed.CoversContent(c) {
		name := filepath.Base(options.Name)
		if found := fileBelow(files.From(options.FS), options.Dir, strings.TrimSuffix(name, filepath.Ext(name))); found != nil && filepath.Ext(name) != "" {
			content = []*ers.Object{found}
		}
	}
	return &File{signed.New(c, content), c.Close}, nil
}

func read(format Format, whole *io.SectionReader, options Options) (Container, error) {
	others := options.outside()
	c, err := readers[format](model.Source{Name: options.Name, Bytes: whole, Find: others.find, Detached: options.Record})
	if err != nil {
		return nil, err
	}
	return c, noteUnrelated(c.Contents(), others.unasked())
}

// noteUnrelated keeps a good verdict from seeming to be about data that no record covers.
func noteUnrelated(contents *Contents, data []*ers.Object) error {
	if len(data) == 0 {
		return nil
	}
	var own []*ers.Object
	for _, r := range contents.Records {
		for _, object := range slices.Concat(r.Objects, r.Listed) {
			own = append(append(own, object.Data), object.Members...)
		}
	}
	_, others, err := model.Copies(data, own...) // a copy has the date of its original, which the report gives
	for _, object := range others {
		contents.Findings = append(contents.Findings, model.Found(rule.DataUnrelated,
			"the container refers to no file of the name of %s, and protects nothing equal to it; rename it or leave it out", object.Name))
	}
	return err
}
