package container

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/container/internal/answer"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/internal/disk/files"
)

// answerOpener opens a saved SOAP answer, and the files within it and beside it.
type answerOpener struct {
	options Options
	opened  []io.Closer
}

// openAnswer takes over f, unless it fails.
func openAnswer(f *files.Section, options Options) (*File, error) {
	o := &answerOpener{options: options}
	c, err := o.open(f.SectionReader)
	if err != nil {
		_ = o.close() // they were only read
		return nil, err
	}
	o.opened = append(o.opened, f)
	return &File{c, o.close}, nil
}

func (o *answerOpener) close() (err error) {
	for _, file := range o.opened {
		err = errors.Join(err, file.Close())
	}
	return err
}

func (o *answerOpener) open(whole *io.SectionReader) (Container, error) {
	others := o.options.outside()
	file, err := answer.Read(model.Source{Name: o.options.Name, Bytes: whole, Find: others.find}, o)
	if o.options.Record != nil && errors.Is(err, ErrNoRecord) {
		return nil, errNoPackage
	}
	if err != nil {
		return nil, err
	}
	o.opened = append(o.opened, file)
	if o.options.Record != nil {
		return withDetached(file, o.options.Record, others)
	}
	if file.HasOnlyRecords() {
		isPackage, err := o.takePackage(file)
		if err != nil {
			return nil, err
		}
		if !isPackage {
			return file, file.Judge(o.options.Data)
		}
		others.given = slices.Clone(others.given[1:])
	}
	if err := file.Judge(nil); err != nil {
		return nil, err
	}
	return file, noteUnrelated(file.Contents(), others.unasked())
}

func withDetached(file *answer.File, record []byte, others *outside) (Container, error) {
	c, err := file.WithDetached(record)
	switch {
	case err != nil:
		return nil, err
	case c == nil:
		return nil, errNoPackage
	}
	return c, noteUnrelated(c.Contents(), others.unasked())
}

// takePackage offers the first of the data to an answer that holds only records.
func (o *answerOpener) takePackage(file *answer.File) (bool, error) {
	system := files.From(o.options.FS)
	if len(o.options.Data) == 0 || !system.IsRegular(o.options.Data[0].Path()) {
		return false, nil
	}
	path := o.options.Data[0].Path()
	given, err := system.Section(path)
	if err != nil {
		return false, err
	}
	o.opened = append(o.opened, given)
	return file.TakePackage(model.Source{Name: path, Bytes: given.SectionReader})
}

// Of implements answer.Families.
func (o *answerOpener) Of(content *io.SectionReader) Format {
	format, _, _ := family("", content) // a failure is met again when the content is read
	return format
}

// Open implements answer.Families.
func (o *answerOpener) Open(name string, content *io.SectionReader) (Container, error) {
	const path = "the object"
	options := Options{FS: files.From(o.options.FS).With(path, content), Dir: o.options.Dir}
	format, file, err := OpenIfEvidence(path, options)
	if file == nil && format != "" { // it is damaged, and Open tells how
		file, err = Open(path, options)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%.100s: %w", name, err)
	case file == nil:
		return nil, ErrNoRecord
	}
	o.opened = append(o.opened, file)
	return file.Container, nil
}
