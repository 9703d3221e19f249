package main

import "github.com/erskit/erskit/internal/custody/layout"

var archiveRemedies = []remedy{
	onError(layout.ErrAmbiguous, "pair them with --map"),
	onError(layout.ErrStoredMap, "if that is right, name the map with --map"),
}
