package convert

import (
	"github.com/erskit/erskit/internal/archiving/layout"
)

// Shard is one of Count parts of an archive. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N. Schedulers count from 0 or from 1, so N/N is 0/N.
func ParseShard(text string) (Shard, error) {
	shard, err := layout.ParseShard(text)
	return Shard(shard), err
}

func (s Shard) String() string { return layout.Shard(s).String() }
