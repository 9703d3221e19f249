package holder

import (
	"context"
	"errors"
	"fmt"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/verify"
)

// SyntaxTimeStamp is the syntax that reports give for a bare time-stamp.
const SyntaxTimeStamp = "rfc3161"

// timeStampFile is an RFC 3161 token or response. It is judged as the record
// that holds it and nothing else.
type timeStampFile struct{ *recordFile }

// openTimeStamp takes notRecord as the error for those who would rewrite the file.
func (s Source) openTimeStamp(file []byte, notRecord error) (*Holder, error) {
	record, err := recordOfToken(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	if s, err = s.withData(); err != nil {
		return nil, err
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
