package main

import (
	"fmt"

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

func adviseUnwrap(f verify.Finding) string {
	if f.HoldingChains == 0 {
		return ""
	}
	return fmt.Sprintf("erskit unwrap RECORD --chains %d -o OUT gives back the record as it stood then", f.HoldingChains)
}
