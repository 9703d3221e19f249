package rule

// Data and links.
var (
	DataMismatch            = define("data-mismatch", Refutes, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DataNotChecked          = define("data-not-checked", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DigestMissing           = define("digest-missing", Doubts, "RFC 4998 §5.3", "RFC 6283 §4.3")
	DataNotCanonicalised    = define("data-not-canonicalised", Doubts, "RFC 6283 §4.1.2", "")
	DataHashedPlain         = define("data-hashed-plain", Informs, "RFC 6283 §4.1.2", "")
	DataPartlyCovered       = define("data-partly-covered", Warns, "RFC 6283 §4.1.2", "")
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

// Source records.
var (
	SourceUnreadable = define("source-unreadable", Refutes, conversion, "")
	SourceAltered    = define("source-altered", Refutes, conversion, "")
	SourceNotTied    = define("source-not-tied", Refutes, conversion, "")
	SourceCarried    = define("source-carried", Informs, conversion, "")
	SourceSealed     = define("source-sealed", Informs, conversion, "")
)
