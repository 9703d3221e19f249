package container

import (
	"errors"
	"io"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/tsd"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
)

// openTSD reads a TimeStampedData in BER, PEM or base64. Unless it fails, it takes over f.
func openTSD(head []byte, f *files.Section, options Options) (*File, error) {
	if ber.Tag(head[0]) == ber.Sequence {
		c, err := readTSD(f.SectionReader, f.SectionReader, options)
		if err != nil {
			return nil, err
		}
		return &File{c, f.Close}, nil
	}
	var text *armor.Envelope
	decoded, err := files.Spooled(func(w io.Writer) (err error) {
		text, err = armor.Open(io.NewSectionReader(f, 0, f.Size()), w)
		if err == nil && len(text.Others) > 0 {
			err = errors.New("it holds several PEM blocks, where a TimeStampedData is one; keep each in a file of its own")
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	c, err := readTSD(f.SectionReader, decoded.SectionReader, options)
	if err != nil {
		return nil, errors.Join(err, decoded.Close())
	}
	if len(text.Prose) > 0 {
		c.Contents().Uncovered = append(c.Contents().Uncovered, "the text around the PEM block")
	}
	return &File{c, func() error { return errors.Join(decoded.Close(), f.Close()) }}, nil
}

func readTSD(stored, decoded *io.SectionReader, options Options) (Container, error) {
	others := options.outside()
	c, err := tsd.Open(model.Source{Name: options.Name, Bytes: stored, Find: others.find}, decoded)
	if err != nil {
		return nil, err
	}
	unasked := others.unasked()
	if c.Content != nil {
		if c.Contents().Copies, unasked, err = model.Copies(unasked, c.Content); err != nil {
			return nil, err
		}
	}
	return c, noteUnrelated(c.Contents(), unasked)
}
