package limits

// Bounds on the work that one time-stamp token can cause.
const (
	Certificates    = 1_000 // in one token
	RevocationItems = 1_000 // in one token
	TokenAttributes = 100   // signed, and again unsigned
	PathLength      = 12
	PathCandidates  = 200 // issuers tried for one signer
	RSAKeyBits      = 16_384
)
