package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A long run makes much garbage on a small heap, and so would collect all the time.
const (
	// spareHeap is how much garbage may pile up between two collections.
	spareHeap = 40 << 20
	// leastGrowth, in percent, keeps a large heap from being collected too often.
	leastGrowth = 35
)

// paceCollections has the collector run after about spareHeap of garbage, unless the
// user has set its pace. That is faster for a small heap, and leaner for a large one.
func paceCollections() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		debug.SetGCPercent(max(leastGrowth, int(100*spareHeap/max(live[0].Value.Uint64(), 4<<20))))
		runtime.AddCleanup(new([64]byte), adjust, struct{}{}) // it runs after the next collection
	}
	adjust(struct{}{})
}
