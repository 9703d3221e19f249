package main

import "github.com/erskit/erskit/ltap"

var ltapRemedies = []remedy{
	onError(ltap.ErrNotStore, "name a new directory, and bring them in with erskit ltap import"),
	onError(ltap.ErrNoData, "put it beside the record, or pair them with --map or --data-root"),
}
