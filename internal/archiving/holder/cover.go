package holder

import (
	"bytes"
	"context"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// Cover is a holder that may cover another one's file, and so take over from its
// time-stamps. It is only a lead: Verify finds out whether it does.
type Cover struct {
	Path string
	// Covers may cover this one in turn.
	Covers []Cover
}

// under returns v with the records that cover h's file as it is.
func (h *Holder) under(ctx context.Context, v *verify.Verifier) *verify.Verifier {
	covered := v
	for _, cover := range h.source.Covers {
		covered = h.underOne(ctx, v, covered, cover)
	}
	return covered
}

// underOne adds to covered the records of one cover, which v judges.
func (h *Holder) underOne(ctx context.Context, v, covered *verify.Verifier, cover Cover) *verify.Verifier {
	outside, isKnown := h.outside()
	source := Source{Files: h.source.Files, Path: cover.Path, Data: append([]*ers.Object{h.File()}, outside...)}
	if len(outside) > 0 && !source.isIntact(ctx) { // it may still cover the file alone
		source.Data = source.Data[:1]
	}
	source.Covers = cover.Covers
	outer, err := source.OpenToVerify(ctx, nil)
	if err != nil { // the cover's own turn reports that
		return covered
	}
	defer outer.Close()
	report, err := outer.Verify(ctx, v)
	if err != nil || !report.Verdict.Good() {
		return covered
	}
	for i, proof := range outer.Proofs() {
		if !hasObject(proof, h.File()) {
			continue
		}
		own := ReportOn(report, i)
		own.Record = cover.Path
		leftOut := func(object *ers.Object) bool { return !hasObject(proof, object) }
		inPart := slices.ContainsFunc(own.Findings, func(f verify.Finding) bool { return f.Code == rule.DataPartlyCovered.Code })
		covered = covered.Under(own, isKnown && !inPart && !slices.ContainsFunc(outside, leftOut))
	}
	return covered
}

func (s Source) isIntact(ctx context.Context) bool {
	h, err := s.OpenToVerify(ctx, nil)
	if err != nil {
		return false
	}
	defer h.Close()
	report, err := h.Verify(ctx, verify.Integrity())
	return err == nil && report.Verdict.Good()
}

// IsTakenOver reports whether a good record outside h's file covers it.
func (h *Holder) IsTakenOver(ctx context.Context, v *verify.Verifier) bool {
	return h.under(ctx, v) != v
}

// outside returns what h's proofs protect outside its file, and whether that is all of it.
func (h *Holder) outside() (data []*ers.Object, isAll bool) {
	data = slices.Concat(h.source.Data, h.Members)
	isAll = h.Embeds || len(data) > 0
	listed := map[string]bool{}
	for _, object := range data {
		listed[object.Path()] = true
	}
	for _, proof := range h.Proofs() {
		isAll = isAll && len(proof.Missing) == 0
		for _, path := range proof.Files {
			if !listed[path] {
				listed[path] = true
				data = append(data, ers.FileIn(h.source.Files, path))
			}
		}
	}
	return data, isAll
}

// hasObject reports whether the whole of file is one of the objects of a proof.
func hasObject(proof Proof, file *ers.Object) bool {
	if proof.Record == nil {
		return false
	}
	if slices.Contains(ObjectsOf(proof), file) {
		return true
	}
	form := proof.Record.Chains[0].Form().Plain()
	wanted, err := file.Digest(form)
	isFile := func(object *ers.Object) bool {
		digest, err := object.Digest(form)
		return err == nil && bytes.Equal(digest, wanted)
	}
	return err == nil && slices.ContainsFunc(proof.Objects, func(object container.Object) bool {
		return isFile(object.Data) || slices.ContainsFunc(object.Members, isFile)
	})
}

// WithNamedCovers returns s with those of its Data among the Covers that cover its
// file, or cover such a one. No file can both protect s and be protected by it.
func (s Source) WithNamedCovers() Source {
	var holders []string
	for _, object := range s.Data {
		if s.Err == nil && s.mayBeHolder(object.Path()) {
			holders = append(holders, object.Path())
		}
	}
	covered := s
	taken := map[string]bool{}
	var coversOf func(path string) []Cover
	coversOf = func(path string) (covers []Cover) {
		for _, other := range holders {
			if !taken[other] && s.lists(other, path) {
				taken[other] = true
				covered.Others = append(covered.Others, other)
				covers = append(covers, Cover{other, coversOf(other)})
			}
		}
		return covers
	}
	covered.Covers = coversOf(s.Path)
	if len(covered.Covers) == 0 {
		return s
	}
	covered.Data = slices.DeleteFunc(slices.Clone(s.Data), func(object *ers.Object) bool { return taken[object.Path()] })
	h, err := covered.Open()
	if err != nil { // it may be plain data, which was named before its record
		return s
	}
	h.Close()
	return covered
}

// mayBeHolder does not look into the file that s is named after, which is its data.
func (s Source) mayBeHolder(path string) bool {
	isStem := len(path) < len(s.Path) && s.Path[:len(path)+1] == path+"."
	if path == "" || isStem || !s.Files.IsRegular(path) {
		return false
	}
	if anyers.LooksLikeRecord(s.Files.Head(path, make([]byte, 4<<10))) {
		return true
	}
	format, _ := container.SniffFS(s.Files, path) // reading it as data reports any fault
	return format != ""
}

// lists reports whether the holder at outer has the hash of the file at inner.
func (s Source) lists(outer, inner string) bool {
	file := ers.FileIn(s.Files, inner)
	h, err := Source{Files: s.Files, Path: outer, Data: []*ers.Object{file}}.Open()
	if err != nil {
		return false
	}
	defer h.Close()
	return slices.ContainsFunc(h.Proofs(), func(proof Proof) bool {
		if proof.Record == nil || h.Embeds && len(proof.Files) == 0 {
			return false
		}
		return coversFile(proof.Record, file)
	})
}
