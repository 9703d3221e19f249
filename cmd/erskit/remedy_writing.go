package main

import (
	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
)

var writingRemedies = []remedy{
	onFinding(rule.HistoryHidden, "--tsa seals the record instead"),
	onError(archive.ErrWrapped, "write the renewed record with -o, or migrate the directory first"),
	onError(ers.ErrNoData, "name them after the record"),
	onError(ers.ErrNoDigest, "add it to --digest"),
	onError(ers.ErrWeaker, "choose a --hash at least as long"),
	onError(anyers.ErrNoSource, "only the methods carried and sealed keep one"),
}
