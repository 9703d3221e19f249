package conformance

import (
	"cmp"
	"context"
	"errors"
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
	// Resident keeps the adapter running, and sends it requests as lines of JSON.
	Resident bool
	// Producer runs the tasks of creating and renewing, in place of the vectors.
	// Their authority listens on loopback.
	Producer bool
	// Skip names features that the implementation lacks.
	Skip []string
	// OptIn names features that an adapter lacks unless it says otherwise, or "all".
	OptIn []string
	// Timeout limits each vector; 30 seconds if zero.
	Timeout time.Duration
	// ExpectedFailures is the path of a file that lists known failures, or empty.
	ExpectedFailures string
	// Progress, if not nil, is called after each vector.
	Progress func(done, total int)
	// Each, if not nil, is given each result as it comes, before Progress.
	Each func(Result)
}

func (o Options) timeout() time.Duration { return cmp.Or(o.Timeout, 30*time.Second) }

// implementation is erskit, or an adapter.
type implementation interface {
	verify(ctx context.Context, v Vector) answer
	// produce answers accepted once it has written the records of o.
	produce(ctx context.Context, o order) answer
}

// Run tests an implementation, on all cores. A failed vector is no error: see Report.OK.
func Run(ctx context.Context, o Options) (*Report, error) {
	p, err := o.plan()
	if err != nil {
		return nil, err
	}
	r := runner{subject: timed{self{}, o.timeout()}, producer: o.Producer, abilities: p.abilities}
	if o.Adapter == "" {
		r.optIn = []string{everyFeature}
	} else {
		a, declared, err := newAdapter(ctx, o, p.vectors)
		if err != nil {
			return nil, err
		}
		defer a.close()
		r.subject = a
		r.abilities = r.declaring(declared)
	}
	report := &Report{Subject: cmp.Or(visible(o.Adapter), "erskit")}
	twins := notAccepted{}
	work := func(v Vector) attempt { return r.try(ctx, v) }
	for done := range parallel.Map(ctx, slices.Values(p.vectors), len(p.vectors), work, nil) {
		if done.err != nil {
			return nil, done.err
		}
		result := p.known.mark(twins.mark(done.result, p.vectors[len(report.Results)].Twin))
		report.Results = append(report.Results, result)
		if o.Each != nil {
			o.Each(result)
		}
		if o.Progress != nil {
			o.Progress(len(report.Results), len(p.vectors))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report.sort()
	return report, nil
}

// plan is what the options come to.
type plan struct {
	vectors   []Vector
	known     knownFailures
	abilities abilities
}

// plan finds all that is wrong with the options before anything runs. One Skip
// and one file of failures serve both vectors and tasks.
func (o Options) plan() (p plan, err error) {
	if o.Resident && o.Adapter == "" {
		return p, errors.New("only an adapter can be resident; name one")
	}
	suite, err := loadManifest()
	if err != nil {
		return p, err
	}
	candidates := suite.Vectors
	both := slices.Concat(suite.Vectors, taskVectors())
	if o.Producer {
		candidates = taskVectors()
	}
	chosen, err := o.apply(candidates)
	if err != nil {
		return p, err
	}
	optIn := slices.DeleteFunc(slices.Clone(o.OptIn), func(name string) bool { return name == everyFeature })
	if err := checkFeatures(both, slices.Concat(o.Skip, optIn)); err != nil {
		return p, err
	}
	known, err := readKnown(o.ExpectedFailures, both)
	return plan{twinsFirst(chosen), known, abilities{suite.Features, o.Skip, o.OptIn}}, err
}

type runner struct {
	subject  implementation
	producer bool
	abilities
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
	if obstacle := r.obstacle(v); obstacle != "" {
		return answer{actual: skipped, detail: obstacle}, nil
	}
	if !r.producer {
		return r.subject.verify(ctx, v), nil
	}
	w, err := newWorkshop(ctx, taskOf(v))
	if err != nil {
		return a, err
	}
	defer w.close()
	if a = r.subject.produce(ctx, w.order); a.actual == accepted {
		a = w.examine(ctx)
	}
	a.detail = withoutDirectory(a.detail, w.dir)
	return a, nil
}

// timed limits erskit's own time. An adapter's caller does that for it.
type timed struct {
	self  self
	limit time.Duration
}

func (t timed) verify(ctx context.Context, v Vector) answer {
	return within(ctx, t.limit, func(ctx context.Context) answer { return t.self.verify(ctx, v) })
}

func (t timed) produce(ctx context.Context, o order) answer {
	return within(ctx, t.limit, func(ctx context.Context) answer { return t.self.produce(ctx, o) })
}
