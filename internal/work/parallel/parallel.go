// Package parallel spreads work over all cores and keeps its order.
package parallel

import (
	"context"
	"iter"
	"runtime"
	"sync"
)

// Map yields work(item) for each of items, in order. At most window results
// wait to be yielded. It stops early if ctx ends; results that are computed but
// not yielded go to drop, which may be nil. All work has ended when it returns.
func Map[In, Out any](ctx context.Context, items iter.Seq[In], window int, work func(In) Out, drop func(Out)) iter.Seq[Out] {
	return MapOn(ctx, runtime.GOMAXPROCS(0), items, window, work, drop)
}

// MapOn is Map with so many workers, for work that waits more than it computes.
func MapOn[In, Out any](ctx context.Context, workers int, items iter.Seq[In], window int, work func(In) Out, drop func(Out)) iter.Seq[Out] {
	type task struct {
		item   In
		result chan Out
	}
	return func(yield func(Out) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		tasks := make(chan task, window)
		results := make(chan chan Out, window)
		var all sync.WaitGroup
		defer all.Wait()
		all.Go(func() {
			defer close(results)
			defer close(tasks)
			for item := range items {
				if ctx.Err() != nil {
					return
				}
				t := task{item, make(chan Out, 1)}
				results <- t.result
				tasks <- t
			}
		})
		for range workers {
			all.Go(func() {
				for t := range tasks {
					if ctx.Err() == nil {
						t.result <- work(t.item)
					}
					close(t.result)
				}
			})
		}
		for result := range results {
			out, computed := <-result
			switch {
			case !computed:
			case ctx.Err() == nil:
				if !yield(out) {
					cancel()
				}
			case drop != nil:
				drop(out)
			}
		}
	}
}
