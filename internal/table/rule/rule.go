// Package rule is the table of all finding codes. Codes are stable: one may be
// added, but never renamed or reused. docs/findings.md explains each.
package rule

// Effect is what a finding does to a verdict.
type Effect int

// The effects, mildest first.
const (
	Informs Effect = iota
	Warns
	Doubts  // at best indeterminate
	Refutes // invalid
)

// Rule is one kind of finding.
type Rule struct {
	Code   string
	Effect Effect
	clause string
	inXML  string // the clause for XML records, if it is another
}

// Clause returns what the rule rests on.
func (r Rule) Clause(xml bool) string {
	if xml && r.inXML != "" {
		return r.inXML
	}
	return r.clause
}

// Raised returns the rule with the effect, for a profile that takes it more seriously.
func (r Rule) Raised(effect Effect) Rule {
	r.Effect = effect
	return r
}

// All lists every rule.
var All []Rule

func define(code string, effect Effect, clause, inXML string) Rule {
	All = append(All, Rule{code, effect, clause, inXML})
	return All[len(All)-1]
}

const (
	conversion = "docs/conversion.md"
	renewal    = "docs/renewal.md"
	trESOR     = "BSI TR-03125 annex ERS"
)

// Data and links.
var (
	DataMismatch            = define("data-mismatch", Refutes, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DataNotChecked          = define("data-not-checked", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DigestMissing           = define("digest-missing", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DataNotCanonicalised    = define("data-not-canonicalised", Doubts, "RFC 6283 §4.1.2", "")
	DataHashedPlain         = define("data-hashed-plain", Informs, "RFC 6283 §4.1.2", "")
	GroupMismatch           = define("group-mismatch", Refutes, "RFC 4998 §4.3", "RFC 6283 §4.3")
	RootMismatch            = define("root-mismatch", Refutes, "RFC 4998 §4.3", "RFC 6283 §3.3")
	TreeMalformed           = define("tree-malformed", Refutes, "RFC 4998 §4.2", "RFC 6283 §3.1.1")
	LinkMismatch            = define("link-mismatch", Refutes, "RFC 4998 §5.3", "RFC 6283 §4.3")
	SequenceMismatch        = define("sequence-mismatch", Refutes, "RFC 6283 §4.3", "")
	TimeOrder               = define("time-order", Refutes, "RFC 4998 §5.1", "RFC 6283 §4.1")
	ChainHashMixed          = define("chain-hash-mixed", Refutes, "RFC 4998 §5.1", "RFC 6283 §4.1.1")
	TokenHashDiffers        = define("token-hash-differs", Warns, "RFC 4998 §4.2", "RFC 6283 §4.1.1")
	HashUnknown             = define("hash-unknown", Doubts, "RFC 4998 §4.1", "RFC 6283 §4.1.1")
	CanonicalizationUnknown = define("canonicalization-unknown", Doubts, "RFC 6283 §4.1.2", "")
	HashUnlisted            = define("hash-unlisted", Warns, "RFC 4998 §3.1", "")
	HashWeakened            = define("hash-weakened", Warns, "RFC 4998 §5.2", "RFC 6283 §4.1.1")
	ListUnsorted            = define("list-unsorted", Refutes, "RFC 6283 §3.2.1", "")
	Dialect                 = define("dialect", Informs, "docs/verification.md", "")
	DialectRefused          = define("dialect-refused", Refutes, "docs/verification.md", "")
	Encrypted               = define("encrypted-data", Informs, "RFC 4998 §6", "RFC 6283 §5")
	PolicyInRecord          = define("policy-in-record", Informs, "RFC 4998 §3.1", "RFC 6283 §7")
	SignatureNotJudged      = define("signature-not-judged", Informs, "RFC 4998 Appendix A", "")
	LaterVersion            = define("later-version", Informs, "RFC 6283 §6", "")
)

// Tokens.
var (
	TokenMalformed       = define("token-malformed", Refutes, "RFC 3161 §2.4.2", "")
	TokenUnsupported     = define("token-unsupported", Doubts, "RFC 4998 §4.1", "RFC 6283 §3.1.2")
	TokenSignature       = define("token-signature", Refutes, "RFC 5652 §5.6", "")
	TokenAttributes      = define("token-attributes", Refutes, "RFC 5652 §5.3", "")
	TokenBinding         = define("token-binding", Refutes, "RFC 3161 §2.4.2", "")
	TokenImprint         = define("token-imprint-length", Refutes, "RFC 3161 §2.4.2", "")
	TokenExtension       = define("token-critical-extension", Doubts, "RFC 3161 §2.4.2", "")
	SignatureUnsupported = define("signature-unsupported", Doubts, "RFC 5652 §5.6", "")
	CertificateMissing   = define("certificate-missing", Doubts, "RFC 4998 §4.2", "RFC 6283 §3.3")
	TestAuthority        = define("test-authority", Warns, renewal, "")
)

// Source records.
var (
	SourceUnreadable = define("source-unreadable", Refutes, conversion, "")
	SourceAltered    = define("source-altered", Refutes, conversion, "")
	SourceNotTied    = define("source-not-tied", Refutes, conversion, "")
	SourceCarried    = define("source-carried", Informs, conversion, "")
	SourceSealed     = define("source-sealed", Informs, conversion, "")
)

// Trust.
var (
	NoTrustAnchor       = define("no-trust-anchor", Doubts, "RFC 5280 §6.1", "")
	PathUntrusted       = define("path-untrusted", Doubts, "RFC 5280 §6.1", "")
	PathNotCA           = define("path-not-ca", Doubts, "RFC 5280 §6.1.4", "")
	PathTooLong         = define("path-too-long", Doubts, "RFC 5280 §6.1.4", "")
	PathNames           = define("path-name-constraints", Doubts, "RFC 5280 §4.2.1.10", "")
	PathExtension       = define("path-critical-extension", Doubts, "RFC 5280 §4.2", "")
	SignerPurpose       = define("signer-purpose", Refutes, "RFC 3161 §2.3", "")
	SignerPurposeLoose  = define("signer-purpose-loose", Warns, "RFC 3161 §2.3", "")
	SignerKeyUsage      = define("signer-key-usage", Refutes, "RFC 5280 §4.2.1.3", "")
	CertificateNotValid = define("certificate-not-valid", Doubts, "RFC 5280 §6.1.3", "")
	RenewedLate         = define("renewed-late", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	Expired             = define("expired", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	TimeInFuture        = define("time-in-future", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	Revoked             = define("revoked", Refutes, "RFC 3161 §4", "RFC 6283 §9.4")
	RevokedLater        = define("revoked-later", Informs, "RFC 3161 §4", "RFC 6283 §9.4")
	OnHold              = define("certificate-on-hold", Doubts, "RFC 5280 §5.3.1", "")
	RevocationMissing   = define("revocation-missing", Warns, "RFC 4998 §4.2", "RFC 6283 §3.3")
	RevocationStale     = define("revocation-stale", Warns, "RFC 4998 §5.3", "RFC 6283 §9.4")
	FetchFailed         = define("revocation-fetch-failed", Warns, "docs/trust.md", "")
	HashWeak            = define("hash-weak", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	SignatureWeak       = define("signature-weak", Doubts, "RFC 4998 §7", "RFC 6283 §9.1")
)

// The profile tr-esor.
var (
	TRESORExtras      = define("tr-esor-optional-field", Warns, trESOR, "")
	TRESORHash        = define("tr-esor-hash", Warns, trESOR, "")
	TRESORSigner      = define("tr-esor-signer", Refutes, trESOR, "")
	TRESORAttributes  = define("tr-esor-token-attributes", Warns, trESOR, "")
	TRESORPath        = define("tr-esor-path", Doubts, trESOR, "")
	TRESORRevocations = define("tr-esor-revocation", Doubts, trESOR, "")
)

// Conversion and renewal.
var (
	HistoryHidden    = define("history-carried", Warns, conversion, "")
	XMLDataUnseen    = define("xml-data-unseen", Warns, conversion, "")
	ParentDropped    = define("parent-dropped", Informs, conversion, "")
	MembersLeft      = define("members-not-renewed", Warns, "RFC 4998 §5.2", "RFC 6283 §4.2.2")
	OutputSuperseded = define("output-superseded", Warns, "docs/migration.md", "")
	AlreadyWeak      = define("already-weak", Warns, "RFC 4998 §7", "RFC 6283 §9.1")
)
