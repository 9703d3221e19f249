package audit

import (
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/wire/webpage"
)

// mostInventories bounds those that a page shows.
const mostInventories = 10

// inventories returns how the runs' trees compare with each state of an inventory. Shards add up.
func (r *Report) inventories() (sums []*inventory.Summary) {
	type source struct {
		activity      Activity
		place, digest string
	}
	bySource := map[source]*inventory.Summary{}
	for _, run := range r.runs {
		found := run.Inventory
		if found == nil {
			continue
		}
		from := source{run.Activity, found.Place, found.SHA256}
		if bySource[from] == nil {
			bySource[from] = &inventory.Summary{Place: webpage.Clip(found.Place, nameSize), SHA256: webpage.Clip(found.SHA256, nameSize)}
			sums = append(sums, bySource[from])
		}
		bySource[from].Add(found, func(name string) string { return webpage.Clip(name, nameSize) })
	}
	return sums[:min(len(sums), mostInventories)]
}
