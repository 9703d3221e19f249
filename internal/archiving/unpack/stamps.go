package unpack

import (
	"fmt"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// listedFiles returns what a proof protects through a manifest. The other
// time-stamps are left out, since each is written within a record of its own.
func (l *plan) listedFiles(proof holder.Proof) (objects []*ers.Object) {
	for _, object := range proof.Listed {
		if !l.places[object.Data.Name] {
			objects = append(objects, object.Data)
		}
	}
	return objects
}

// linksLost tells what a time-stamp proves only within its container.
func linksLost(contents *container.Contents, proof holder.Proof, placed placement) (findings []verify.Finding) {
	if len(proof.Listed) > 0 {
		findings = append(findings, remark.New(rule.LinkNotExtracted, "", fmt.Sprintf(
			"%s proves only the manifest, and not the files that the manifest lists; keep the container, which proves those", placed.name)))
	}
	if contents.OnlyStamps && len(proof.RenewedBy) > 0 {
		findings = append(findings, remark.New(rule.LinkNotExtracted, "", fmt.Sprintf(
			"%s lacks the renewal by %s, and so runs out with its own time-stamp; keep the container, which has both", placed.name, contents.Records[proof.RenewedBy[0]].Name)))
	}
	return findings
}
