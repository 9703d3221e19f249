package ltap

import (
	"context"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// damage says what is provably lost or changed in the files of an object.
type damage string

func (d damage) Error() string { return string(d) }

func recordPath(data string, syntax ers.Syntax) string {
	return data + layout.Suffix(syntax == ers.XML)
}

// readRecord returns the record beside the data, or nil if there is none.
func readRecord(data string, syntax ers.Syntax) (*ers.Record, error) {
	content, err := limits.ReadFile(recordPath(data, syntax), limits.RecordBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	record, err := anyers.Parse(content)
	if err != nil {
		return nil, damage("the " + string(syntax) + " record cannot be read: " + err.Error())
	}
	return record, nil
}

const (
	errDataLost    damage = "the data is missing from the store"
	errDataChanged damage = "the data is not what was archived"
)

// checkUnchanged also sees changes to XML that its canonical form hides.
func checkUnchanged(object *store.Object, data *ers.Object) error {
	digest, err := data.Digest(plainSHA256)
	if err == nil && hex.EncodeToString(digest) != object.SHA256 {
		return errDataChanged
	}
	return err
}

// conclude turns damage into a verdict, and passes any other error on.
func (d Description) conclude(err error) (Description, error) {
	if errors.Is(err, fs.ErrNotExist) {
		err = errDataLost
	}
	if found, ok := errors.AsType[damage](err); ok {
		return Description{Verdict: verify.Invalid, Findings: d.Findings, Problem: string(found)}, nil
	}
	return d, err
}

// judge verifies the data at path with all its records.
func judge(ctx context.Context, v *verify.Verifier, object *store.Object, path string) (d Description, err error) {
	data := ers.Open(dataName, func() (io.ReadCloser, error) { return os.Open(path) })
	data.Expect(plainSHA256)
	for _, syntax := range syntaxes {
		record, err := readRecord(path, syntax)
		if err != nil {
			return d.conclude(err)
		}
		if record == nil && slices.Contains(object.Records, syntax) {
			return d.conclude(damage("the store has lost the " + string(syntax) + " record"))
		}
		if record == nil {
			continue
		}
		report, err := v.Verify(ctx, record, data)
		if err != nil {
			return d.conclude(err)
		}
		d.include(report)
	}
	return d.conclude(checkUnchanged(object, data))
}

// repeated returns the earlier object that a new one repeats, if that is still
// sound. A damaged one is not promised again: the new one notes it instead.
func repeated(ctx context.Context, s *store.Store, object *store.Object) (*store.Found, error) {
	found, _, err := s.ByAlias(object.Owner, object.Aliases[0])
	if found == nil || found.Waiting {
		return found, err
	}
	if earlier, err := store.Describe(s.Data(found.Entry)); err == nil {
		if d, err := judge(ctx, verify.Integrity(), earlier, s.Data(found.Entry)); err != nil || d.Verdict.Good() {
			return found, err
		}
	}
	object.Repeats = found.Reference
	return nil, nil
}

// describe returns the element that stands for an object in a response.
func describe(object *store.Object, d Description) (Element, error) {
	metadata, err := parseMetaData(object.MetaData)
	digest, hexErr := hex.DecodeString(object.SHA256)
	d.Size = object.Size
	d.Received = object.Received
	return Element{Reference(object.Reference), append(metadata, d.item()), sha256Digest(digest)}, errors.Join(err, hexErr)
}

// attest grants only what has no verdict or a good one, so that a client that
// reads nothing but the status is not misled.
func attest(object *store.Object, d Description) (answer, error) {
	element, err := describe(object, d)
	a := answer{data: []Element{element}}
	if d.Verdict != "" && !d.Verdict.Good() {
		a.status = Rejection
		a.reason = d.Problem
	}
	return a, err
}

func (x *exchange) status(object *store.Object, _ string) (answer, error) {
	if err := x.memory.take(int64(len(object.MetaData))); err != nil {
		return answer{}, err
	}
	return attest(object, Description{})
}

func (x *exchange) verify(object *store.Object, path string) (answer, error) {
	d, err := judge(x.ctx, x.options.Verifier, object, path)
	if err != nil {
		return answer{}, err
	}
	return attest(object, d)
}
