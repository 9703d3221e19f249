package verify

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/token"
)

// VerifyContainer judges every record in c. The verdict is the weakest of
// theirs, ExistedAt the earliest, and Data what that earliest record protects.
// Embedded has a report for each of the container's Records, in their order.
// Signatures are not judged. Without a record the error wraps container.ErrNoRecord.
func (v *Verifier) VerifyContainer(ctx context.Context, c container.Container) (*Report, error) {
	contents := c.Contents()
	if err := cmp.Or(contents.Err(), ctx.Err()); err != nil {
		return nil, err
	}
	defer contents.Watch(ctx)()
	return v.withCovers(func(at horizon) (*Report, error) { return v.judgeContents(ctx, contents, at) })
}

func (v *Verifier) judgeContents(ctx context.Context, contents *container.Contents, whole horizon) (*Report, error) {
	// All jobs are made before any runs, so that an object that several records cover is read once.
	jobs := make([]*job, len(contents.Records))
	for i, place := range contents.Records {
		var err error
		if jobs[i], err = v.placeJob(ctx, place); err != nil {
			return nil, fmt.Errorf("embedded %s: %w", place.Name, err)
		}
		jobs[i].shareBudget(jobs[0])
	}
	report := (&job{Verifier: v}).newReport(string(contents.Format))
	report.TimeStamps = []TimeStamp{}
	report.Uncovered = contents.Uncovered
	if contents.Signed {
		report.note(rule.SignatureNotJudged, "only the evidence records were judged, and not the signature or the encryption itself")
	}
	for _, f := range contents.Findings {
		report.note(f.Rule, f.Message)
	}
	explained := false // explaining reads the objects many times over, so it is done once
	for i, place := range contents.Records {
		at, last := takeover(place, jobs, whole)
		jobs[i].work = jobs[max(i-1, 0)].work // the limits are for all records together
		inner, err := jobs[i].judgePlace(place, jobs, at)
		if err != nil {
			return nil, fmt.Errorf("embedded %s: %w", place.Name, err)
		}
		if holdsLoneStamp(contents, place) {
			inner.Syntax = token.Syntax
		}
		if !explained && inner.hasMismatch() {
			explained = true
			if err := inner.explain(ctx, place); err != nil {
				return nil, fmt.Errorf("embedded %s: %w", place.Name, err)
			}
		}
		report.embed(inner, place, last)
	}
	if contents.ReadRest != nil {
		if err := contents.ReadRest(ctx); err != nil {
			return nil, err
		}
	}
	report.Data = append(report.Data, contents.Copies...)
	report.conclude(v.best())
	return report, nil
}

// CheckContainer is VerifyContainer for a caller that will act on the container:
// if the report has an Obstacle, the error is a *RefusedError.
func (v *Verifier) CheckContainer(ctx context.Context, c container.Container) (*Report, error) {
	report, err := v.VerifyContainer(ctx, c)
	if err == nil && report.Obstacle() != nil {
		err = &RefusedError{report}
	}
	return report, err
}

// placeJob returns a job without a nest for a place that holds no readable record.
func (v *Verifier) placeJob(ctx context.Context, place container.Record) (*job, error) {
	var subjects []subject
	for _, object := range place.Objects {
		s := subject{object: object.Data}
		for _, other := range object.Variants {
			s.variants = append(s.variants, variant{other.Dialect, other.Data})
		}
		subjects = append(subjects, s)
	}
	for _, object := range slices.Concat(place.Objects, place.Listed) {
		for _, declared := range object.Declared {
			object.Data.Expect(ers.Form{Hash: declared.Hash})
		}
	}
	if place.Record == nil {
		return &job{Verifier: v, subjects: subjects}, nil
	}
	j, err := v.newJob(ctx, place.Record, subjects)
	if err != nil {
		return nil, err
	}
	j.manifestHashes = manifestHashes(place)
	for _, object := range place.Objects {
		for _, member := range object.Members {
			j.nest.expect([]subject{{object: member}})
		}
	}
	return j, nil
}

// manifestHashes names the known algorithms by which a manifest lists files for the record.
func manifestHashes(place container.Record) (names []string) {
	for _, object := range place.Listed {
		for _, declared := range object.Declared {
			if declared.Hash.Known() && !slices.Contains(names, string(declared.Hash)) {
				names = append(names, string(declared.Hash))
			}
		}
	}
	return names
}

// oldest returns the record with which the job's history begins.
func (j *job) oldest() *ers.Record {
	n := j.nest
	for n.source != nil {
		n = n.source
	}
	return n.record
}

// firstOver returns the time-stamp from which the job's record covers another in its
// container. A seal covers its source only from its own time.
func (j *job) firstOver(covered *ers.Record) ers.Stamp {
	for n := j.nest; n.source != nil && covered != nil; n = n.source {
		if bytes.Equal(n.source.record.Bytes(), covered.Bytes()) {
			return n.record.Initial()
		}
	}
	return j.oldest().Initial()
}

func (r *Report) note(broken rule.Rule, message string) {
	r.Findings = append(r.Findings, newFinding(broken, ers.ASN1, "", message))
}

// embed takes in the report on one record.
func (r *Report) embed(inner *Report, place container.Record, last bool) {
	r.Embedded = append(r.Embedded, inner)
	r.adopt(inner, inner.Record)
	if !inner.At.IsZero() && (last || r.At.IsZero()) {
		r.At = inner.At
	}
	earliest := inner.ExistedAt != nil && (r.ExistedAt == nil || inner.ExistedAt.Before(*r.ExistedAt))
	if !place.Partial && (earliest || len(r.Data) == 0) {
		r.ExistedAt = inner.ExistedAt
		r.Data = slices.Clone(inner.Data)
	}
}

// DescribeContainer lists the records in c, and judges nothing. Without a
// record the error wraps container.ErrNoRecord.
func DescribeContainer(c container.Container) (*Description, error) {
	contents := c.Contents()
	if err := contents.Err(); err != nil {
		return nil, err
	}
	d := &Description{Syntax: string(contents.Format), Container: contents.Kind, Detached: contents.Detached, Uncovered: contents.Uncovered}
	for _, place := range contents.Records {
		inner := &Description{}
		if place.Record != nil {
			var err error
			if inner, err = Describe(place.Record); err != nil {
				return nil, err
			}
		}
		if holdsLoneStamp(contents, place) {
			inner.Syntax = token.Syntax
			inner.Version = ""
		}
		inner.Record = place.Name
		inner.Frozen = place.Frozen
		inner.Missing = place.Missing
		inner.Signer = place.Signer
		inner.Layer = place.Layer
		inner.Detached = len(place.Files)+len(place.Missing) > 0
		for _, object := range slices.Concat(place.Objects, place.Listed) {
			inner.Objects = append(inner.Objects, object.Data.Name)
		}
		for _, f := range place.Findings {
			inner.Problems = append(inner.Problems, f.Message)
		}
		d.Embedded = append(d.Embedded, inner)
	}
	for _, f := range contents.Findings {
		d.Problems = append(d.Problems, f.Message)
	}
	return d, nil
}

// holdsLoneStamp reports whether the file has only a time-stamp at the place, which is read as a record.
func holdsLoneStamp(contents *container.Contents, place container.Record) bool {
	return contents.OnlyStamps && isLoneStamp(place.Record)
}

// isLoneStamp reports whether the record has one time-stamp, with no hash tree.
func isLoneStamp(record *ers.Record) bool {
	return record != nil && len(record.Chains) == 1 && len(record.Chains[0].Stamps) == 1 && len(record.Initial().Tree) == 0
}
