package comparison

import (
	"context"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
)

// compareSuperseded is for a file that the source has kept when it was replaced. A
// proof among those must be in the destination too, as it was or renewed.
func (c *comparison) compareSuperseded(ctx context.Context, m match, result Compared) Compared {
	source := holder.Source{Files: c.source.Files, Path: result.Record}
	h, err := source.Open()
	if err != nil { // it is data, or damaged
		c.compareCopy(m.Path, &result)
		return result
	}
	defer h.Close()
	source.Path = c.counterparts.path(m.Path)
	switch {
	case !c.counterparts.holds(m.Path):
		result.fail(Missing, "the destination lacks this superseded proof")
	case !guard.SameBytes(h.File(), ers.FileIn(source.Files, source.Path)):
		if compared := c.attempt(ctx, h, source, result); compared.Outcome != Same {
			return compared
		}
	}
	return result
}
