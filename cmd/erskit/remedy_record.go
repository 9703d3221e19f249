package main

import (
	"cmp"
	"regexp"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

var recordRemedies = []remedy{
	{code: rule.DataMismatch.Code, advise: adviseUnwrap},
	onFinding(rule.DataNotChecked, "name the data files, or give --digest; in a directory, restore them, or give --data-root or --map"),
	onFinding(rule.DigestMissing, "add it to --digest"),
	onFinding(rule.DataNotCanonicalised, "try the output of erskit c14n"),
	onFinding(rule.PolicyInRecord, "to apply one, give it with --policy"),
	onFinding(rule.CertificateMissing, "give it with --cert"),
}

// holdingChains ends the message about data that a later chain has dropped.
var holdingChains = regexp.MustCompile(`; the first (?:chain covers|(\d+) chains cover) it$`)

func adviseUnwrap(f verify.Finding) string {
	found := holdingChains.FindStringSubmatch(f.Message)
	if found == nil {
		return ""
	}
	return "erskit unwrap RECORD --chains " + cmp.Or(found[1], "1") + " -o OUT gives back the record as it stood then"
}
