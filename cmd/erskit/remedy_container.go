package main

import (
	"github.com/erskit/erskit/asn1ers/cms"
)

var containerRemedies = []remedy{
	onError(cms.ErrNoRecord, "add one with erskit cms protect"),
}
