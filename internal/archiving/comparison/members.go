package comparison

import (
	"context"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// droppedMember returns a file anywhere in the source that the one record proves and the other does not, or "".
func (c *comparison) droppedMember(ctx context.Context, source holder.Proof, counterpart *ers.Record) string {
	for _, member := range c.contents.MembersOf(ctx, source) {
		if !layout.StillCovered(ctx, counterpart, member) {
			return member.Path()
		}
	}
	return ""
}
