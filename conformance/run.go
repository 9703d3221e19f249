package conformance

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/work/parallel"
)

// Options configures Run. The zero value runs every vector against erskit.
type Options struct {
	Filter
	// Adapter is the command of another implementation. It is split into words
	// at spaces outside quotes; no shell reads it.
	Adapter string
	// Producer runs the tasks of creating and renewing, in place of the vectors.
	// Their authority listens on loopback.
	Producer bool
	// Skip names features that the implementation lacks.
	Skip []string
	// Timeout limits each vector; 30 seconds if zero.
	Timeout time.Duration
	// ExpectedFailures is the path of a file that lists known failures, or empty.
	ExpectedFailures string
	// Progress, if not nil, is called after each vector.
	Progress func(done, total int)
}

const defaultTimeout = 30 * time.Second

// implementation is erskit, or an adapter.
type implementation interface {
	verify(ctx context.Context, v Vector) answer
	// produce answers accepted once it has written the records of o.
	produce(ctx context.Context, o order) answer
}

// Run tests an implementation, on all cores. A failed vector is no error: see Report.OK.
func Run(ctx context.Context, o Options) (*Report, error) {
	vectors, known, err := o.plan()
	if err != nil {
		return nil, err
	}
	r := runner{subject: self{}, producer: o.Producer, lacks: o.Skip, timeout: cmp.Or(o.Timeout, defaultTimeout)}
	if o.Adapter != "" {
		a, err := newAdapter(ctx, o.Adapter, vectors, r.timeout)
		if err != nil {
			return nil, err
		}
		defer a.close()
		r.subject, r.lacks = a, slices.Concat(o.Skip, a.lacks)
	}
	report := &Report{Subject: cmp.Or(visible(o.Adapter), "erskit")}
	work := func(v Vector) attempt { return r.try(ctx, v) }
	for done := range parallel.Map(ctx, slices.Values(vectors), len(vectors), work, nil) {
		if done.err != nil {
			return nil, done.err
		}
		if report.Results = append(report.Results, known.mark(done.result)); o.Progress != nil {
			o.Progress(len(report.Results), len(vectors))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report.sort()
	return report, nil
}

// plan finds all that is wrong with the options before anything runs. One Skip
// and one file of failures serve both vectors and tasks.
func (o Options) plan() (chosen []Vector, known knownFailures, err error) {
	candidates, err := loadVectors()
	if err != nil {
		return nil, nil, err
	}
	both := slices.Concat(candidates, taskVectors())
	if o.Producer {
		candidates = taskVectors()
	}
	if chosen, err = o.apply(candidates); err != nil {
		return nil, nil, err
	}
	if err := checkFeatures(both, o.Skip); err != nil {
		return nil, nil, err
	}
	known, err = readKnown(o.ExpectedFailures, both)
	return chosen, known, err
}

type runner struct {
	subject  implementation
	producer bool
	lacks    []string
	timeout  time.Duration
}

// attempt is a result, or a fault of the runner's own, for which no one is blamed.
type attempt struct {
	result Result
	err    error
}

func (r runner) try(ctx context.Context, v Vector) attempt {
	a, err := r.ask(ctx, v)
	return attempt{judge(v, a, r.producer), err}
}

func (r runner) ask(ctx context.Context, v Vector) (a answer, err error) {
	for _, feature := range needs(v) {
		if slices.Contains(r.lacks, feature) {
			return answer{actual: skipped, detail: "needs the feature " + feature}, nil
		}
	}
	if !r.producer {
		return r.inTime(ctx, func(ctx context.Context) answer { return r.subject.verify(ctx, v) }), nil
	}
	b, err := newBench(ctx, taskOf(v))
	if err != nil {
		return a, err
	}
	defer b.close()
	if a = r.inTime(ctx, func(ctx context.Context) answer { return r.subject.produce(ctx, b.order) }); a.actual == accepted {
		a = b.examine(ctx)
	}
	a.detail = withoutDirectory(a.detail, b.dir)
	return a, nil
}

func (r runner) inTime(ctx context.Context, ask func(context.Context) answer) answer {
	ctx, cancel := context.WithTimeout(ctx, r.timeout)
	defer cancel()
	if a := ask(ctx); ctx.Err() == nil {
		return a
	}
	return answer{actual: timedOut, detail: "no answer within " + r.timeout.String()}
}
