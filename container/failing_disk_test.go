package container_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/container/internal/answer"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/tsd"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/verify"
)

// failingOnce is a file of which one reading fails, after so many that succeed.
type failingOnce struct {
	io.ReaderAt
	after int
}

func (f *failingOnce) ReadAt(p []byte, offset int64) (int, error) {
	f.after--
	if f.after == -1 {
		return 0, &fs.PathError{Op: "read", Path: "file", Err: errors.New("the disk fails")}
	}
	return f.ReaderAt.ReadAt(p, offset)
}

// withEachReadingFailing opens a sound file again and again, and each time another reading
// fails. That may give an error, but no other verdict. It returns the errors.
func withEachReadingFailing(t *testing.T, sound []byte, open func(*io.SectionReader) (container.Container, error)) (errs []error) {
	for after := 0; ; after++ {
		disk := &failingOnce{bytes.NewReader(sound), after}
		c, err := open(io.NewSectionReader(disk, 0, int64(len(sound))))
		hasFailed := disk.after < 0
		if hasFailed && err != nil {
			errs = append(errs, err)
			continue
		}
		disk.after = -1
		if report := judge(t, Must(c, err)); report.Verdict != verify.Intact {
			t.Errorf("after %d readings: %s, %v", after, report.Verdict, report.Findings)
		}
		if !hasFailed {
			return errs
		}
	}
}

func TestTSDThatCannotBeReadIsNotCalledDamaged(t *testing.T) {
	errs := withEachReadingFailing(t, TimeStampedData("text", At(2010)), func(content *io.SectionReader) (container.Container, error) {
		return tsd.Open(model.Source{Bytes: content}, content)
	})
	if all := errors.Join(errs...); all == nil || errors.Is(all, damage.ErrMalformed) {
		t.Error(all)
	}
}

// noFamilies takes each object of an answer for plain data.
type noFamilies struct{ answer.Families }

func (noFamilies) Of(*io.SectionReader) model.Format { return "" }

func TestAnAnswerThatCannotBeReadGetsNoVerdict(t *testing.T) {
	message := retrievePO(binaryPO("", "text"), xmlPO(string(Create(ers.XML, At(2010), "text").Bytes())))
	withEachReadingFailing(t, []byte(message), func(content *io.SectionReader) (container.Container, error) {
		f, err := answer.Read(model.Source{Bytes: content}, noFamilies{})
		if err != nil {
			return nil, err
		}
		t.Cleanup(func() { _ = f.Close() })
		return f, f.Judge(nil)
	})
}
