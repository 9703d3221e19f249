package ltap

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

func TestImportCopiesOnlyWhatItVerified(t *testing.T) {
	source, dir := t.TempDir(), t.TempDir()
	path := fixture.Write(t, source, "a", "sound")
	record := fixture.Write(t, source, "a.ers", fixture.Create(ers.ASN1, fixture.At(2010), "sound").Bytes())
	im := &importer{store: fixture.Must(store.Open(dir, slog.Default())), source: archive.Directory{Path: source}, verifier: verify.Integrity()}
	data, info := ers.File(path), fixture.Must(os.Stat(path))
	records := fixture.Must(im.checkedRecords(t.Context(), []string{record}, data))[0]
	fixture.Must(im.adoptWith(t.Context(), data, info, records)) // and never entered, as when a run is cut short

	fixture.Write(t, source, "a", "rotte")
	if _, err := im.adoptWith(t.Context(), data, info, records); err == nil || !strings.Contains(err.Error(), "changed") {
		t.Errorf("data that changed after its verification gives %v", err)
	}
	fixture.Must(im, im.store.Close())
	if left := fixture.Must(os.ReadDir(filepath.Join(dir, ".erskit", "ltap", "waiting"))); len(left) > 0 {
		t.Errorf("%v was left", left)
	}
}
