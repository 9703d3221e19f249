package container

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/erskit/erskit/container/internal/asic"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/xades"
	"github.com/erskit/erskit/container/internal/xaip"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/cmstype"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

var readers = map[Format]func(model.Source) (model.Container, error){
	ASiC:  asic.Open,
	XAIP:  xaip.Open,
	XAdES: xades.Open,
}

// headBytes is how much of a file tells its family.
const headBytes = 8 << 10

// Sniff returns the format of the file at path if it holds a record, or starts
// like a container and cannot be read, which Open then explains. For any other
// file it returns nothing. Most files take one short reading. Of CMS, ZIP and
// XAIP files the structure is read, and other XML is searched, but nothing is hashed.
func Sniff(path string) (Format, error) { return SniffFS(nil, path) }

// SniffFS is Sniff for a file of fsys. With a nil fsys it is one of the disk.
func SniffFS(fsys fs.FS, path string) (Format, error) {
	format, file, err := OpenIfEvidence(path, Options{FS: fsys})
	if file != nil {
		_ = file.Close() // it was only read
	}
	return format, err
}

// OpenIfEvidence is Sniff that leaves open what it had to read. The File is nil
// if there is no format, and for a container that cannot be read.
func OpenIfEvidence(path string, options Options) (Format, *File, error) {
	f, err := openRegular(files.From(options.FS), path)
	if errors.Is(err, ErrNotContainer) {
		return "", nil, nil
	}
	if err != nil {
		return "", nil, err
	}
	format, file, err := sniff(path, f, options.completed(path))
	if file == nil {
		_ = f.Close() // it was only read
		return format, nil, err
	}
	if len(file.Contents().Records) == 0 {
		_ = file.Close()
		return "", nil, nil
	}
	return format, file, nil
}

// sniff opens f if it may hold a record.
func sniff(path string, f *files.Section, options Options) (Format, *File, error) {
	whole := f.SectionReader
	format, head, err := family(options.Name, whole)
	holds := format != ""
	switch {
	case err != nil || !holds:
	case format == XAdES:
		holds, err = contains(whole, head, "SealingEvidenceRecords")
	case format == CMS:
		kind := cmstype.Of(armor.Head(head))
		holds = kind == cmstype.SignedData || kind == cmstype.EnvelopedData
	}
	if err != nil || !holds {
		return "", nil, err
	}
	file, err := openAs(format, head, path, f, options)
	switch {
	case err == nil:
		return format, file, nil
	case errors.Is(err, ErrNotContainer), errors.Is(err, ErrNoRecord):
		return "", nil, nil
	case (format == XAIP || format == SOAP) && !errors.Is(err, damage.ErrMalformed): // only damage can hide a record
		if holds, err = contains(whole, head, "EvidenceRecord"); !holds {
			return "", nil, err
		}
	}
	return format, nil, nil
}

var errNoPackage = fmt.Errorf("only a XAIP has detached records, and as such %w", ErrNotContainer)

// confirm returns an error unless a file of the family can be meant as a container.
func confirm(format Format, head []byte, whole *io.SectionReader, options Options) error {
	switch {
	case options.Record != nil && format != XAIP && format != SOAP:
		return errNoPackage
	case format == "":
		return ErrNotContainer
	case format != XAdES:
		return nil
	}
	signed, err := holdsSignature(head, whole)
	if err == nil && !signed {
		return ErrNotContainer
	}
	return err
}

// holdsSignature takes a document that breaks off for signed if it has the words of a signature.
func holdsSignature(head []byte, whole *io.SectionReader) (bool, error) {
	declares, err := contains(whole, head, xmldsig.Namespace)
	if err != nil || !declares {
		return false, err
	}
	for r := xmlread.NewReader(io.NewSectionReader(whole, 0, whole.Size()), true); ; {
		token, err := r.Next()
		switch {
		case err == io.EOF:
			return false, nil
		case err != nil:
			return contains(whole, head, "SignedInfo")
		case token.Kind == xmlread.StartElement && token.Name.Local == "Signature" && r.Namespace(token.Name.Prefix) == xmldsig.Namespace:
			return true, nil
		}
	}
}

// family goes by the start of a file. Any XML document may hold a signature.
func family(name string, whole *io.SectionReader) (_ Format, head []byte, err error) {
	head = make([]byte, min(whole.Size(), headBytes))
	if n, err := whole.ReadAt(head, 0); n < len(head) {
		return "", nil, err
	}
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		if asic.Is(model.Source{Name: name, Bytes: whole}) {
			return ASiC, head, nil
		}
	case xmlread.LooksLikeXML(head):
		return xmlFamily(whole, head), head, nil
	case soap.IsFramed(head) && tresor.Is(whole):
		return SOAP, head, nil
	default:
		return binaryFamily(name, whole, head), head, nil
	}
	return "", head, nil
}

func binaryFamily(name string, whole *io.SectionReader, head []byte) Format {
	kind := cmstype.Of(armor.Head(head))
	switch {
	case kind == cmstype.TimeStampedData:
		return TSD
	case kind != "":
		return CMS
	case asic.IsDamaged(model.Source{Name: name, Bytes: whole}):
		return ASiC
	}
	return ""
}

// xaipStart matches the start of a XAIP without parsing it. The first tag must be its root's.
var xaipStart = regexp.MustCompile(`(?s)^[^<]*(?:<(?:!--.*?-->|[?!][^<]*)[^<]*)*<(?:[\w.-]+:)?D?XAIP[\s<]`)

func xmlFamily(whole *io.SectionReader, head []byte) Format {
	for r := xmlread.NewReader(io.NewSectionReader(whole, 0, whole.Size()), true); ; {
		token, err := r.Next()
		switch {
		case err != nil && xaipStart.Match(bytes.ReplaceAll(head, []byte{0}, nil)): // UTF-16 too
			return XAIP
		case err != nil && tresor.Is(whole): // it allows for a blank line before the declaration
			return SOAP
		case err != nil:
			return ""
		case token.Kind != xmlread.StartElement:
		case strings.HasSuffix(strings.ToLower(token.Name.Local), "evidencerecord"):
			return ""
		case xaip.IsRoot(namespaceOf(token), token.Name.Local):
			return XAIP
		case tresor.MayBeRoot(namespaceOf(token), token.Name.Local) && tresor.Is(whole):
			return SOAP
		default:
			return XAdES
		}
	}
}

func namespaceOf(root *xmlread.Token) string {
	for _, a := range root.Attrs {
		if prefix, ok := a.Declares(); ok && prefix == root.Name.Prefix {
			return a.Value
		}
	}
	return ""
}

// contains searches an XML document for ASCII text.
func contains(whole *io.SectionReader, head []byte, text string) (bool, error) {
	if bytes.IndexByte(head, 0) >= 0 && !soap.IsFramed(head) { // UTF-16, in either order
		text = strings.Join(strings.Split(text, ""), "\x00")
	}
	chunk := make([]byte, min(whole.Size()+1, 256<<10))
	for offset := int64(0); ; offset += int64(len(chunk) - len(text)) {
		n, err := whole.ReadAt(chunk, offset)
		switch {
		case bytes.Contains(chunk[:n], []byte(text)):
			return true, nil
		case err == io.EOF:
			return false, nil
		case err != nil:
			return false, err
		}
	}
}
