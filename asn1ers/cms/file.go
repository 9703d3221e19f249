package cms

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
)

// Open reads a container from a file in DER, BER, PEM or base64. Much text is
// decoded into a temporary file. Close it when it and its edits are done with.
func Open(path string) (*Container, error) { return OpenFS(nil, path) }

// OpenFS is Open for a file of fsys. With a nil fsys it is one of the disk.
func OpenFS(fsys fs.FS, path string) (*Container, error) {
	file, err := files.From(fsys).Section(path)
	if err != nil {
		return nil, err
	}
	c, err := openSection(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

// openSection takes over the closing of file.
func openSection(file *files.Section) (*Container, error) {
	var form *armor.Envelope
	decoded, err := files.Spooled(func(w io.Writer) (err error) {
		form, err = unarmor(file.SectionReader, w)
		return err
	})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	release := func() error { return errors.Join(decoded.Close(), file.Close()) }
	source := file
	if form != nil {
		source = decoded
	}
	c, err := open(source.SectionReader, form)
	if err != nil {
		return nil, errors.Join(err, release())
	}
	c.release = release
	return c, nil
}

// Close releases the file of a container that Open returned.
func (c *Container) Close() error {
	release := c.release
	c.release = nil
	if release == nil {
		return nil
	}
	return release()
}

// unarmor decodes source, if it is text, into w.
func unarmor(source *io.SectionReader, w io.Writer) (*armor.Envelope, error) {
	var first [1]byte
	switch _, err := source.ReadAt(first[:], 0); {
	case err == io.EOF:
		return nil, errors.New("it is empty")
	case err != nil || first[0] == byte(ber.Sequence):
		return nil, err
	}

	envelope, err := armor.Open(io.NewSectionReader(source, 0, source.Size()), w)
	if err != nil {
		return nil, err
	}
	// Another reader might take the other message, which no record here covers.
	for i, block := range envelope.Others {
		if label := strings.ToUpper(block.Label); cmstype.Of(block.Bytes) != "" || strings.Contains(label, "CMS") || strings.Contains(label, "PKCS7") {
			return nil, fmt.Errorf("PEM block %d is a second CMS message; keep each in a file of its own", i+2)
		}
	}
	if bytes.Contains(bytes.ToLower(envelope.Prose), []byte("content-type:")) {
		return nil, errors.New("the text around the PEM block is a MIME message; keep each in a file of its own")
	}
	return envelope, nil
}

// Surroundings names what the file holds outside the container. No record covers that.
func (c *Container) Surroundings() (names []string) {
	if c.armor == nil {
		return nil
	}
	for i, block := range c.armor.Others {
		names = append(names, fmt.Sprintf("PEM block %d (%.40s)", i+2, block.Label))
	}
	if len(c.armor.Prose) > 0 {
		names = append(names, "the text around the PEM block")
	}
	return names
}

// WriteTo writes the container, in the PEM or base64 form that it was read in, if any.
func (c *Container) WriteTo(w io.Writer) (int64, error) {
	counted := &counter{w: w}
	if c.armor != nil {
		err := c.armor.Seal(counted, c.root.write)
		return counted.n, err
	}
	err := c.root.writeBuffered(counted)
	return counted.n, err
}

type counter struct {
	w io.Writer
	n int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.n += int64(n)
	return n, err
}
