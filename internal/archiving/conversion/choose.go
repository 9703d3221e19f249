package conversion

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/remark"
	"github.com/erskit/erskit/internal/archiving/renewal"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// conversion is that of one proof.
type conversion struct {
	Options
	holder   *holder.Holder
	proof    holder.Proof
	source   *ers.Record
	data     []*ers.Object
	dialects []string // of the source

	// A method other than a seal leaves its record in edit.
	edit     container.Edit
	findings []verify.Finding
}

func (o Options) conversionOf(h *holder.Holder, index int) *conversion {
	proof := h.Proofs()[index]
	other := ers.ASN1
	if proof.Record.Syntax == ers.ASN1 {
		other = ers.XML
	}
	o.To = cmp.Or(o.To, other)
	o.Method = cmp.Or(o.Method, method.Auto)
	form := renewal.FormIn(proof, ers.Form{Hash: o.Hash, Canonicalization: o.Canonicalization})
	o.Hash = form.Hash
	o.Canonicalization = form.Canonicalization
	return &conversion{Options: o, holder: h, proof: proof, source: proof.Record, edit: container.Edit{Index: index}}
}

func (c *conversion) willCarry() bool {
	isAllThatIsLeft := c.Method == method.Auto && !c.MaySeal() && c.whyNotDirect() != ""
	return c.Method == method.Carried || isAllThatIsLeft
}

func (c *conversion) sealForm() ers.Form {
	return ers.Form{Hash: c.Hash, Canonicalization: c.Canonicalization}
}

func (c *conversion) codec() ers.Codec {
	codec, _ := anyers.Codec(c.To) // Check has passed it
	return codec
}

func (c *conversion) expect(data []*ers.Object) {
	if c.MaySeal() {
		c.sealForm().Expect(c.To, data...)
	}
	for _, object := range data {
		for _, chain := range c.source.Chains { // a method may hash before the source is verified
			object.Expect(chain.Form())
		}
		for _, canonicalization := range c.canonicalizations() {
			object.Expect(ers.Form{Hash: c.source.Initial().Hash, Canonicalization: canonicalization})
		}
	}
}

// addTo makes the conversion a step of the plan, which is named for the last
// method that was not direct.
func (c *conversion) addTo(ctx context.Context, plan *pipeline.Plan) (err error) {
	if c.data, err = holder.DataOf(c.proof); err != nil {
		return err
	}
	chosen, err := c.choose()
	if err != nil {
		return err
	}
	if chosen != method.Direct {
		plan.Method = chosen
	}
	if chosen == method.Sealed {
		return c.seal(ctx, plan)
	}
	plan.Add(c.edit)
	plan.Findings = append(plan.Findings, c.findings...)
	return nil
}

// choose picks the method and, unless that is a seal, makes the record.
func (c *conversion) choose() (chosen method.Method, err error) {
	original := history.Original(c.source)
	whyNotDirect := c.whyNotDirect()
	switch {
	case c.Method == method.Sealed:
		return method.Sealed, nil
	case original != c.source && original.Syntax == c.To:
		c.edit.Record = original
		return method.Restored, nil
	case c.source.Syntax == c.To && !c.source.Draft:
		c.edit.Record = c.source
		return method.Direct, c.placeValidation()
	case c.Method == method.Direct && whyNotDirect != "":
		return "", noMethod(whyNotDirect, ErrCarryOrSeal)
	case c.willCarry():
		return method.Carried, c.carry()
	case whyNotDirect != "":
		return method.Sealed, nil
	}
	err = c.direct()
	if c.Method == method.Auto && c.MaySeal() && errors.As(err, new(*NoMethodError)) {
		return method.Sealed, nil
	}
	return method.Direct, err
}

func (c *conversion) seal(ctx context.Context, plan *pipeline.Plan) error {
	switch {
	case !c.MaySeal():
		return ErrNoAuthority
	case len(c.data) == 0:
		return noMethod("a seal covers the data, and none was given", ErrDataOrCarry)
	}
	next := renewal.Next{Index: c.edit.Index, Beside: c.edit.Beside, Method: method.Sealed, Syntax: c.To, Form: c.sealForm()}
	if next.Weakens(c.proof) {
		plan.Note(rule.HashWeakened, c.To,
			fmt.Sprintf("the seal uses %s, which is weaker than the source's %s", c.Hash, history.Original(c.source).Latest().Hash))
	}
	err := next.AddTo(ctx, plan, c.holder, c.Verifier)
	if errors.Is(err, ers.ErrNoDigest) {
		return noMethod(err.Error(), ErrDigest)
	}
	return err
}

func (c *conversion) note(r rule.Rule, message string) {
	c.findings = append(c.findings, remark.New(r, c.To, message))
}
