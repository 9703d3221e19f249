package ers_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func draftOf(h ers.Hash, text string) *ers.Draft {
	return Must(ers.Create(asn1ers.Codec{}, h, Data(text)...))
}

func TestBatchAsksOnceForEachAlgorithm(t *testing.T) {
	var batch ers.Batch
	for i := range 10 {
		batch.Add(draftOf(ers.SHA256, fmt.Sprint(i)))
		batch.Add(draftOf(ers.SHA512, fmt.Sprint(i)))
	}
	tsa := At(2020)
	if err := batch.Stamp(t.Context(), tsa); err != nil || tsa.Requests.Load() != 2 {
		t.Fatalf("%d requests, err = %v", tsa.Requests.Load(), err)
	}
	for _, list := range Must(batch.Finish(draftOf(ers.SHA512, "7"))).Initial().Tree {
		if len(list) != 1 {
			t.Errorf("a list of %d in a binary tree", len(list))
		}
	}
	if _, err := batch.Finish(draftOf(ers.SHA256, "never added")); !errors.Is(err, ers.ErrNotInBatch) {
		t.Errorf("err = %v", err)
	}
}

func TestBlindBatchHidesTheNeighbours(t *testing.T) {
	texts := []string{"a", "b", "c"}
	batch := ers.Batch{Blind: true}
	for _, text := range texts {
		batch.Add(draftOf(ers.SHA256, text))
	}
	Must(&batch, batch.Stamp(t.Context(), At(2020)))
	for _, own := range texts {
		record := Must(batch.Finish(draftOf(ers.SHA256, own)))
		if !bytes.Contains(record.Initial().Token, record.Initial().Tree.Root(ers.SHA256)) {
			t.Errorf("the tree of %s does not lead to the imprint", own)
		}
		for _, other := range texts {
			if holds := bytes.Contains(record.Bytes(), ers.SHA256.Sum([]byte(other))); holds != (other == own) {
				t.Errorf("the record of %s holds the digest of %s: %v", own, other, holds)
			}
		}
	}
}

type stampsOtherData struct{}

func (stampsOtherData) Stamp(ctx context.Context, h ers.Hash, _ []byte) ([]byte, error) {
	return At(2020).Stamp(ctx, h, h.Sum())
}

func TestBatchRefusesATokenForOtherData(t *testing.T) {
	if _, err := draftOf(ers.SHA256, "data").Stamp(t.Context(), stampsOtherData{}); err == nil {
		t.Error("the token was accepted")
	}
}

func TestRenewalRefusesAWeakerHash(t *testing.T) {
	record := CreateWith(ers.XML, ers.SHA384, At(2020), "data")
	if _, err := ers.RenewHashTree(record, ers.SHA256, Data("data")...); !errors.Is(err, ers.ErrWeaker) {
		t.Errorf("err = %v", err)
	}
}

func ExampleBuildTree() {
	h := ers.SHA256
	leaves := [][]byte{h.Sum([]byte("a")), h.Sum([]byte("b")), h.Sum([]byte("c"))}
	tree, err := ers.BuildTree(h, 2, leaves)
	if err != nil {
		panic(err)
	}
	proof := tree.Reduce(0, leaves[0])
	fmt.Println(len(proof), "lists lead to the root:", string(proof.Root(h)) == string(tree.Root()))
	// Output: 3 lists lead to the root: true
}
