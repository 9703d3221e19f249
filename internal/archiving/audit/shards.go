package audit

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/archiving/layout"
)

// Results of early releases may not name their shard. Then the paths tell:
// the keys of one shard all leave the same remainder when divided by the number
// of shards, so that number divides every difference between them. Where the
// relative path begins is not known, so each depth is tried.

const (
	mostDepths = 40
	mostShards = 1 << 20
	// leastDifferences makes it a chance of about 1 in 1000 that the divisor is too large.
	leastDifferences = 10
	// enoughKeys settle the matter, so that further paths need no hashing.
	enoughKeys = 256
)

// shardKeys is what the paths of one run have in common, at each depth.
type shardKeys struct {
	count           int
	first, divisors []uint64
}

func (k *shardKeys) add(path string) {
	if k.count == enoughKeys || strings.ContainsRune(path, utf8.RuneError) { // JSON has lost a byte of such a name
		return
	}
	var keys []uint64
	for rel, more := filepath.ToSlash(path), true; more && len(keys) < mostDepths; _, rel, more = strings.Cut(rel, "/") {
		keys = append(keys, layout.ShardKey(rel))
	}
	k.count++
	if k.count == 1 {
		k.first = keys
		k.divisors = make([]uint64, len(keys))
	}
	k.divisors = k.divisors[:min(len(k.divisors), len(keys))]
	for depth := range k.divisors {
		k.divisors[depth] = gcd(k.divisors[depth], max(keys[depth], k.first[depth])-min(keys[depth], k.first[depth]))
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// inferShards returns the shard of each input that has records, or nothing if
// the inputs are not shards or are too small to tell.
func inferShards(inputs []*input) (shards []layout.Shard) {
	inputs = slices.DeleteFunc(slices.Clone(inputs), func(in *input) bool { return in.keys.count == 0 })
	depths := math.MaxInt
	differences := 0
	for _, in := range inputs {
		depths = min(depths, len(in.keys.divisors))
		differences += in.keys.count - 1
	}
	for depth := 0; depth < depths && differences >= leastDifferences; depth++ {
		var count uint64
		for _, in := range inputs {
			count = gcd(count, in.keys.divisors[depth])
		}
		if count < 2 || count > mostShards {
			continue
		}
		for _, in := range inputs {
			shards = append(shards, layout.Shard{Index: int(in.keys.first[depth] % count), Count: int(count)})
		}
		break
	}
	return shards
}

// Finish notes in the Report which shards are missing, repeated or unfinished.
func (m *Merger) Finish() {
	m.checkEnded()
	for _, activity := range activities {
		var unlabelled []*input
		labelled := map[string][]layout.Shard{}
		for _, in := range m.inputs {
			if in.runs == nil && in.unclaimed == nil && in.activity == activity {
				unlabelled = append(unlabelled, in)
			}
			for _, run := range in.runs {
				if shard, err := layout.ParseShard(run.Shard); err == nil && run.Activity == activity && shard.Count <= mostShards {
					labelled[run.Job] = append(labelled[run.Job], shard)
				}
			}
		}
		inferred := inferShards(unlabelled)
		unknown := len(unlabelled) - len(inferred)
		if len(labelled) != 1 {
			m.checkShards(activity, inferred, unknown)
			inferred = nil
		}
		if len(labelled) > 0 { // a run that names no shard cannot stand in for one of a job that does
			unknown = 0
		}
		gapsBefore := len(m.Report.gaps)
		for _, job := range slices.Sorted(maps.Keys(labelled)) {
			m.checkShards(activity, append(labelled[job], inferred...), unknown)
		}
		if len(m.Report.gaps) > gapsBefore {
			m.noteMixedJobs(activity)
		}
	}
	m.checkExits()
}

// checkShards allows for so many runs whose shard is unknown.
func (m *Merger) checkShards(activity Activity, shards []layout.Shard, unknown int) {
	if len(shards) == 0 {
		return
	}
	present := map[int]bool{}
	count := shards[0].Count
	for _, shard := range shards {
		if shard.Count != count {
			m.Report.AddGap(fmt.Sprintf("%s ran in %d shards and in %d, which do not add up", activity, count, shard.Count))
			return
		}
		if present[shard.Index] {
			m.Report.AddGap(fmt.Sprintf("shard %s of %s is there twice, and so is counted twice", shard, activity))
		}
		present[shard.Index] = true
	}
	if count-len(present) > unknown {
		m.Report.AddGap(fmt.Sprintf("the results of %s are missing for %s", activity, layout.NameMissing(count, present)))
	}
}
