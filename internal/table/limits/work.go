package limits

// Bounds on the work that the links and tokens of a record may cause, with
// those of the sources within it.
const (
	// SignatureWork counts the check of a token's signature on the curve P-256
	// as one, and others by what they take.
	SignatureWork = 20_000
	HashedBytes   = 512 << 20 // the data aside
	// TokenCertificateBytes is for the distinct certificates in all tokens.
	TokenCertificateBytes = 4 << 20
)

// Work counts what one verification does, and fails once a limit is passed.
type Work struct {
	signatures, bytes, certificateBytes int64
	seen                                map[string]bool // certificates
}

func charge(spent *int64, amount int, limit int64, what string) error {
	*spent += int64(amount)
	if *spent > limit {
		return Exceeded(what, limit)
	}
	return nil
}

// Signature counts signature checks of the cost.
func (w *Work) Signature(cost int) error {
	return charge(&w.signatures, cost, SignatureWork, "units of work on the signatures of a record's tokens")
}

// Bytes counts bytes that are hashed or searched.
func (w *Work) Bytes(size int) error {
	return charge(&w.bytes, size, HashedBytes, "bytes of a record to hash, counted each time")
}

// Certificates counts those of a token.
func (w *Work) Certificates(all [][]byte) error {
	const usualBytes = 128 << 10 // below which telling repeats apart is not worth its cost
	for _, der := range all {
		if w.seen[string(der)] {
			continue
		}
		if err := charge(&w.certificateBytes, len(der), TokenCertificateBytes, "bytes of certificates in a record's tokens"); err != nil {
			return err
		}
		if w.certificateBytes > usualBytes {
			if w.seen == nil {
				w.seen = map[string]bool{}
			}
			w.seen[string(der)] = true
		}
	}
	return nil
}

// Bounds on the search for the cause of a mismatch, past which none is named.
const (
	ExplainedBytes = 512 << 10 // of a record or a tree
	Explanations   = 4         // tries on its earlier chains
)
