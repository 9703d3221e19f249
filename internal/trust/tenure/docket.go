package tenure

import (
	"cmp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/trust/revocation"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// docket is the validation data of a record, and what has been worked out from it.
type docket struct {
	*Judge
	held   *pki.Store
	opened atomic.Int64

	mu          sync.Mutex
	work        pki.Work
	checker     revocation.Checker
	signers     map[*pki.Certificate]*signer
	assessments map[question]*Assessment
	fetches     int
	contained   map[*token.Token]containment
}

// question is all of a Stamp that its Assessment depends on.
type question struct {
	signer            *pki.Certificate
	algorithm         pki.SignatureAlgorithm
	digest            *hashalg.Algorithm
	hash, imprintHash string
	tokenType         string
	opensChain        bool
	own, chain        Span
	now, clock        time.Time
}

// answersKept bounds what a docket remembers of each kind.
const answersKept = 16

func remember[K comparable, V any](kept *map[K]V, most int, key K, value V) {
	if *kept == nil || len(*kept) >= most {
		*kept = map[K]V{}
	}
	(*kept)[key] = value
}

func (j *Judge) newDocket(held *pki.Store) *docket {
	d := &docket{Judge: j, held: held, work: pki.Work{Extra: j.extra}}
	d.checker.Finder = &pki.Finder{Anchors: &j.anchors, Stores: []*pki.Store{held, j.given}, Work: &d.work}
	return d
}

// assess reports too whether the work stayed within its limit.
func (d *docket) assess(s Stamp, budget *Budget) (_ *Assessment, complete bool) {
	t := s.Token
	key := question{s.Signer, t.Algorithm, t.SignerDigest, s.Hash, t.ImprintHash, t.Type, s.OpensChain, s.Own, s.Chain, s.Now, s.Clock}
	d.mu.Lock()
	defer d.mu.Unlock()
	if a := d.assessments[key]; a != nil {
		budget.steps += a.steps
		return a, true
	}
	var w weighing
	before := d.work.Steps()
	if s.Signer != nil {
		w = d.weighSigner(s)
	}
	budget.steps += w.steps + d.work.Steps() - before
	err := cmp.Or(d.work.Err(), d.held.Overflow)
	if err != nil {
		w.giveUp(err)
	}
	a := d.conclude(s, w)
	if err == nil {
		remember(&d.assessments, answersKept, key, a)
	}
	return a, d.work.Err() == nil
}

// abandoned is the assessment of a stamp for which no work is left.
func (d *docket) abandoned(s Stamp) *Assessment {
	var w weighing
	if s.Signer != nil {
		w.expires(s.Signer)
	}
	w.giveUp(pki.ErrWork)
	return d.conclude(s, w)
}

func (w *weighing) giveUp(err error) {
	w.qualified = false
	w.add(rule.TrustTooCostly, "trust could not be judged in full, since the record is %v", err)
}

// conclude adds the token's own algorithms to what is known of its signer.
func (j *Judge) conclude(s Stamp, w weighing) *Assessment {
	if s.Signer != nil {
		j.demand(&w.notes, &w.end, rule.SignatureWeak, s.Own, policy.TokenUses(s.Token, s.Signer))
	}
	var hashes, whole deadline
	uses := policy.TreeUses(s.Hash, s.Token)
	if !s.OpensChain {
		j.demand(new(notes), &whole, rule.HashWeak, Span{From: s.Own.From, Until: s.Own.From}, uses[:1])
		uses = uses[1:]
	}
	j.demand(&w.notes, &hashes, rule.HashWeak, s.Chain, uses)
	a := &Assessment{Notes: w.notes, Service: w.service, Qualified: w.qualified, steps: w.steps}
	if j.rules.TermsOnly {
		a.Notes = nil
	}
	if w.route != nil {
		a.Path = w.route.names
		a.Anchor = w.route.anchor
	}
	a.Hashes = Term{hashes.end(), hashes.passedBy(s.Chain.Until)}
	a.Signature = Term{w.end.end(), w.end.passedBy(s.Own.Until)}
	if a.Holds = a.Signature.Or(a.Hashes.End).Or(whole.end()); a.Holds.At.Before(s.Own.From) && a.Holds.Reason != "" {
		a.Holds.At = s.Own.From
	}
	a.Signature.End = a.Signature.Or(w.excused.end())
	if w.excused.format != "" && (a.Holds.Reason == "" || a.Holds.At.After(s.Own.Until)) {
		a.Holds = End{s.Own.Until, "a trusted list vouches for the expired certificate " + w.excused.about.String()}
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
			n.add(broken, "the algorithm policy does not allow %s on %s", u, moment(span.From))
		case until.Before(policy.Never):
			end.lower(deadline{at: until, format: "%s becomes weak", about: u})
			if !until.After(span.Until) {
				n.add(broken, "%s counts as weak since %s, before %s", u, until.Format(time.DateOnly), span.end())
			}
		}
	}
}
