package verify

import (
	"crypto/sha256"

	"github.com/erskit/erskit/internal/trust/policy"
)

// Policy says in which years each algorithm is sound. One that it does not
// list never is. See ParsePolicy.
type Policy struct {
	table policy.Policy
	// digest is that of its file, and zero for the built-in one.
	digest [sha256.Size]byte
}

var builtInPolicy = &Policy{table: *policy.BuiltIn}

// ParsePolicy reads a policy in the XML of RFC 5698, or in the XML or JSON of
// ETSI TS 119 322. It replaces the built-in one. A signature on it is not
// checked. An algorithm counts as weak from the start of its End date.
func ParsePolicy(data []byte) (*Policy, error) {
	table, err := policy.Parse(data)
	if err != nil {
		return nil, err
	}
	return &Policy{*table, sha256.Sum256(data)}, nil
}

func (p *Policy) rules() *policy.Policy { return &p.table }
