package parallel_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/erskit/erskit/internal/work/parallel"
)

func TestEveryResultIsYieldedInOrderOrDropped(t *testing.T) {
	items := make([]int, 1000)
	for i := range items {
		items[i] = i
	}
	var computed atomic.Int64
	work := func(item int) int {
		computed.Add(1)
		return item
	}
	var yielded []int
	dropped := 0
	for result := range parallel.Map(t.Context(), slices.Values(items), 16, work, func(int) { dropped++ }) {
		if yielded = append(yielded, result); len(yielded) == 500 {
			break
		}
	}
	if !slices.Equal(yielded, items[:500]) || int(computed.Load()) != 500+dropped || dropped > 17 {
		t.Errorf("%d computed, %d yielded, %d dropped", computed.Load(), len(yielded), dropped)
	}
}
