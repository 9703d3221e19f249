package ltap

import (
	"context"
	"crypto/sha256"
	"errors"
	"io"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Archive hands over data, and returns its reference once the archive has taken
// responsibility. It is safe to repeat: to a Server, the same data with the
// same metadata is the same object.
func (c *Client) Archive(ctx context.Context, data []byte, metadata MetaData) (Reference, error) {
	digest := sha256.Sum256(data)
	return c.archive(ctx, Element{Opaque(data), metadata, sha256Digest(digest[:])})
}

// ArchiveStream is Archive for the rest of r, which is never held in memory and
// may have up to 1 GiB. It is read once for its digest and again to be sent, so
// a reader that is not like a regular file is first copied to c.TempDir.
func (c *Client) ArchiveStream(ctx context.Context, r io.Reader, metadata MetaData) (Reference, error) {
	// On the wire it follows the data, so the archive could refuse it only after that.
	if err := checkMetaDataSize(metadata.encode(new(encoder))); err != nil {
		return "", err
	}
	copied := spoolIn(c.TempDir)
	defer copied.clear()
	data, digest, err := rereadable(ctx, r, copied)
	if err != nil {
		return "", err
	}
	return c.archive(ctx, Element{rawData{ber.OctetString, data}, metadata, sha256Digest(digest)})
}

func (c *Client) archive(ctx context.Context, element Element) (Reference, error) {
	response, err := c.final(ctx, c.NewRequest(ServiceArchive, element), nil)
	if err != nil {
		return "", err
	}
	if len(response.Data) > 0 {
		if reference, ok := response.Data[0].Content.(Reference); ok {
			return reference, response.Data[0].Imprint.checkEcho(element)
		}
	}
	return "", errors.New("the archive's final answer holds no reference")
}

// checkEcho compares the digest in an answer, if there is one, with what was sent.
func (d *Digest) checkEcho(sent Element) error {
	if d != nil && d.Algorithm == sent.Imprint.Algorithm && string(d.Value) == string(sent.Imprint.Value) {
		return nil
	}
	return d.check(sent.raw().object())
}

var errLargeObject = limits.Exceeded("bytes in an object", limits.LTAPObjectBytes)

// rereadable returns the rest of r in a form that can be read again, with its
// SHA-256 digest.
func rereadable(ctx context.Context, r io.Reader, copied *spool) (data *io.SectionReader, digest []byte, err error) {
	hash := sha256.New()
	count := int64(0)
	read := func(w io.Writer) (err error) {
		count, err = io.Copy(io.MultiWriter(whileAlive{ctx}, hash, w), io.LimitReader(r, limits.LTAPObjectBytes+1))
		if count > limits.LTAPObjectBytes {
			return errLargeObject
		}
		return err
	}
	switch data, err = restOfFile(r); {
	case err != nil:
	case data == nil:
		data, err = copied.keep(read)
	case data.Size() > limits.LTAPObjectBytes:
		err = errLargeObject
	default:
		// What was hashed counts, should the file have grown or shrunk.
		file, start, _ := data.Outer()
		err = read(io.Discard)
		data = io.NewSectionReader(file, start, count)
	}
	return data, hash.Sum(nil), err
}

// restOfFile returns nil unless r can be read at any place and knows its size.
// It leaves the position as it is.
func restOfFile(r io.Reader) (*io.SectionReader, error) {
	file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil, nil
	}
	start, startErr := file.Seek(0, io.SeekCurrent)
	end, endErr := file.Seek(0, io.SeekEnd)
	if startErr != nil || endErr != nil { // a pipe, say
		return nil, nil //nolint:nilerr // it is copied instead
	}
	if _, err := file.Seek(start, io.SeekStart); err != nil || end <= start { // devices claim to be empty
		return nil, err
	}
	return io.NewSectionReader(file, start, end-start), nil
}

// whileAlive is a writer that fails once its context has ended.
type whileAlive struct{ ctx context.Context }

func (w whileAlive) Write(p []byte) (int, error) { return len(p), w.ctx.Err() }
