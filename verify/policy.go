package verify

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// Policy says in which years each algorithm is sound. One that it does not
// list never is. See ParsePolicy.
type Policy struct{ table policy.Policy }

var builtInPolicy = &Policy{*policy.BuiltIn}

// ParsePolicy reads a policy in the XML of RFC 5698, or in the XML or JSON of
// ETSI TS 119 322. It replaces the built-in one. A signature on it is not
// checked. An algorithm counts as weak from the start of its End date.
func ParsePolicy(data []byte) (*Policy, error) {
	table, err := policy.Parse(data)
	if err != nil {
		return nil, err
	}
	return &Policy{*table}, nil
}

func (p *Policy) rules() *policy.Policy { return &p.table }

func tokenUses(s *stamp) []policy.Use { return policy.TokenUses(s.token, s.signer) }

func pathUses(path pki.Path) []policy.Use { return policy.PathUses(path) }

func treeUses(s *stamp) []policy.Use { return policy.TreeUses(string(s.Hash), s.token) }

// judge demands that each use was sound throughout d.
func (p *Policy) judge(a *assessment, broken rule.Rule, d duty, uses ...policy.Use) {
	for _, u := range uses {
		end := p.rules().SoundUntil(u, d.from)
		p.lower(&a.limit, d.from, u)
		switch {
		case end.After(d.until):
		case end.IsZero():
			a.add(broken, fmt.Sprintf("the algorithm policy does not allow %s on %s", u, moment(d.from)))
		default:
			a.add(broken, fmt.Sprintf("%s counts as weak since %s, before %s", u, end.Format(time.DateOnly), d.end()))
		}
	}
}

// lower brings limit down to when the first of uses stops being sound.
func (p *Policy) lower(limit *deadline, from time.Time, uses ...policy.Use) {
	for _, u := range uses {
		switch end := p.rules().SoundUntil(u, from); {
		case end.IsZero():
			limit.lower(from, fmt.Sprintf("the algorithm policy does not allow %s", u))
		case end.Before(policy.Never):
			limit.lower(end, fmt.Sprintf("%s becomes weak", u))
		}
	}
}
