// Package anyers reads an evidence record of either syntax, in the forms in
// which people receive one. The content decides, never a file name.
package anyers

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

// Parse reads a record that is bare, in base64, in PEM-style armour, or in the
// <evidenceRecord> wrapper of BSI TR-ESOR. The Bytes of the result are those of
// the record alone. For a file of another kind the error is a *NotRecordError.
// The record keeps data, which must not be changed afterwards.
func Parse(data []byte) (*ers.Record, error) {
	if len(data) > limits.RecordBytes {
		return nil, limits.Exceeded("bytes in a record", limits.RecordBytes)
	}
	if !xmlread.LooksLikeXML(data) {
		blocks, err := armor.Blocks(data)
		switch {
		case err != nil:
			return nil, notRecord(data, err)
		case bytes.HasPrefix(data, []byte(pdfMagic)) && !LooksLikeRecord(blocks[0]): // it may quote a PEM block
			return nil, describePDF(bytes.NewReader(data))
		case len(blocks) > 1:
			return nil, notRecord(blocks[0], fmt.Errorf("it holds %d PEM blocks, where a record is one", len(blocks)))
		}
		data = blocks[0]
	}
	if xmlread.LooksLikeXML(data) {
		return parseXML(data)
	}
	record, err := asn1ers.Parse(data)
	if err != nil {
		return nil, notRecord(data, err)
	}
	return record, nil
}

func parseXML(data []byte) (*ers.Record, error) {
	root, namespace, err := rootOf(data)
	switch {
	case errors.Is(err, xmlread.ErrDoctype):
		return nil, &NotRecordError{LooksLike: "an XML or HTML document with a DOCTYPE, which a record never has"}
	case err != nil:
		return nil, err
	case root == "EvidenceRecord" && namespace == xmlers.Namespace:
		return xmlers.Parse(data)
	case root == "evidenceRecord" || root == asn1Wrapper || root == xmlWrapper:
		return unwrap(data)
	}
	return nil, &NotRecordError{LooksLike: fmt.Sprintf("an XML document with the root <%.60s> in the namespace %.100q", root, namespace)}
}

// Read is Parse for a stream. It reads no more than a record may hold.
func Read(r io.Reader) (*ers.Record, error) {
	data, err := io.ReadAll(io.LimitReader(r, limits.RecordBytes+1))
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// ReadFile is Parse for a file. Its errors name the file.
func ReadFile(path string) (*ers.Record, error) { return ReadFS(nil, path) }

// ReadFS is ReadFile for a file of fsys. With a nil fsys it is one of the disk.
func ReadFS(fsys fs.FS, path string) (*ers.Record, error) {
	system := files.From(fsys)
	data, err := limits.ReadFrom(system, path, limits.RecordBytes)
	if limits.WasExceeded(err) {
		if what := describeLarge(system, path); what != nil {
			return nil, fmt.Errorf("%s: %w", path, what)
		}
	}
	if err != nil {
		return nil, err
	}
	record, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return record, nil
}

// headBytes is how much of a file tells its kind.
const headBytes = 4 << 10

// describeLarge tells what a file that is too large to be a record looks like.
func describeLarge(system files.System, path string) *NotRecordError {
	head := system.Head(path, make([]byte, headBytes))
	whole, err := system.Read(path)
	if err != nil {
		return nil
	}
	defer whole.Close() //nolint:errcheck // only read
	return cmp.Or(describeDocument(head, whole), describeByMagic(head), describeASN1(armor.Head(head)))
}

// Codec returns the writer of the syntax.
func Codec(syntax ers.Syntax) (ers.Codec, error) {
	switch syntax {
	case ers.ASN1:
		return asn1ers.Codec{}, nil
	case ers.XML:
		return xmlers.Codec{}, nil
	}
	return nil, fmt.Errorf("unknown syntax %q: use asn1 or xml", string(syntax))
}

// ErrNoSource reports a record that carries no other.
var ErrNoSource = errors.New("the record carries no source record")

// Source reads the record that r was converted from. It does not verify it.
func Source(r *ers.Record) (*ers.Record, error) {
	data := r.Source()
	switch {
	case data == nil:
		return nil, ErrNoSource
	case xmlread.LooksLikeXML(data):
		return xmlers.Parse(data)
	}
	return asn1ers.Parse(data)
}
