package main

import (
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/holder"
)

var containerRemedies = []remedy{
	onError(cms.ErrNoRecord, "add one with erskit cms protect"),
	onError(container.ErrNoRecord, "if its record is a separate file, name that first; erskit create makes one for the whole file"),
	onError(holder.ErrEmbedded, "get its records with erskit extract"),
	onError(container.ErrFrozen, "protect the whole file with erskit create instead"),
	onError(convert.ErrReplaceNeeded, "--replace does that"),
}
