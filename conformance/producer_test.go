package conformance

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestErskitPassesEveryTask(t *testing.T) {
	report := fixture.Must(Run(t.Context(), Options{Producer: true}))
	if passed := len(report.ofKind("")); passed != len(tasks) || !report.OK() {
		t.Errorf("%d of %d passed: %+v", passed, len(tasks), report.Results[0])
	}
}

// careless is a producer with a fault.
type careless struct {
	self
	work func(context.Context, order) error
}

func (c careless) produce(ctx context.Context, o order) answer {
	if err := c.work(ctx, o); err != nil {
		return answer{actual: crashed, detail: err.Error()}
	}
	return answer{actual: accepted}
}

func misreading(change func(*order)) func(context.Context, order) error {
	return func(ctx context.Context, o order) error {
		change(&o)
		return fulfil(ctx, o)
	}
}

func editing(old, replacement string) func(context.Context, order) error {
	return func(ctx context.Context, o order) error {
		if err := fulfil(ctx, o); err != nil {
			return err
		}
		return os.WriteFile(o.output, []byte(strings.ReplaceAll(string(fixture.Must(os.ReadFile(o.output))), old, replacement)), 0o600)
	}
}

func TestFaultyProducersAreCaught(t *testing.T) {
	for name, c := range map[string]struct {
		id, want string
		work     func(context.Context, order) error
	}{
		"writes nothing": {"create.single.asn1", "unreadable: open result.ers", func(context.Context, order) error { return nil }},
		"other syntax":   {"create.single.asn1", "its syntax is xml", misreading(func(o *order) { o.syntax = ers.XML })},
		"other hash":     {"create.sha512.xml", "uses sha256, and not sha512", misreading(func(o *order) { o.hash = ers.SHA256 })},
		"drops a member": {"rehash.group.asn1", "data-mismatch", misreading(func(o *order) { o.data = o.data[1:] })},
		"adds a member":  {"create.group.xml", "group-mismatch", misreading(func(o *order) { o.data = append(o.data, o.trust) })},
		"other renewal":  {"rehash.first.xml", "have [2] time-stamps, and not [1 1]", misreading(func(o *order) { o.verb = renew })},
		"reindents":      {"rehash.restyled.xml", "sequence-mismatch", editing("\t", " ")},
		"drops comments": {"renew.restyled.xml", "link-mismatch", editing("<!-- covered by each renewal -->", "")},
		"copies its input": {"renew.first.asn1", "have [1] time-stamps, and not [2]", func(_ context.Context, o order) error {
			return os.Rename(o.record, o.output)
		}},
		"changes the data": {"create.single.asn1", "data-mismatch", func(ctx context.Context, o order) error {
			return errors.Join(os.WriteFile(o.data[0], []byte("other"), 0o600), fulfil(ctx, o))
		}},
		"starts anew": {"renew.first.xml", "time-stamp 1.1 is not the one", func(ctx context.Context, o order) error {
			anew := order{verb: create, syntax: o.syntax, hash: ers.SHA256, tsa: o.tsa, output: o.record, data: o.data}
			return errors.Join(fulfil(ctx, anew), fulfil(ctx, o))
		}},
		"stamps each": {"batch.two.asn1", "annex.bin.ers: it does not share", func(ctx context.Context, o order) (err error) {
			for _, path := range o.data {
				o.data = []string{path}
				err = errors.Join(err, fulfil(ctx, o))
			}
			return err
		}},
		"other authority": {"renew.first.asn1", "path-untrusted", func(_ context.Context, o order) error {
			return os.WriteFile(o.output, fixture.Renew(fixture.Must(anyers.ReadFile(o.record)), fixture.Now()).Bytes(), 0o600)
		}},
		"dialect": {"create.xml-data.xml", "dialect-refused", func(ctx context.Context, o order) error {
			o.syntax = ers.ASN1
			if err := fulfil(ctx, o); err != nil {
				return err
			}
			copied := fixture.Must(fixture.Codecs[ers.XML].Encode(&fixture.Must(anyers.ReadFile(o.output)).Evidence))
			return os.WriteFile(o.output, copied.Bytes(), 0o600)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			v := fixture.Must(Filter{IDs: []string{"produce." + c.id}}.apply(taskVectors()))[0]
			done := runner{subject: careless{work: c.work}, producer: true}.try(t.Context(), v)
			if r := done.result; done.err != nil || r.Kind != BadRecord || !strings.Contains(r.Actual+": "+r.Detail, c.want) {
				t.Errorf("want a bad record with %q, got %+v", c.want, done)
			}
		})
	}
}
