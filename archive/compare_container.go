package archive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/wire/webpage"
	"github.com/erskit/erskit/verify"
)

func (c *comparison) compareContainer(ctx context.Context, m match, result *Compared) {
	if len(m.candidates) == 0 {
		result.fail(Missing, "the destination has no container of this name")
		return
	}
	result.Counterpart = c.counterparts.path(m.Path)
	e := entryOf(c.source, m.Entry)
	source, err := container.Open(e.Record, container.Options{Data: e.Data})
	if err != nil {
		result.fail(Differs, "the source cannot be used: "+err.Error())
		return
	}
	defer source.Close() //nolint:errcheck // only read
	counterpart, err := container.Open(result.Counterpart, container.Options{Data: e.Data})
	if err != nil {
		result.fail(Differs, "the counterpart cannot be read: "+err.Error())
		return
	}
	defer counterpart.Close() //nolint:errcheck // only read
	c.compareContents(ctx, source, counterpart, result)
	if result.Outcome == Same {
		if reason := changedBesideRecords(source.Contents(), counterpart.Contents(), e.Record, result.Counterpart); reason != "" {
			result.fail(Differs, reason)
		}
	}
	c.checkCopies(m.Data, e.Data, result)
}

// comparePackages is for the detached record of a XAIP. It reports whether the data is one.
func (c *comparison) comparePackages(ctx context.Context, e Entry, ours *ers.Record, theirs detached.Pair, result *Compared) bool {
	source, _ := detached.Pair{Record: ours, Path: e.Record, Data: e.Data}.Open() // then the verdict on its bytes stands
	if source == nil {
		return false
	}
	defer source.Close() //nolint:errcheck // only read
	counterpart, err := theirs.Open()
	if counterpart == nil {
		result.fail(Differs, fmt.Sprint("the counterpart is no record of the package: ", cmp.Or(err, errors.New("it covers the file"))))
		return true
	}
	defer counterpart.Close() //nolint:errcheck // only read
	c.compareContents(ctx, source, counterpart, result)
	return true
}

// compareMigratedPackage judges the counterpart of a detached record against the
// destination's XAIP at rel, which is no copy if the records within it were
// converted. It reports whether there is such a package.
func (c *comparison) compareMigratedPackage(ctx context.Context, e Entry, source *ers.Record, rel string, result *Compared) bool {
	counterpart, err := anyers.ReadFile(result.Counterpart)
	if err != nil || !c.counterparts.holds(rel) {
		return false
	}
	theirs := detached.Pair{Record: counterpart, Path: result.Counterpart, Data: []*ers.Object{ers.File(c.counterparts.path(rel))}, Dir: filepath.Dir(e.Data[0].Path())}
	return c.comparePackages(ctx, e, source, theirs, result)
}

// compareContents demands that the counterpart proves each object of the source
// from the same time, however its records are arranged.
func (c *comparison) compareContents(ctx context.Context, source, counterpart container.Container, result *Compared) {
	var reports [2]*verify.Report
	var proofs [2][]provenObject
	for i, each := range []container.Container{source, counterpart} {
		var err error
		if reports[i], err = c.verifier.VerifyContainer(ctx, each); err == nil {
			proofs[i], err = provenObjects(each, reports[i])
		}
		if err != nil {
			result.fail(Differs, fmt.Sprintf("the %s cannot be read: %v", [2]string{"source", "counterpart"}[i], err))
			return
		}
	}
	if !result.judged(reports[0], reports[1]) {
		return
	}
	ours := earliest(proofs[0])
	theirs := earliest(proofs[1])
	for _, object := range proofs[0] {
		switch since, proved := theirs[object.digest]; {
		case !proved:
			result.fail(Differs, "the counterpart does not prove an object of the source: "+object.name)
			return
		case !since.Equal(ours[object.digest]):
			result.fail(Differs, fmt.Sprintf("the source proves %s at %s, the counterpart at %s", object.name, webpage.Moment(ours[object.digest]), webpage.Moment(since)))
			return
		}
	}
	for _, name := range reports[0].Uncovered {
		if !slices.Contains(reports[1].Uncovered, name) {
			result.fail(Differs, "the counterpart lacks content that no record protects: "+name)
			return
		}
	}
}

type provenObject struct {
	name, digest string
	since        time.Time
}

func provenObjects(c container.Container, report *verify.Report) (objects []provenObject, err error) {
	for i, place := range c.Contents().Records {
		since := report.Embedded[i].ExistedAt
		if since == nil {
			continue
		}
		data, err := place.Data()
		if err != nil {
			return nil, err
		}
		for _, object := range data {
			digest, err := object.Digest(copyForm)
			if err != nil {
				return nil, err
			}
			objects = append(objects, provenObject{object.Name, string(digest), *since})
		}
		// Of a file that is not at hand only the name can be compared.
		for _, name := range place.Missing {
			objects = append(objects, provenObject{name, name, *since})
		}
	}
	return objects, nil
}

func earliest(objects []provenObject) map[string]time.Time {
	times := map[string]time.Time{}
	for _, object := range objects {
		if known, found := times[object.digest]; !found || object.since.Before(known) {
			times[object.digest] = object.since
		}
	}
	return times
}
