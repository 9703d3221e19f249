package layout

import (
	"crypto/sha256"
	"encoding/binary"
)

// Shard is one of Count parts of a tree. The zero value is the whole.
type Shard struct{ Index, Count int }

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

// Missing returns the indexes of count shards that are not among those present.
func Missing(count int, present map[int]bool) (missing []int) {
	for index := range count {
		if !present[index] {
			missing = append(missing, index)
		}
	}
	return missing
}
