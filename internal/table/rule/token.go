package rule

// Tokens.
var (
	TokenMalformed       = define("token-malformed", Refutes, "RFC 3161 §2.4.2", "")
	TokenUnsupported     = define("token-unsupported", Doubts, "RFC 4998 §4.1", "RFC 6283 §3.1.2")
	TokenSignature       = define("token-signature", Refutes, "RFC 5652 §5.6", "")
	TokenAttributes      = define("token-attributes", Refutes, "RFC 5652 §5.3", "")
	TokenBinding         = define("token-binding", Refutes, "RFC 3161 §2.4.2", "")
	TokenImprint         = define("token-imprint-length", Refutes, "RFC 3161 §2.4.2", "")
	TokenExtension       = define("token-critical-extension", Doubts, "RFC 3161 §2.4.2", "")
	TokenIrregular       = define("token-irregular", Informs, "RFC 3161 §2.4.2", "")
	TokenPartsUnjudged   = define("token-parts-not-judged", Informs, "RFC 5652 §5.3", "")
	TokenDigestShort     = define("token-digest-short", Doubts, "RFC 9882 §3.3", "")
	SignatureUnsupported = define("signature-unsupported", Doubts, "RFC 5652 §5.6", "")
	CertificateMissing   = define("certificate-missing", Doubts, "RFC 4998 §4.2", "RFC 6283 §3.3")
	TestAuthority        = define("test-authority", Warns, renewal, "")
)
