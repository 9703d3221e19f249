package holder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// containerFile is any family of package container, with its embedded records.
type containerFile struct{ container.Container }

// OfContainer returns the holder of a container that the caller keeps open.
func OfContainer(c container.Container) *Holder {
	return &Holder{Embeds: true, content: containerFile{c}}
}

// Container returns the container of a holder that Embeds its records.
func (h *Holder) Container() container.Container {
	own, _ := h.content.(containerFile)
	return own.Container
}

func (s Source) containerOptions() container.Options {
	return container.Options{FS: s.Files, Name: s.Name, Data: s.Data, Dir: s.DataRoot, FindContent: s.FindContent || s.DataRoot != ""}
}

func (s Source) openContainer() (*Holder, error) {
	file, err := container.Open(s.Path, s.containerOptions())
	if err != nil {
		return nil, err
	}
	h := &Holder{Path: s.Path, Embeds: true, content: containerFile{file.Container}, source: s, close: file.Close}
	if err := file.Contents().Err(); err != nil && (!s.ForParcels || h.Parcels() == nil) {
		h.Close()
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	if file.Contents().OnlyStamps {
		h.Fixed = fmt.Errorf("%s: %w", s.Path, ErrOnlyStamps)
	}
	return h, nil
}

func (f containerFile) verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	return v.VerifyContainer(ctx, f.Container)
}

func (f containerFile) describe() (*verify.Description, error) {
	return verify.DescribeContainer(f.Container)
}

func (f containerFile) splice(edits []container.Edit) (content, error) {
	edited, err := f.Splice(edits...)
	return containerFile{edited}, err
}

// CheckName refuses a name under which the file would be read as something else,
// as an ASiC container without a media type may be.
func (h *Holder) CheckName(name string) error {
	extension := filepath.Ext(h.Path)
	if h.Contents().Format != container.ASiC || h.IsStream() || strings.EqualFold(extension, filepath.Ext(name)) {
		return nil
	}
	renamed, err := Source{Files: h.source.Files, Path: h.Path, Name: name}.openContainer()
	if err == nil {
		defer renamed.Close()
	}
	if kind := h.Contents().Kind; err != nil || renamed.Contents().Kind != kind {
		return fmt.Errorf("only its extension makes this container %s; end the name in %s", kind, extension)
	}
	return nil
}

// Packed returns a new ASiC-E container of a record and its data, which go by
// their base names. It is not verified.
func Packed(record *ers.Record, data []*ers.Object) (*Holder, error) {
	content, err := files.Spooled(func(w io.Writer) error { return container.Pack(w, record, data...) })
	if err != nil {
		return nil, err
	}
	const name = "the new container"
	h, err := Source{Files: files.Disk.With(name, content.SectionReader), Path: name}.openContainer()
	if err != nil {
		return nil, errors.Join(err, content.Close())
	}
	h.close = content.Close // the container has opened nothing else
	return h, nil
}

func (s Source) openCMS() (*Holder, error) {
	_, _, err := s.readRecord()
	other, isOther := errors.AsType[*anyers.NotRecordError](err)
	switch {
	case err == nil:
		return nil, fmt.Errorf("%s: not a CMS container: it is an evidence record; name the container first", s.Path)
	case !isOther:
		return nil, err
	case !other.CMS && !other.TimeStamp: // a token is a signature too
		return nil, fmt.Errorf("%s: not a CMS container: it looks like %s", s.Path, other.LooksLike)
	}
	message, err := cms.OpenFS(s.Files, s.Path)
	if err != nil {
		return nil, err
	}
	h := OfCMS(message, s.Data)
	h.Path = s.Path
	h.source = s
	h.close = message.Close
	return h, nil
}

// OfCMS is OfContainer for a message that is about to get a further record. The
// detached content is asked of the present records only if one claims to cover it.
func OfCMS(message *cms.Container, content []*ers.Object) *Holder {
	if !slices.ContainsFunc(message.Records(), func(e cms.Embedded) bool { return e.External }) {
		content = nil
	}
	h := OfContainer(container.FromCMS(message, content...))
	h.CMS = message
	return h
}
