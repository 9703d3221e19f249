package rule

const trust = "docs/trust.md"

// Trust.
var (
	NoTrustAnchor       = define("no-trust-anchor", Doubts, "RFC 5280 §6.1", "")
	PathUntrusted       = define("path-untrusted", Doubts, "RFC 5280 §6.1", "")
	PathNotCA           = define("path-not-ca", Doubts, "RFC 5280 §6.1.4", "")
	PathTooLong         = define("path-too-long", Doubts, "RFC 5280 §6.1.4", "")
	PathNames           = define("path-name-constraints", Doubts, "RFC 5280 §4.2.1.10", "")
	PathExtension       = define("path-critical-extension", Doubts, "RFC 5280 §4.2", "")
	PathPolicy          = define("path-policy", Doubts, "RFC 5280 §6.1.5", "")
	AnchorBelowRoot     = define("anchor-below-root", Warns, "RFC 5280 §6.1.1", "")
	ChainModel          = define("chain-validity-model", Warns, trust, "")
	TrustTooCostly      = define("trust-too-costly", Doubts, "docs/limits.md", "")
	SignerPurpose       = define("signer-purpose", Refutes, "RFC 3161 §2.3", "")
	SignerPurposeLoose  = define("signer-purpose-loose", Warns, "RFC 3161 §2.3", "")
	SignerKeyUsage      = define("signer-key-usage", Refutes, "RFC 5280 §4.2.1.3", "")
	CertificateNotValid = define("certificate-not-valid", Doubts, "RFC 5280 §6.1.3", "")
	RenewedLate         = define("renewed-late", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	Expired             = define("expired", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	Lapsed              = define("lapsed", Warns, "RFC 4998 §5.3", "RFC 6283 §4.3")
	TimeInFuture        = define("time-in-future", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	Revoked             = define("revoked", Refutes, "RFC 3161 §4", "RFC 6283 §9.4")
	RevokedLater        = define("revoked-later", Informs, "RFC 3161 §4", "RFC 6283 §9.4")
	RevokedUnclear      = define("revoked-reason-unclear", Doubts, "RFC 3161 §4", "")
	RevocationUnusable  = define("revocation-unusable", Doubts, "RFC 5280 §6.3.3", "")
	OnHold              = define("certificate-on-hold", Doubts, "RFC 5280 §5.3.1", "")
	RevocationMissing   = define("revocation-missing", Warns, "RFC 4998 §4.2", "RFC 6283 §3.3")
	RevocationStale     = define("revocation-stale", Warns, "RFC 4998 §5.3", "RFC 6283 §9.4")
	FetchFailed         = define("revocation-fetch-failed", Warns, trust, "")
	HashWeak            = define("hash-weak", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	SignatureWeak       = define("signature-weak", Doubts, "RFC 4998 §7", "RFC 6283 §9.1")
)

// Trusted lists.
var (
	ListFailed    = define("trusted-list-failed", Warns, trust, "")
	ListStale     = define("trusted-list-stale", Warns, trust, "")
	ServiceStatus = define("service-status", Doubts, trust, "")
	ListedExpired = define("listed-certificate-expired", Warns, trust, "")
)

// The profile tr-esor.
var (
	TRESORExtras      = define("tr-esor-optional-field", Warns, trESOR, "")
	TRESORHash        = define("tr-esor-hash", Warns, trESOR, "")
	TRESORSigner      = define("tr-esor-signer", Refutes, trESOR, "")
	TRESORAttributes  = define("tr-esor-token-attributes", Warns, trESOR, "")
	TRESORPath        = define("tr-esor-path", Doubts, trESOR, "")
	TRESORRevocations = define("tr-esor-revocation", Doubts, trESOR, "")
	TRESOROCSPForm    = define("tr-esor-ocsp-form", Warns, trESOR+" A3.4-7", "")
	TRESORForeignHash = define("tr-esor-foreign-hash", Warns, annexF, "")
)
