package main

import (
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/layout"
)

var archiveRemedies = []remedy{
	onError(audit.ErrNotResult, "run verify DIR, migrate or compare SRC DST with --json, and keep its standard output"),
	onError(layout.ErrAmbiguous, "pair them with --map"),
	onError(layout.ErrStoredMap, "if that is right, name the map with --map"),
}
