package main

import (
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestLTAPImportNamesContainers(t *testing.T) {
	t.Chdir(t.TempDir())
	signature := fixture.Write(t, "old", "signed.p7m", fixture.SignedData([]byte("deed"), 1))
	exits(t, 0, "cms", "protect", signature, "--tsa", serveTSA(t, fixture.Now()))
	checkSays(t, exits(t, 2, "ltap", "import", "old", "--dir", "store"), "signed.p7m is left out", "1 file: 1 container")
	if isDirectory("store") {
		t.Error("a store was made for nothing")
	}
	// The remedy that the warning names must work.
	exits(t, 0, "extract", signature, "-o", "old/extracted")
	checkSays(t, exits(t, 0, "ltap", "import", "old", "--dir", "store"), "1 object imported", "signed.p7m is left out", "3 files: 1 record, 1 data, 1 container")
	checkSays(t, exits(t, 0, "ltap", "import", "old", "--dir", "store", "--json", "--all-files"), `signed.p7m","kind":"container"`, `signed.p7m","noRecord":true`)
}
