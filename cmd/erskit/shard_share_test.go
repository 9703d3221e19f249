package main

import (
	"fmt"
	"io/fs"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// watchedFS notes the files that are opened.
type watchedFS struct {
	fstest.MapFS
	opened sync.Map
}

func (w *watchedFS) Open(name string) (fs.File, error) {
	w.opened.Store(name, true)
	return w.MapFS.Open(name)
}

func TestAShardReadsOnlyItsShare(t *testing.T) {
	tree := &watchedFS{MapFS: fstest.MapFS{}}
	record := Create(ers.ASN1, At(2010), "text", "a member that is elsewhere").Bytes()
	xaip := XAIP(At(2010), "text")
	for i := range 30 {
		tree.MapFS[fmt.Sprintf("top/records/%d", i)] = &fstest.MapFile{Data: []byte("text")}
		tree.MapFS[fmt.Sprintf("top/records/%d.ers", i)] = &fstest.MapFile{Data: record}
		tree.MapFS[fmt.Sprintf("top/packages/%d.xml", i)] = &fstest.MapFile{Data: xaip}
	}
	shard := layout.Shard{Index: 1, Count: 5}
	judged := 0
	Must(erskit.Verify(t.Context(), erskit.Input{FS: tree, Path: "top", Shard: convert.Shard(shard)}, erskit.Options{}, func(v erskit.Verified) {
		if v.Report != nil && v.Report.Verdict.Good() {
			judged++
		}
	}))
	for name := range tree.MapFS {
		rel := strings.TrimPrefix(name, "top/")
		isOwn := shard.Holds(rel) || shard.Holds(rel+".ers")
		isLookedAt := strings.HasSuffix(rel, ".xml") // its start tells it from an XML record
		if _, wasOpened := tree.opened.Load(name); wasOpened && !isOwn && !isLookedAt {
			t.Errorf("%s was opened", name)
		}
	}
	if judged == 0 || judged > 30 {
		t.Errorf("%d of 60 were judged", judged)
	}
}
