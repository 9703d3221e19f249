package validity

import (
	"cmp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/trust/revocation"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// validator assesses time-stamps against the validation data of a record, and
// caches the results. Records with the same validation data share one.
type validator struct {
	*Judge
	held   *pki.Store
	opened atomic.Int64

	mu          sync.Mutex
	work        pki.Work
	checker     revocation.Checker
	signers     map[*pki.Certificate]*signer
	assessments map[assessmentKey]*Assessment
	fetches     int
	contained   map[*token.Token]containment
}

// assessmentKey holds the fields of a Stamp that its Assessment depends on.
type assessmentKey struct {
	signer            *pki.Certificate
	algorithm         pki.SignatureAlgorithm
	digest            *hashalg.Algorithm
	hash, imprintHash string
	manifestHashes    string
	tokenType         string
	opensChain        bool
	own, chain        Span
	now, clock        time.Time
}

// assessmentsKept bounds the assessments that a validator caches.
const assessmentsKept = 16

func remember[K comparable, V any](kept *map[K]V, most int, key K, value V) {
	if *kept == nil || len(*kept) >= most {
		*kept = map[K]V{}
	}
	(*kept)[key] = value
}

func (j *Judge) newValidator(held *pki.Store) *validator {
	v := &validator{Judge: j, held: held, work: pki.Work{Extra: j.extra}}
	v.checker.Finder = &pki.Finder{Anchors: &j.anchors, Stores: []*pki.Store{held, j.given}, Work: &v.work}
	v.checker.Lists = j.rules.Lists
	return v
}

// assess returns the assessment of s, and whether the work stayed within its limit.
func (v *validator) assess(s Stamp, budget *Budget) (_ *Assessment, complete bool) {
	t := s.Token
	key := assessmentKey{s.Signer, t.Algorithm, t.SignerDigest, s.Hash, t.ImprintHash, strings.Join(s.ManifestHashes, " "), t.Type, s.OpensChain, s.Own, s.Chain, s.Now, s.Clock}
	v.mu.Lock()
	defer v.mu.Unlock()
	if a := v.assessments[key]; a != nil {
		budget.steps += a.steps
		return a, true
	}
	var result pathResult
	before := v.work.Steps()
	if s.Signer != nil {
		result = v.checkSigner(s)
	}
	budget.steps += result.steps + v.work.Steps() - before
	err := cmp.Or(v.work.Err(), v.held.Overflow)
	if err != nil {
		result.giveUp(err)
	}
	a := v.conclude(s, result)
	if err == nil {
		remember(&v.assessments, assessmentsKept, key, a)
	}
	return a, v.work.Err() == nil
}

// abandoned is the assessment of a stamp for which no work is left.
func (v *validator) abandoned(s Stamp) *Assessment {
	var result pathResult
	if s.Signer != nil {
		result.expires(s.Signer)
	}
	result.giveUp(pki.ErrWork)
	return v.conclude(s, result)
}

func (result *pathResult) giveUp(err error) {
	result.qualified = false
	result.add(rule.TrustTooCostly, "trust could not be judged in full, since the record is %v", err)
}

// conclude adds the token's own algorithms to what is known of its signer.
func (j *Judge) conclude(s Stamp, result pathResult) *Assessment {
	if s.Signer != nil {
		j.demand(&result.notes, &result.end, rule.SignatureWeak, s.Own, policy.TokenUses(s.Token, s.Signer))
	}
	var hashes, whole deadline
	uses := policy.TreeUses(s.Hash, s.Token)
	if !s.OpensChain {
		j.demand(new(notes), &whole, rule.HashWeak, Span{From: s.Own.From, Until: s.Own.From}, uses[:1])
		uses = uses[1:]
	}
	for _, hash := range s.ManifestHashes {
		if hash != s.Hash {
			uses = append(uses, policy.ManifestUse(hash))
		}
	}
	j.demand(&result.notes, &hashes, rule.HashWeak, s.Chain, uses)
	a := &Assessment{Notes: result.notes, Service: result.service, Qualified: result.qualified, steps: result.steps}
	if j.rules.TermsOnly {
		a.Notes = nil
	}
	if result.route != nil {
		a.Path = result.route.names
		a.Anchor = result.route.anchor
	}
	a.Hashes = Term{hashes.end(), hashes.passedBy(s.Chain.Until)}
	a.Signature = Term{result.end.end(), result.end.passedBy(s.Own.Until)}
	a.Holds = a.Signature.Or(a.Hashes.End).Or(whole.end())
	if a.Holds.At.Before(s.Own.From) && a.Holds.Reason != "" {
		a.Holds.At = s.Own.From
	}
	a.Signature.End = a.Signature.Or(result.excused.end())
	if result.excused.format != "" && (a.Holds.Reason == "" || a.Holds.At.After(s.Own.Until)) {
		a.Holds = End{s.Own.Until, "a trusted list vouches for the expired certificate " + result.excused.about.String()}
	}
	return a
}

// demand notes each use that is not sound throughout the span, and lowers end to the first that stops.
func (j *Judge) demand(n *notes, end *deadline, broken rule.Rule, span Span, uses []policy.Use) {
	for i := range uses {
		u := &uses[i]
		switch until := j.rules.Algorithms.SoundUntil(*u, span.From); {
		case until.IsZero():
			end.lower(deadline{at: span.From, format: "the algorithm policy does not allow %s", about: u})
			n.add(broken, "the algorithm policy does not allow %s on %s", u, utc.Format(span.From))
		case until.Before(policy.Never):
			end.lower(deadline{at: until, format: "%s becomes weak", about: u})
			if !until.After(span.Until) {
				n.add(broken, "%s counts as weak since %s, before %s", u, until.Format(time.DateOnly), span.end())
			}
		}
	}
}
