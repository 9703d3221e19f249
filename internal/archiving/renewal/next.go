package renewal

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/verify"
)

// Next is the next time-stamp of one proof: a renewal of either kind, or a seal.
// It holds nothing of the record, so that a large job can keep many.
type Next struct {
	Index  int
	Beside bool // a seal joins its source, and does not replace it
	Method method.Method
	Syntax ers.Syntax
	Form   ers.Form // of a new chain

	validation []ers.Attribute
	profile    verify.Profile
}

// strongHash is that of new chains where the user has chosen none.
const strongHash = ers.SHA512

// FormIn returns the form of a new chain in the proof's place. Within XML it is
// the exclusive one, so that the record means the same when it is taken out.
func FormIn(proof holder.Proof, chosen ers.Form) ers.Form {
	chosen.Hash = cmp.Or(chosen.Hash, strongHash)
	if method, known := c14n.ByURI(chosen.Canonicalization.URI); proof.InXML && (!known || method.Kind != c14n.Exclusive) {
		chosen.Canonicalization = ers.Canonicalization{URI: c14n.Method{Kind: c14n.Exclusive}.URI()}
	}
	return chosen
}

// Weakens reports whether a new chain would have a weaker hash than the proof's last.
func (n Next) Weakens(proof holder.Proof) bool {
	return FormIn(proof, n.Form).Hash.WeakerThan(history.Original(proof.Record).Latest().Hash)
}

// AddTo makes n a step of the plan, with what the user must be told of it. v
// supplies the validation data.
func (n Next) AddTo(ctx context.Context, plan *pipeline.Plan, h *holder.Holder, v *verify.Verifier) (err error) {
	proof := h.Proofs()[n.Index]
	if err := h.CheckGroup(); err != nil && n.Method.StartsChain() {
		return err
	}
	n.Form = FormIn(proof, n.Form)
	v = cmp.Or(v, verify.Integrity())
	n.profile = v.Profile()
	if n.validation, err = v.ValidationData(ctx, history.Original(proof.Record)); err != nil {
		return err
	}
	if err := plan.AddDraft(h, container.Edit{Index: n.Index, Beside: n.Beside}, n.draft); err != nil || !n.Method.StartsChain() {
		return err
	}
	data, err := dataOfChain(proof)
	if err != nil {
		return err
	}
	record := history.Original(proof.Record)
	if left := membersLeft(record, data); left > 0 {
		plan.Note(rule.MembersLeft, n.Syntax, fmt.Sprintf(
			"the record lists %d more hashes than its data explains; if they are members of its group that lie elsewhere, the new time-stamp does not protect them", left))
	}
	if n.Form.Hash != record.Latest().Hash && slices.ContainsFunc(data, (*ers.Object).DigestsOnly) {
		plan.Doubt = "the new digest of its data could not be checked"
		plan.Note(rule.DigestUnchecked, n.Syntax, fmt.Sprintf("nothing shows that the %s digest is of the same data as the older ones", n.Form.Hash))
	}
	for _, member := range h.Members {
		plan.Note(rule.MemberFound, n.Syntax, "the record also covers "+member.Name+", which was included as a member of its group")
	}
	return nil
}

func (n Next) draft(h *holder.Holder) (draft *ers.Draft, err error) {
	proof := h.Proofs()[n.Index]
	var data []*ers.Object
	if n.Method.StartsChain() {
		if data, err = dataOfChain(proof); err != nil {
			return nil, err
		}
	}
	if draft, err = n.draftOf(proof.Record, data); err == nil && h.Embeds {
		draft.KeepTree()
	}
	return draft, err
}

func (n Next) draftOf(record *ers.Record, data []*ers.Object) (_ *ers.Draft, err error) {
	if n.Method == method.Sealed {
		codec, err := anyers.Codec(n.Syntax)
		if err != nil {
			return nil, err
		}
		return n.Form.Seal(codec, history.Original(record), n.validation, data...)
	}
	if !record.Draft {
		items := append(history.MisplacedValidation(record), n.validation...)
		if record, err = pipeline.WithValidation(record, items, n.profile); err != nil {
			return nil, err
		}
	}
	if n.Method == method.HashTreeRenewal {
		return n.Form.RenewHashTree(record, data...)
	}
	return ers.RenewTimeStamp(record)
}

// membersLeft counts the distinct digests that record still covers, and that
// neither data nor a seal explains.
func membersLeft(record *ers.Record, data []*ers.Object) int {
	last := record.Chains[len(record.Chains)-1]
	listed := distinct(last.Stamps[0].Leaves())
	if record.Syntax == ers.XML && len(record.Chains) > 1 {
		listed-- // the digest of the earlier chains
	}
	var digests [][]byte
	for _, object := range data {
		digest, _ := object.Digest(last.Form()) // the verification has had it
		digests = append(digests, digest)
	}
	return min(listed, distinct(record.Initial().Leaves())) - len(record.SealedMembers()) - distinct(digests)
}

func distinct(values [][]byte) int {
	set := map[string]bool{}
	for _, value := range values {
		set[string(value)] = true
	}
	return len(set)
}
