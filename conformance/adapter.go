package conformance

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/erskit/erskit/internal/table/utc"
)

// adapter is another implementation, behind a command.
type adapter struct {
	caller
	dir string // holds the files of the vectors
}

// caller carries requests to an adapter, and limits their time.
type caller interface {
	// declaration returns the answer to unsupported. The adapter need not give one, but it must start.
	declaration(ctx context.Context) (string, error)
	call(ctx context.Context, r request) answer
	close()
}

func newAdapter(ctx context.Context, o Options, vectors []Vector) (a *adapter, declared string, err error) {
	words, err := splitWords(o.Adapter)
	if err == nil {
		each := oneShot{words, o.timeout()}
		a = (&adapter{caller: each})
		if o.Resident {
			a.caller = &resident{oneShot: each}
		}
		if declared, err = a.declaration(ctx); err != nil {
			a.caller.close()
		}
	}
	switch {
	case errors.Is(err, errNoServe):
		return nil, "", fmt.Errorf("the adapter %q %w", o.Adapter, err)
	case err != nil:
		return nil, "", fmt.Errorf(`the adapter %q cannot be run: %v; name an executable, as in ./adapter.sh or "python3 adapter.py", and quote a path that has spaces`, o.Adapter, err)
	}
	if a.dir, err = scratchCopy(vectors); err != nil {
		a.caller.close()
		return nil, "", err
	}
	return a, declared, nil
}

func (a *adapter) close() {
	a.caller.close()
	_ = os.RemoveAll(a.dir) // the system clears what is left
}

func (a *adapter) verify(ctx context.Context, v Vector) answer {
	r := request{ID: v.ID, Verb: "verify", Args: []string{a.path(v.Record)},
		Env: settings{Syntax: v.Syntax, Trust: a.path(v.Trust), At: utc.Format(v.At), Profile: v.Profile, Policy: a.path(v.Policy)}}
	if v.Group {
		r.Env.Group = "1"
	}
	for _, name := range v.Data {
		r.Args = append(r.Args, a.path(name))
	}
	result := a.call(ctx, r)
	result.detail = withoutDirectory(result.detail, a.dir)
	return result
}

func (a *adapter) produce(ctx context.Context, o order) answer {
	r := request{ID: o.id, Verb: string(o.verb), Env: settings{Syntax: string(o.syntax), Trust: o.trust, Hash: string(o.hash), TSA: o.tsa}}
	switch o.verb {
	case create:
		r.Args = []string{o.output}
	case renew, rehash:
		r.Args = []string{o.output, o.record}
	case batch:
	}
	r.Args = append(r.Args, o.data...)
	return a.call(ctx, r)
}

func (a *adapter) path(name string) string {
	if name == "" {
		return ""
	}
	return filepath.Join(a.dir, filepath.FromSlash(name))
}
