package verify

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
)

// Fingerprint is equal for Verifiers that were made with the same anchors, lists,
// policy and other options. Within one release, they give a record the same due date.
func (v *Verifier) Fingerprint() string {
	o := v.options
	sum := sha256.New()
	fmt.Fprintln(sum, o.IntegrityOnly, o.Profile, o.Group, o.At.Unix(), o.PathPolicy, o.Online != nil, o.FetchIssuers, o.Policy.digest)
	for _, anchor := range o.Anchors {
		fmt.Fprintln(sum, sha256.Sum256(anchor))
	}
	for _, item := range o.Validation {
		fmt.Fprintln(sum, item.Kind, sha256.Sum256(item.Value))
	}
	if o.Lists != nil {
		for _, l := range o.Lists.set.Lists {
			fmt.Fprintln(sum, l.Digest, l.Standing, l.Problem != nil)
		}
	}
	return hex.EncodeToString(sum.Sum(nil))
}
