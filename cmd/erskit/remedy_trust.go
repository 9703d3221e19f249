package main

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

const useTrustedLists = "for a European authority, run `erskit lists update DIR` and then `erskit verify RECORD --trust-lists DIR`"

var trustRemedies = []remedy{
	onFinding(rule.RevocationStale, "give newer data with --crl or --ocsp"),
	onFinding(rule.RevocationMissing, "give --crl, --ocsp or --online"),
	onFinding(rule.RevocationUnusable, "ask the issuer whether it has revoked the certificate"),
	onFinding(rule.FetchFailed, "get the data in another way, and give it with --crl or --ocsp"),
	onFinding(rule.NoTrustAnchor, "give the authority's root with --trust, or ask for --integrity-only; "+useTrustedLists),
	onFinding(rule.PathUntrusted, "check --trust and --cert, or let --online --fetch-issuers look for a missing CA; "+useTrustedLists),
	onFinding(rule.AnchorBelowRoot, "give its root to --trust instead"),
	onFinding(rule.Expired, "--at DATE shows whether the record held on an earlier date"),
	onFinding(rule.ListStale, "`erskit lists update DIR` fetches the current lists"),
	onFinding(rule.ListFailed, "`erskit lists update DIR` fetches the current lists, and --list-signer names a signer that you trust"),
	onError(verify.ErrTrustedList, "give it with --trust-lists"),
	onError(verify.ErrFetch, "try again later, or give the data with --crl or --ocsp and leave out --online"),
}
