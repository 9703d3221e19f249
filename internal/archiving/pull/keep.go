package pull

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/archiving/unpack"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// failedDir has a folder for each ID whose answers gave no good package. They may
// be the only copy of some evidence, so they lie where every walk meets them.
const failedDir = "failed"

func (t *transfer) keptIn(top string) string {
	return filepath.Join(top, failedDir, layout.NameOfID(t.ID))
}

// keepLeftOut keeps the answers of a good package if they carry more than it and its records.
func (t *transfer) keepLeftOut(ctx context.Context, leftOut []string, answers ...*answer) error {
	if leftOut == nil {
		return nil
	}
	dir := filepath.Join(t.Dir, layout.Own, "answers", layout.NameOfID(t.ID))
	t.Findings = append(t.Findings, remark.New(rule.ContentUncovered, "",
		fmt.Sprintf("the archive sent more than the package and its records: %d in all, such as %s; its answers are kept in %s", len(leftOut), leftOut[0], dir)))
	return t.keep(ctx, dir, answers...)
}

// keep stores the answers as they came, unless they carry nothing. None replaces
// an earlier one, since an archive may have lost what it sent then.
func (t *transfer) keep(ctx context.Context, dir string, answers ...*answer) error {
	for _, a := range answers {
		if !a.carries() {
			continue
		}
		sum, err := sumOfContent(a.bytes)
		if err != nil {
			return err
		}
		path := filepath.Join(dir, fmt.Sprintf("%s-%x.soap", a.operation, sum[:8]))
		if !files.Disk.IsRegular(path) {
			if err := t.keepAt(ctx, path, a); err != nil {
				return err
			}
		}
		t.Kept = append(t.Kept, path)
	}
	return nil
}

func (t *transfer) keepAt(ctx context.Context, path string, a *answer) error {
	if files.Disk.IsDir(filepath.Dir(path)) {
		if err := atomicfile.Sweep(filepath.Dir(path), t.tag()); err != nil {
			return err
		}
	}
	_, err := t.guard.WriteAll(ctx, t.Dir, []guard.Write{{Path: path, Content: guard.ContentOf(unpack.Piece{Content: a.bytes})}}, nil)
	return err
}

// sumOfContent is equal for answers that differ only in their framing, as in a MIME boundary.
func sumOfContent(file *io.SectionReader) ([]byte, error) {
	contents := []*io.SectionReader{file}
	message, err := tresor.Read(file)
	if err == nil {
		defer message.Close() //nolint:errcheck // only read
	}
	if err == nil && message.PassedOver == nil { // the items are all of its content
		contents = nil
		for _, item := range message.Items {
			contents = append(contents, item.Bytes)
		}
	}
	sum := sha256.New()
	_, err = unpack.Piece{Content: files.Join(contents...)}.WriteTo(sum)
	return sum.Sum(nil), err
}

// retireAnswers moves those of earlier failures among erskit's own files, so that
// the directory verifies once every package does.
func (t *transfer) retireAnswers() error {
	from := t.keptIn(t.Dir)
	entries, err := os.ReadDir(from)
	if err != nil {
		return nil //nolint:nilerr // most have none
	}
	to := t.keptIn(filepath.Join(t.Dir, layout.Own))
	err = os.MkdirAll(to, 0o777)
	for _, entry := range entries {
		if err == nil && keptName.MatchString(entry.Name()) {
			err = os.Rename(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name()))
		}
	}
	if err != nil {
		return &atomicfile.WriteError{Path: to, Err: errors.Unwrap(err)}
	}
	_ = os.Remove(from) // only an empty one goes
	return nil
}

var keptName = regexp.MustCompile(`^Archive\w+-[0-9a-f]{16}\.soap$`)
