package holder

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/verify"
)

// SyntaxTimeStamp is the syntax that reports give for a bare time-stamp.
const SyntaxTimeStamp = token.Syntax

// timeStampFile is an RFC 3161 token or response. It is judged as the record
// that holds it and nothing else.
type timeStampFile struct{ *recordFile }

// openTimeStamp takes notRecord as the error for those who would rewrite the file.
func (s Source) openTimeStamp(file []byte, notRecord error) (*Holder, error) {
	record, err := recordOfToken(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	if len(s.Data) == 0 && s.Beside != nil {
		s.Data = s.Beside.StampedBy(s)
	}
	own := newRecordFile(record, s.Data)
	own.bytes = file
	return &Holder{Path: s.Path, Fixed: notRecord, Surplus: "it is a time-stamp", content: timeStampFile{own}, source: s}, nil
}

func recordOfToken(file []byte) (*ers.Record, error) {
	blocks, err := armor.Blocks(file)
	if err != nil {
		return nil, err
	}
	if len(blocks) != 1 {
		return nil, errors.New("it holds several PEM blocks, where a time-stamp is one")
	}
	return asn1ers.FromToken(blocks[0])
}

func (f timeStampFile) verify(ctx context.Context, v *verify.Verifier) (*verify.Report, error) {
	report, err := f.recordFile.verify(ctx, v)
	if err == nil {
		report.Syntax = SyntaxTimeStamp
	}
	return report, err
}

func (f timeStampFile) describe() (*verify.Description, error) {
	description, err := f.recordFile.describe()
	if err == nil {
		description.Syntax = SyntaxTimeStamp
		description.Version = ""
	}
	return description, err
}

// What a file can be in place of a bare time-stamp.
var (
	ErrNoTimeStamp = errors.New("it is no time-stamp")
	ErrNoToken     = errors.New("it is an authority's refusal, and holds no time-stamp")
)

// ReadTimeStamp returns the record that holds the bare time-stamp at path, and nothing
// else. Any error but those above is that of a time-stamp which is damaged or cannot be read.
func ReadTimeStamp(system files.System, path string) (*ers.Record, error) {
	file, err := limits.ReadFrom(system, path, limits.TSAReplyBytes)
	if limits.WasExceeded(err) {
		return nil, ErrNoTimeStamp
	}
	if err != nil {
		return nil, err
	}
	record, err := recordOfToken(file)
	switch {
	case err == nil:
		return record, nil
	case errors.As(err, new(*token.Refusal)):
		return nil, ErrNoToken
	case bytes.Contains(armor.Head(file), token.OIDTSTInfo.DER()):
		return nil, err
	}
	return nil, ErrNoTimeStamp
}

// ErrOnlyStamps reports a container whose time-stamps erskit does not extend.
var ErrOnlyStamps = fmt.Errorf("%w: erskit does not extend this file's own time-stamps, but a record that covers the file takes over from them", container.ErrFrozen)

// Adopted returns the holder of a record that ReadTimeStamp has made of the file at path.
func Adopted(system files.System, path string, record *ers.Record, data []*ers.Object) *Holder {
	return &Holder{content: newRecordFile(record, data), source: Source{Files: system, Data: data, Others: []string{path}}}
}

// ErrTokenOfManifest reports a container whose first time-stamp has no data file's digest.
var ErrTokenOfManifest = errors.New("its time-stamp is for a manifest, and so proves the files only within the container")

// FirstToken returns the first time-stamp of a container at path that holds only such.
// For any other file it returns nothing.
func FirstToken(path string) ([]byte, error) {
	h, err := Source{Path: path}.openContainer()
	if err != nil {
		return nil, nil //nolint:nilerr // it may be a bare time-stamp
	}
	defer h.Close()
	if !h.Contents().OnlyStamps {
		return nil, nil
	}
	first := h.Proofs()[0]
	switch {
	case first.Record == nil:
		return nil, fmt.Errorf("%s: %s cannot be read as a time-stamp; restore the file from a copy", path, first.Name)
	case len(first.Listed) > 0:
		return nil, fmt.Errorf("%s: %w", path, ErrTokenOfManifest)
	}
	return first.Record.Initial().Token, nil
}
