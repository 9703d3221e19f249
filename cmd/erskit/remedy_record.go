package main

import (
	"github.com/erskit/erskit/internal/table/rule"
)

var recordRemedies = []remedy{
	onFinding(rule.DataNotChecked, "name the data files, or give --digest"),
	onFinding(rule.DigestMissing, "add it to --digest"),
	onFinding(rule.DataNotCanonicalised, "try the output of erskit c14n"),
	onFinding(rule.PolicyInRecord, "to apply one, give it with --policy"),
	onFinding(rule.CertificateMissing, "give it with --cert"),
}
