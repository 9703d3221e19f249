package archive

import (
	"context"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	"github.com/erskit/erskit/internal/archiving/guard"
)

// containersHeld is how many containers stay open while they wait for their
// time-stamp. Any further ones are opened and verified again.
const containersHeld = 16

// openContainer is a container's file with the plan of its renewal.
type openContainer struct {
	*containerPlan
	file    *container.File
	present *guard.Present
}

func (r *renewer) open(ctx context.Context, e Entry) (c openContainer, err error) {
	if c.present, err = guard.Look(e.Record); err != nil {
		return c, err
	}
	if c.file, err = container.Open(e.Record, container.Options{Data: e.Data, FindContent: true}); err != nil {
		return c, err
	}
	if c.containerPlan, err = planContainer(ctx, c.file, r.RenewOptions); err != nil {
		c.close()
	}
	return c, err
}

func (c openContainer) close() { _ = c.file.Close() } // it was only read

func (r *renewer) startContainer(ctx context.Context, e Entry) renewTask {
	c, err := r.open(ctx, e)
	if err != nil {
		return e.failed(err)
	}
	if c.method != NotDue {
		if task, covered := r.ifCovered(ctx, e, nil, c.method == HashTreeRenewal && len(e.Data) > 0); covered {
			c.close()
			return task
		}
		// A record that pairs with the file may cover it in a way that no digest here shows.
		if why := detached.WhyFrozen(ctx, e.Record, e.Data, e.File.Records); why != "" && !r.Force {
			c.close()
			return renewTask{Result: renewed{e, frozen(e.Record, why)}}
		}
	}
	if c.method == NotDue || r.DryRun {
		c.close()
		c.before.Findings = append(c.before.Findings, c.findings...)
		return e.unchanged(c.method, c.before)
	}
	if r.held.Add(1) <= containersHeld {
		return renewTask{Drafts: c.drafts(), Finish: func(stamped *ers.Batch) renewTask { return r.finishContainer(ctx, e, c, stamped) }}
	}
	defer c.close()
	return renewTask{Drafts: c.drafts(), Finish: func(stamped *ers.Batch) renewTask {
		again, err := r.open(ctx, e)
		if err != nil {
			return e.failed(err)
		}
		return r.finishContainer(ctx, e, again, stamped)
	}}
}

func (r *renewer) finishContainer(ctx context.Context, e Entry, c openContainer, stamped *ers.Batch) renewTask {
	defer c.close()
	if c.method == NotDue { // another run has renewed it meanwhile
		return e.unchanged(NotDue, c.before)
	}
	c.present.Due, _ = c.before.Due()
	result, err := c.finish(ctx, stamped)
	if err != nil {
		return e.failed(err)
	}
	return r.stage(ctx, e, guard.Write{Content: guard.ContentOf(result.Container), Over: c.present, Doubt: c.doubt}, &result.Result)
}
