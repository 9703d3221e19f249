package main

import (
	"github.com/erskit/erskit/internal/table/rule"
)

var trustRemedies = []remedy{
	onFinding(rule.RevocationStale, "give newer data with --crl or --ocsp"),
	onFinding(rule.RevocationMissing, "give --crl, --ocsp or --online"),
	onFinding(rule.NoTrustAnchor, "give the authority's root with --trust, or ask for --integrity-only"),
	onFinding(rule.PathUntrusted, "check --trust and --cert"),
}
