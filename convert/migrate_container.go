package convert

import (
	"context"
	"encoding/hex"
	"time"

	"github.com/erskit/erskit/ers"
)

// startContainer keeps a container as it is.
func (r *migration) startContainer(ctx context.Context, t *transfer) task {
	file := ers.File(r.source.PathOf(t.entry))
	digest, err := file.Digest(ers.Form{Hash: ers.SHA256})
	if err == nil {
		t.sum = hex.EncodeToString(digest)
		err = r.copy(ctx, t, t.output, file)
	}
	t.succeed(t.sum, time.Time{})
	return t.ended(err)
}
