package main

import (
	"bytes"
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/verify"
)

// claim is that some content existed at a date.
type claim struct {
	content string
	date    time.Time
	// trusted marks a claim that holds a year from now, and not only an intact one.
	trusted bool
}

// treeClaim is a claim that one tree proves by itself. A copy elsewhere makes up for no loss.
type treeClaim struct {
	tree string
	claim
}

// oracle says what files prove. It asks only the verifier, and knows nothing of names or of the guard.
type oracle struct {
	t         *testing.T
	verifiers []*verify.Verifier

	// These are by content.
	records map[string]*ers.Record
	objects map[string]*ers.Object
	within  map[string][]claim
	judged  map[[2]string][]claim
}

func newOracle(t *testing.T, now time.Time) *oracle {
	trusting := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: now.Add(modelYear)}))
	return &oracle{
		t: t, verifiers: []*verify.Verifier{verify.Integrity(), trusting},
		records: map[string]*ers.Record{}, objects: map[string]*ers.Object{}, within: map[string][]claim{}, judged: map[[2]string][]claim{},
	}
}

// provable asks every file about every content of its tree, with what was superseded.
func (o *oracle) provable(snapshot map[string]string) map[treeClaim]bool {
	claims := map[treeClaim]bool{}
	for name := range snapshot {
		for _, c := range o.provedBy(name, snapshot) {
			claims[treeClaim{treeOf(name), c}] = true
		}
	}
	return claims
}

func (o *oracle) provedBy(name string, snapshot map[string]string) (claims []claim) {
	file := snapshot[name]
	if _, known := o.records[file]; !known {
		o.records[file], _ = anyers.Parse([]byte(file))
		if o.records[file] == nil {
			o.within[file] = o.judgeContainer(file)
		}
	}
	if o.records[file] == nil {
		return o.within[file]
	}
	for other, content := range snapshot {
		if treeOf(other) != treeOf(name) {
			continue
		}
		key := [2]string{file, content}
		if _, done := o.judged[key]; !done {
			o.judged[key] = o.judgeRecord(o.records[file], content)
		}
		claims = append(claims, o.judged[key]...)
	}
	return claims
}

func (o *oracle) judgeRecord(record *ers.Record, content string) (claims []claim) {
	if o.objects[content] == nil {
		o.objects[content] = Data(content)[0]
	}
	if !mayList(record, o.objects[content]) {
		return nil
	}
	for _, v := range o.verifiers {
		report, _ := v.Verify(o.t.Context(), record, o.objects[content])
		claims = append(claims, claimsOf(report, content)...)
	}
	return claims
}

// mayList spares the verifier the pairs that have nothing to do with each other.
func mayList(record *ers.Record, object *ers.Object) bool {
	for _, r := range history.Of(record) {
		for _, form := range []ers.Form{r.Chains[0].Form(), r.Chains[0].Form().Plain()} {
			digest, _ := object.Digest(form)
			if slices.ContainsFunc(r.Initial().Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) }) {
				return true
			}
		}
	}
	return false
}

// judgeContainer returns nothing for any other file.
func (o *oracle) judgeContainer(file string) (claims []claim) {
	h, err := holder.Source{Files: files.From(fstest.MapFS{"file": {Data: []byte(file)}}), Path: "file"}.Open()
	if err != nil {
		return nil
	}
	defer h.Close()
	for _, v := range o.verifiers {
		report, err := h.Verify(o.t.Context(), v)
		if err != nil {
			return claims
		}
		for i, proof := range h.Proofs() {
			for _, object := range holder.ObjectsOf(proof) {
				claims = append(claims, claimsOf(holder.ReportOn(report, i), written(object))...)
			}
		}
	}
	return claims
}

func claimsOf(report *verify.Report, content string) []claim {
	if report == nil || !report.Verdict.Good() {
		return nil
	}
	return []claim{{content, *report.ExistedAt, report.Verdict == verify.Valid}}
}
