package pki

import "github.com/erskit/erskit/internal/table/limits"

// Signed is a certificate, a CRL or an OCSP response.
type Signed interface{ signedPart() *signed }

func (s *signed) signedPart() *signed { return s }

// Work counts what one inquiry spends, since anyone can add certificates and
// revocation data to a record. Once Err is set, any answer may be incomplete.
// The zero value is ready for use, by one goroutine.
type Work struct {
	// Extra is allowed on top of limits.TrustSteps.
	Extra int

	steps   int
	err     error
	checked map[signedBy]error
}

type signedBy struct {
	item *signed
	key  *PublicKey
}

// ErrWork reports that limits.TrustSteps was passed.
var ErrWork = limits.Exceeded("steps of work on certificates and revocation data", limits.TrustSteps)

// Steps returns what was spent.
func (w *Work) Steps() int { return w.steps }

// Err returns the limit that was passed, if one was.
func (w *Work) Err() error { return w.err }

// GiveUp ends the work, unless it has ended already.
func (w *Work) GiveUp(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Spend counts steps, and reports whether work may go on.
func (w *Work) Spend(steps int) bool {
	w.steps += steps
	if w.steps > limits.TrustSteps+w.Extra && w.err == nil {
		w.err = ErrWork
	}
	return w.err == nil
}

const (
	stepsPerCost = 100 // see PublicKey.Cost
	bytesPerStep = 256 // of the slowest hash function
)

// Allowance returns steps that are ample to check all of m.
func (m *Material) Allowance() (steps int) {
	for _, items := range [...][][]byte{m.Certificates, m.CRLs, m.OCSP} {
		for _, item := range items {
			steps += 20*stepsPerCost + 4*len(item)/bytesPerStep
		}
	}
	return steps
}

// Verify checks that key signed item.
func (w *Work) Verify(item Signed, key *PublicKey) error {
	pair := signedBy{item.signedPart(), key}
	err, done := w.checked[pair]
	steps := 1
	if !done {
		steps = key.Cost()*stepsPerCost + len(pair.item.content)/bytesPerStep
	}
	switch {
	case !w.Spend(steps):
		return w.err
	case done:
		return err
	case w.checked == nil:
		w.checked = map[signedBy]error{}
	}
	err = pair.item.checkSignature(key)
	w.checked[pair] = err
	return err
}
