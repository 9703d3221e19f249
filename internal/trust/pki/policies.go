package pki

import (
	"fmt"
	"math"
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
)

// PolicySettings are the inputs (c), (e), (f) and (g) of RFC 5280 §6.1.1.
type PolicySettings struct {
	Acceptable                           []ber.OID // any policy if empty
	Explicit, InhibitMapping, InhibitAny bool
}

var anyPolicy = ber.MustOID("2.5.29.32.0")

const unlimited = math.MaxInt32

// policyCounters are the certificates that may still follow before each rule holds.
type policyCounters struct{ explicit, mapping, anyPolicy int }

var noPolicyLimits = policyCounters{unlimited, unlimited, unlimited}

func (n *policyCounters) lower(to policyCounters) {
	*n = policyCounters{min(n.explicit, to.explicit), min(n.mapping, to.mapping), min(n.anyPolicy, to.anyPolicy)}
}

func (s PolicySettings) counters() policyCounters {
	zeroIf := func(set bool) int {
		if set {
			return 0
		}
		return unlimited
	}
	return policyCounters{zeroIf(s.Explicit), zeroIf(s.InhibitMapping), zeroIf(s.InhibitAny)}
}

func (s PolicySettings) accepts(policy ber.OID) bool {
	return len(s.Acceptable) == 0 || slices.Contains(s.Acceptable, anyPolicy) || slices.Contains(s.Acceptable, policy)
}

func readPolicies(r *ber.Reader) (policies []ber.OID) {
	for r.More() {
		policies = append(policies, r.Enter(ber.Sequence).OID())
	}
	return policies
}

func readMappings(r *ber.Reader) map[ber.OID][]ber.OID {
	mappings := map[ber.OID][]ber.OID{}
	for r.More() {
		pair := r.Enter(ber.Sequence)
		from := pair.OID()
		mappings[from] = append(mappings[from], pair.OID())
	}
	return mappings
}

// policyLevel is the lowest level of the valid_policy_tree. Nodes of one policy
// are merged, since the tree itself can grow exponentially. Each is true if
// a branch that leads to it starts with a policy that the user accepts.
type policyLevel map[ber.OID]bool

// checkPolicies processes certificate policies as RFC 5280 §6.1 does.
func (p Path) checkPolicies(settings PolicySettings) error {
	left := settings.counters()
	level := policyLevel{anyPolicy: true}
	below := p // a signer that is its own anchor still answers for its policies
	if len(p) > 1 {
		below = p[:len(p)-1]
		left.lower(p.Anchor().policyLimits)
	}
	for i, c := range slices.Backward(below) {
		level = level.under(c, settings, left.anyPolicy > 0 || i > 0 && c.SelfIssued())
		if i == 0 {
			break
		}
		var err error
		if level, err = level.mapped(c, settings, left.mapping > 0); err != nil {
			return err
		}
		if !c.SelfIssued() {
			left = policyCounters{left.explicit - 1, left.mapping - 1, left.anyPolicy - 1}
		}
		left.lower(c.policyLimits)
	}
	if left.explicit > 1 && p[0].policyLimits.explicit > 0 { // §6.1.5 (a) and (b)
		return nil
	}
	for _, accepted := range level {
		if accepted {
			return nil
		}
	}
	return fmt.Errorf("%w for %s, and one is required", ErrPolicy, p[0])
}

// under returns the nodes that c adds below the expected ones (§6.1.3 d and e).
func (expected policyLevel) under(c *Certificate, settings PolicySettings, anyCounts bool) policyLevel {
	next := policyLevel{}
	asserted := readPolicies(ber.NewReader(c.policies))
	for _, policy := range asserted {
		switch accepted, matched := expected[policy]; {
		case policy == anyPolicy:
		case matched:
			next[policy] = accepted
		case expected[anyPolicy]:
			next[policy] = settings.accepts(policy)
		}
	}
	if anyCounts && slices.Contains(asserted, anyPolicy) {
		for policy, accepted := range expected {
			next[policy] = accepted
		}
	}
	return next
}

// mapped returns what the certificate below c is expected to assert (§6.1.4 a and b).
func (level policyLevel) mapped(c *Certificate, settings PolicySettings, allowed bool) (policyLevel, error) {
	mappings := readMappings(ber.NewReader(c.mappings))
	next := policyLevel{}
	for policy, accepted := range level {
		if mappings[policy] == nil {
			next[policy] = accepted
		}
	}
	for from, targets := range mappings {
		if from == anyPolicy || slices.Contains(targets, anyPolicy) {
			return nil, fmt.Errorf("%w: %s maps anyPolicy", ErrPolicy, c)
		}
		accepted, present := level[from]
		if !present {
			accepted = settings.accepts(from)
			present = level[anyPolicy]
		}
		if !present || !allowed {
			continue
		}
		for _, to := range targets {
			next[to] = next[to] || accepted
		}
	}
	return next, nil
}
