package convert

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/erskit/erskit/internal/custody/layout"
)

// Shard is one of Count parts of an archive. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N. Schedulers count from 0 or from 1, so N/N is 0/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, err := strconv.Atoi(second)
	if indexErr != nil || err != nil || count < 1 || index < 0 || index > count {
		return Shard{}, fmt.Errorf("%q is not a shard: write I/N with I from 0 to N-1 or from 1 to N, such as 2/8", text)
	}
	return Shard{index % count, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, max(s.Count, 1)) }

func (s Shard) holds(record string) bool { return layout.Shard(s).Holds(record) }

func (s Shard) fileTag() string {
	if s.Count <= 1 {
		return ""
	}
	return fmt.Sprintf("-%d-of-%d", s.Index, s.Count)
}

// tempTag marks the shard's temporary files, so that it sweeps only its own.
func (s Shard) tempTag() string { return "migrate" + s.fileTag() + "." }
