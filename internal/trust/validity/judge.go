package validity

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
	"github.com/erskit/erskit/internal/work/cache"
)

// Rules holds what an Assessment depends on besides the record.
type Rules struct {
	Anchors    []*pki.Certificate
	Lists      *lists.Set // may be nil
	Given      pki.Material
	Algorithms *policy.Policy
	Policies   pki.PolicySettings
	// Strict allows no departure from the RFCs. NeedsStatus only makes a lack
	// of revocation data a doubt.
	Strict, NeedsStatus bool
	// TermsOnly leaves out paths and revocation, and all notes.
	TermsOnly bool
	// Online, if not nil, fetches revocation data, and with FetchIssuers also
	// the certificates that a path lacks.
	Online       *fetch.Client
	FetchIssuers bool
}

// Judge applies Rules to many records. It is safe for concurrent use.
type Judge struct {
	rules Rules
	// chosen are the anchors that the user gave, listed those of the lists, and anchors both.
	chosen, listed, anchors pki.Pool
	given                   *pki.Store
	// extra is the work allowed for the user's own validation data, on top of a record's limit.
	extra int
	// validators is keyed by the whole of a record's validation data, which the
	// records of a batch share, and mostly those of one authority too.
	validators cache.Cache[*validator]
}

// NewJudge returns a Judge.
func NewJudge(rules Rules) *Judge {
	j := &Judge{rules: rules, given: pki.NewStore(rules.Given, math.MaxInt), extra: rules.Given.Allowance()}
	j.chosen.Add(rules.Anchors...)
	j.anchors.Add(rules.Anchors...)
	if rules.Lists != nil {
		j.listed.Add(rules.Lists.Anchors()...)
		j.anchors.Add(rules.Lists.Anchors()...)
	}
	j.validators = cache.Cache[*validator]{Budget: validatorBytes, Parse: func(key []byte) (*validator, error) {
		return j.newValidator(pki.NewStore(unpack(key), limits.ValidationItems)), nil
	}}
	return j
}

// HasAnchors reports whether anything is trusted.
func (j *Judge) HasAnchors() bool { return len(j.anchors.All) > 0 }

func (j *Judge) raised(broken rule.Rule, effect rule.Effect) rule.Rule {
	if j.rules.Strict {
		return broken.Raised(effect)
	}
	return broken
}

const (
	validatorBytes = 16 << 20
	// validatorOverhead is the memory that any validator takes. The cache counts
	// the bytes of its keys, so a key is padded to this length.
	validatorOverhead = 8 << 10
)

var keyBuffers = sync.Pool{New: func() any { return new([]byte) }}

// pack appends m to key, so that unpack gives it back.
func pack(key []byte, m pki.Material) []byte {
	for _, items := range [...][][]byte{m.Certificates, m.CRLs, m.OCSP} {
		key = binary.BigEndian.AppendUint32(key, uint32(len(items)))
		for _, item := range items {
			key = append(binary.BigEndian.AppendUint32(key, uint32(len(item))), item...)
		}
	}
	return append(key, make([]byte, max(0, validatorOverhead-len(key)))...)
}

func unpack(key []byte) (m pki.Material) {
	number := func() int {
		n := binary.BigEndian.Uint32(key)
		key = key[4:]
		return int(n)
	}
	for _, items := range [...]*[][]byte{&m.Certificates, &m.CRLs, &m.OCSP} {
		for range number() {
			length := number()
			*items = append(*items, key[:length:length])
			key = key[length:]
		}
	}
	return m
}

func packedSize(m pki.Material) (size int) {
	for _, items := range [...][][]byte{m.Certificates, m.CRLs, m.OCSP} {
		for _, item := range items {
			size += 4 + len(item)
		}
	}
	return size
}

// Budget is the work that the records of one file have caused. The zero value is none.
type Budget struct {
	steps int
	own   pki.Work // see SelfContained
}

// Inquiry judges the time-stamps of one record. It is for one goroutine.
type Inquiry struct {
	validator *validator
	shared    bool
	budget    *Budget
}

// Open starts an Inquiry into a record that holds the validation data.
func (j *Judge) Open(ctx context.Context, held pki.Material, budget *Budget) *Inquiry {
	if j.rules.TermsOnly {
		held = pki.Material{Certificates: held.Certificates}
	}
	// What the network says changes, and has a cache of its own.
	if j.rules.Online != nil || packedSize(held) > validatorBytes/5 {
		v := j.newValidator(pki.NewStore(held, limits.ValidationItems))
		if j.rules.Online != nil {
			v.checker.FetchWith(ctx, j.rules.Online)
		}
		return &Inquiry{budget: budget, validator: v}
	}
	buffer := keyBuffers.Get().(*[]byte) //nolint:forcetypeassert // see New
	defer keyBuffers.Put(buffer)
	*buffer = pack((*buffer)[:0], held)
	v, _ := j.validators.Get(*buffer) // parsing never fails, and works on a copy of so small a key
	return &Inquiry{budget: budget, validator: v, shared: v.opened.Add(1) > 1}
}

// Certificates returns those of the record, those given, and the anchors.
func (q *Inquiry) Certificates() []*pki.Certificate {
	v := q.validator
	return slices.Concat(v.held.Certificates.All, v.given.Certificates.All, v.anchors.All)
}

// Assess returns how long s holds.
func (q *Inquiry) Assess(s Stamp) *Assessment {
	if q.budget.steps > limits.TrustSteps+q.validator.extra {
		return q.validator.abandoned(s)
	}
	a, complete := q.validator.assess(s, q.budget)
	if !complete && q.shared { // other records must not use up this one's allowance
		q.validator = q.validator.newValidator(q.validator.held)
		q.shared = false
		return q.Assess(s)
	}
	return a
}
