package limits

// Bounds on the work that one time-stamp token can cause.
const (
	Certificates    = 1_000 // in one token
	RevocationItems = 1_000 // in one token
	TokenAttributes = 100   // signed, and again unsigned
	RSAKeyBits      = 16_384
)

// Bounds on one certificate.
const (
	CertificateBytes = 1 << 20
	NameBytes        = 64 << 10 // of a distinguished name
	NameParts        = 64
	Extensions       = 100 // also of a CRL, an OCSP response or a token
	KeyPurposes      = 64
)

// Bounds on the work of judging the trust in one record.
const (
	ValidationItems = 50_000 // distinct certificates, CRLs and OCSP answers
	PathLength      = 12
	Paths           = 64  // from one certificate to the anchors
	PathCandidates  = 200 // namesakes looked at for a path that no anchor confirms
	IssuerFetches   = 16
	// TrustSteps are of about a microsecond each; a signature counts 100 or more.
	TrustSteps = 2_000_000
)
