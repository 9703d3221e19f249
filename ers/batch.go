package ers

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/trust/token"
)

// Stamper obtains RFC 3161 tokens. See package tsa.
type Stamper interface {
	// Stamp returns a token whose imprint is digest, made with h.
	Stamp(ctx context.Context, h Hash, digest []byte) ([]byte, error)
}

// Batch puts any number of drafts under one time-stamp per hash algorithm: Add
// each, Stamp once, then Finish each. It keeps one digest per draft and not
// the draft, so a large job may drop its drafts and make them again.
//
// The zero value is ready. Add, and later Finish, may be called concurrently.
type Batch struct {
	// Blind pairs each draft with a random value, so that no record holds the
	// digest of another's data. Set it before Stamp, and leave it.
	Blind bool

	mu    sync.Mutex
	parts map[Hash]*batchPart
}

type batchPart struct {
	leaves [][]byte
	tree   *Tree
	token  []byte
}

// Add enters d. It has no effect on what an earlier Stamp has covered.
func (b *Batch) Add(d *Draft) {
	leaf := join(d.hash, d.leaves)
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.parts == nil {
		b.parts = map[Hash]*batchPart{}
	}
	if b.parts[d.hash] == nil {
		b.parts[d.hash] = &batchPart{}
	}
	if part := b.parts[d.hash]; part.token == nil {
		part.leaves = append(part.leaves, leaf)
	}
}

// ErrNoAuthority reports a nil Stamper where a time-stamp is needed.
var ErrNoAuthority = errors.New("a time-stamp is needed, and no authority was given")

// Stamp obtains the tokens that the batch lacks. Trees are binary, the one
// shape that all known verifiers read alike.
func (b *Batch) Stamp(ctx context.Context, tsa Stamper) error {
	for _, h := range slices.Sorted(maps.Keys(b.parts)) {
		part := b.parts[h]
		if part.token != nil {
			continue
		}
		if tsa == nil {
			return ErrNoAuthority
		}
		part.leaves = slices.CompactFunc(sorted(part.leaves), bytes.Equal)
		leaves := part.leaves
		if b.Blind {
			leaves = blinded(leaves)
		}
		tree, err := BuildTree(h, 2, leaves)
		if err != nil {
			return err
		}
		raw, err := tsa.Stamp(ctx, h, tree.Root())
		if err != nil {
			return err
		}
		t, err := token.Parse(raw)
		if err != nil {
			return err
		}
		if Hash(t.ImprintHash) != h || !bytes.Equal(t.Imprint, tree.Root()) {
			return fmt.Errorf("the token is for %s:%x, not for %s:%x", t.ImprintHash, t.Imprint, h, tree.Root())
		}
		part.tree = tree
		part.token = raw
	}
	return nil
}

// blinded returns the leaves, each followed by a random sibling.
func blinded(leaves [][]byte) (pairs [][]byte) {
	for _, leaf := range leaves {
		sibling := make([]byte, len(leaf))
		rand.Read(sibling) // it never fails
		pairs = append(pairs, leaf, sibling)
	}
	return pairs
}

// ErrNotInBatch reports a draft that the batch's time-stamps do not cover.
var ErrNotInBatch = errors.New("the time-stamp does not cover this draft")

// Finish returns the record of d, or of a draft equal to it that was added.
func (b *Batch) Finish(d *Draft) (*Record, error) {
	part := b.parts[d.hash]
	if part == nil || part.token == nil {
		return nil, ErrNotInBatch
	}
	index, found := slices.BinarySearchFunc(part.leaves, join(d.hash, d.leaves), bytes.Compare)
	if !found {
		return nil, ErrNotInBatch
	}
	if b.Blind {
		index *= 2
	}
	tree := part.tree.Reduce(index, d.leaves...)
	if tree == nil && d.keepTree {
		tree = ReducedTree{d.leaves}
	}
	return d.finish(Stamp{Hash: d.hash, Tree: tree, Token: part.token, TokenType: RFC3161})
}

// Stamp completes d with a time-stamp of its own.
func (d *Draft) Stamp(ctx context.Context, tsa Stamper) (*Record, error) {
	var b Batch
	b.Add(d)
	if err := b.Stamp(ctx, tsa); err != nil {
		return nil, err
	}
	return b.Finish(d)
}
