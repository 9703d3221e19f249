// Package rule is the table of all finding codes. Codes are stable: one may be
// added, but never renamed or reused. docs/findings.md explains each.
package rule

// Effect is what a finding does to a verdict.
type Effect int

// The effects, mildest first.
const (
	Informs Effect = iota
	Warns
	Doubts  // at best indeterminate
	Refutes // invalid
)

// Rule is one kind of finding.
type Rule struct {
	Code   string
	Effect Effect
	clause string
	inXML  string // the clause for XML records, if it is another
}

// Clause returns what the rule rests on.
func (r Rule) Clause(xml bool) string {
	if xml && r.inXML != "" {
		return r.inXML
	}
	return r.clause
}

// Raised returns the rule with the effect, for a profile that takes it more seriously.
func (r Rule) Raised(effect Effect) Rule {
	r.Effect = effect
	return r
}

// All lists every rule.
var All []Rule

func define(code string, effect Effect, clause, inXML string) Rule {
	All = append(All, Rule{code, effect, clause, inXML})
	return All[len(All)-1]
}

const (
	conversion = "docs/conversion.md"
	renewal    = "docs/renewal.md"
	trESOR     = "BSI TR-03125 annex ERS"
)
