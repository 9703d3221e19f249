package testtsa

import (
	"math/big"
	"sync"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

type dsaGroup struct{ p, q, g *big.Int }

// dsaParameters serve every DSA key, so that one can inherit them from another.
var dsaParameters = sync.OnceValue(func() dsaGroup {
	q := derivePrime("dsa/q", 160, big.NewInt(usualExponent))
	start := derive("dsa/p", 128)
	start[0] |= 0xc0
	step := new(big.Int).Lsh(q, 1)
	p := new(big.Int).SetBytes(start)
	for p.Sub(p, new(big.Int).Mod(p, step)).Add(p, one); !p.ProbablyPrime(0); {
		p.Add(p, step)
	}
	return dsaGroup{p, q, new(big.Int).Exp(big.NewInt(2), new(big.Int).Div(p, q), p)}
})

func (k *Key) dsaPublicKey() []byte {
	group := dsaParameters()
	var parameters []byte
	if k.kind != DSAInheriting {
		parameters = integers(group.p, group.q, group.g)
	}
	y := new(big.Int).Exp(group.g, k.scalar, group.p)
	return ber.EncodeSequence(ber.EncodeSequence(bareOID(pki.DSA).DER(), parameters), bitString(ber.EncodeBig(ber.Integer, y)))
}

// signInGroup is the arithmetic that DSA and ECDSA share (FIPS 186-4 §4.6), with
// a nonce that depends on the key and the digest alone.
func (k *Key) signInGroup(order *big.Int, digest []byte, commit func(nonce *big.Int) *big.Int) []byte {
	nonce := deriveScalar(order, k.scalar.String()+string(digest))
	r := commit(nonce)
	r.Mod(r, order)
	proof := new(big.Int).Mul(r, k.scalar)
	proof.Add(proof, new(big.Int).SetBytes(digest[:min((order.BitLen()+7)/8, len(digest))]))
	proof.Mul(proof, nonce.ModInverse(nonce, order)).Mod(proof, order)
	return integers(r, proof)
}
