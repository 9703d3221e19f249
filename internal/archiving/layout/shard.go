package layout

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of a tree. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N. Schedulers count from 0 or from 1, so N/N is 0/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, err := strconv.Atoi(second)
	inRange := count >= 1 && 0 <= index && index <= count
	if indexErr != nil || err != nil || !inRange {
		return Shard{}, fmt.Errorf("%q is not a shard: write I/N with I from 0 to N-1 or from 1 to N, such as 2/8", text)
	}
	return Shard{index % count, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, max(s.Count, 1)) }

// Holds reports whether the entry at rel belongs to s.
func (s Shard) Holds(rel string) bool {
	return s.Count <= 1 || ShardKey(rel)%uint64(s.Count) == uint64(s.Index)
}

// ShardKey is the first eight bytes of the SHA-256 of a relative path. That is
// part of the format of a migration's journal, and never changes.
func ShardKey(rel string) uint64 {
	sum := sha256.Sum256([]byte(rel))
	return binary.BigEndian.Uint64(sum[:])
}

// NameMissing returns a phrase such as "shards 1/4, 3/4" for those of count
// shards that are not present, or "" if all are.
func NameMissing(count int, present map[int]bool) string {
	const named = 8
	var names []string
	for index := 0; index < count && len(names) < named; index++ {
		if !present[index] {
			names = append(names, fmt.Sprintf("%d/%d", index, count))
		}
	}
	switch more := count - len(present) - len(names); {
	case len(names) == 0:
		return ""
	case len(names) == 1:
		return "shard " + names[0]
	case more > 0:
		return fmt.Sprintf("shards %s and %d more", strings.Join(names, ", "), more)
	}
	return "shards " + strings.Join(names, ", ")
}
