package comparison

import (
	"context"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
)

// compareSuperseded is for a file that the source has kept when it was replaced. A
// proof among those must be in the destination too, as it was or renewed.
func (c *comparison) compareSuperseded(ctx context.Context, m match, result Compared) Compared {
	source := m.item.Source(c.source.Files)
	source.Path = result.Record
	h, err := source.Open()
	if err != nil { // it is data, or damaged
		c.compareCopy(m.Path, &result)
		return result
	}
	defer h.Close()
	counterpart := c.counterparts.inPlaceOf(source, m.Path)
	switch {
	case !c.counterparts.holds(m.Path):
		result.fail(Missing, "the destination lacks this superseded proof")
	case len(source.Covers) > 0 || !guard.SameBytes(h.File(), ers.FileIn(source.Files, counterpart.Path)):
		if compared := c.attempt(ctx, h, counterpart, result); compared.Outcome != Same {
			return compared
		}
	}
	return result
}
