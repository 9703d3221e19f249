package generator

import (
	"fmt"
	"math/big"
	"slices"

	curves "github.com/ProtonMail/go-crypto/brainpool"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

type algorithms struct{}

var (
	algorithmClause = rfcs("§4.1", "§4.1.1")
	strengthClause  = rfcs("§7", "§9.1")
)

var (
	sha224Hash  = define("sha224", "Knows SHA-224.")
	mixedHashes = define("mixed-hashes", "Reads an ASN.1 time-stamp whose token covers its tree's root by another algorithm.")
)

// rsaSeed gives all RSA keys of one size the same primes, which are slow to find.
const rsaSeed = "vector key"

// scheme is how a TSA signs.
type scheme struct {
	key     testtsa.KeyType
	signing testtsa.Signing
	pssKey  bool
}

var (
	rsaPKCS1   = scheme{key: testtsa.RSA2048}
	rsaWithPSS = scheme{key: testtsa.RSA2048, signing: testtsa.Signing{PSS: true}}
)

func (v *vector) signedWith(s scheme) recipe {
	switch {
	case s.signing.PSS || s.pssKey:
		v.need(rsaPSS)
	case s.key == testtsa.Brainpool256 || s.key == testtsa.Brainpool384:
		v.need(brainpool)
	case s.key == testtsa.Ed25519:
		v.need(ed25519)
	}
	return recipe{tsa: testtsa.Authority{Signer: issue(root, testtsa.Template{Key: s.key, Seed: rsaSeed, PSSKey: s.pssKey}), Signing: s.signing}}
}

func (algorithms) TreeHash(v inBoth) {
	v.should(algorithmClause, "Tree and token use the algorithm in the id, and are verified while it is sound.")
	name := v.each("sha1", "ripemd160", "sha224", "sha384", "sha512", "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	s := recipe{hash: hash{hashalg.ByName(name)}}
	if name == "sha1" || name == "ripemd160" {
		s.at = date(2004, 3, 1)
		v.entry.At = date(2005, 1, 1)
	}
	if name == "sha224" {
		v.need(sha224Hash)
	}
	v.start(s)
}

func (algorithms) Signature(v inBoth) {
	v.should(signatureCheck, "The token is signed in the way that the id names.")
	v.start(v.signedWith(oneOf(v.vector, map[string]scheme{
		"rsa-sha512":     {key: testtsa.RSA2048, signing: testtsa.Signing{Hash: "sha512"}},
		"rsa-bare":       {key: testtsa.RSA2048, signing: testtsa.Signing{Bare: true}},
		"rsa-pss-key":    {key: testtsa.RSA2048, signing: testtsa.Signing{PSS: true, Hash: "sha384"}, pssKey: true},
		"p256-sha3":      {signing: testtsa.Signing{Hash: "sha3-256"}},
		"p384":           {key: testtsa.P384, signing: testtsa.Signing{Hash: "sha384"}},
		"p521":           {key: testtsa.P521, signing: testtsa.Signing{Hash: "sha512"}},
		"brainpool-p384": {key: testtsa.Brainpool384, signing: testtsa.Signing{Hash: "sha384"}},
	})))
}

func (algorithms) ECDSANamedByKeyType(v inBoth) {
	v.unclear(signatureCheck, "The signature's algorithm is given as id-ecPublicKey. Real authorities write that, though it names a type of key.")
	v.start(v.signedWith(scheme{signing: testtsa.Signing{Bare: true}}))
}

func (algorithms) SignatureWrong(v inBoth) {
	v.must(signatureCheck, "One bit is changed in a signature of the kind that the id names.")
	s := v.signedWith(oneOf(v.vector, map[string]scheme{
		"rsa": rsaPKCS1, "rsa-pss": rsaWithPSS, "ed25519": {key: testtsa.Ed25519}, "brainpool-p256": {key: testtsa.Brainpool256},
	}))
	v.start(v.spoilt(s))
}

func (algorithms) CAWithPSSKey(v inBoth) {
	v.should(cite("RFC 4055 §1.2"), "The CA's key is typed id-RSASSA-PSS, and signs the signer's certificate and the CRL in that scheme.")
	v.need(rsaPSS)
	ca := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Key: testtsa.RSA2048, Seed: rsaSeed, PSSKey: true})
	v.start(by(issue(ca, testtsa.Template{Signing: testtsa.Signing{PSS: true}})))
}

func (algorithms) PSSKeySignsPKCS1(v inBoth) {
	v.must(cite("RFC 4055 §1.2"), "A key that is certified for RSASSA-PSS only made a PKCS #1 v1.5 signature.")
	v.start(v.signedWith(scheme{key: testtsa.RSA2048, pssKey: true, signing: testtsa.Signing{PSS: !v.invalid(rule.TokenSignature)}}))
}

func (algorithms) SignatureMislabelled(v inASN1) {
	v.must(signatureCheck, "The signature is good, but its algorithm identifier names a scheme that does not fit the key.")
	pss := signatureAlgorithm.in(v.another(v.syntax).start(v.signedWith(rsaWithPSS)).token)
	delete(v.needed, rsaPSS)
	identifier := func(dotted string) []byte { return ber.EncodeSequence(ber.MustOID(dotted).DER()) }
	variant := v.each("ecdsa-as-rsa", "ecdsa-as-pss", "ecdsa-as-ed25519", "rsa-as-ecdsa")
	s := either(variant == "rsa-as-ecdsa", v.signedWith(rsaPKCS1), recipe{})
	s.alter = either(v.invalid(rule.TokenSignature), signatureAlgorithm.replacing(map[string][]byte{
		"ecdsa-as-rsa": identifier("1.2.840.113549.1.1.11"), "ecdsa-as-pss": pss,
		"ecdsa-as-ed25519": identifier("1.3.101.112"), "rsa-as-ecdsa": identifier("1.2.840.10045.4.3.2"),
	}[variant]), nil)
	v.start(s)
}

func (algorithms) PSSParametersWrong(v inASN1) {
	v.must(cite("RFC 4055 §3.1"), "The RSASSA-PSS parameters are not those with which the signature was made.")
	parameters := signatureAlgorithm.then(1)
	s := v.signedWith(rsaWithPSS)
	change := oneOf(v.vector, map[string]edit{
		"mask-hash":     parameters.then(1, 0, 1).replacing(sha512.Identifier()),
		"mask-function": parameters.then(1, 0, 0).replacing(exampleOID.DER()),
		"negative-salt": parameters.then(2, 0).replacing(ber.Encode(ber.Integer, []byte{0xff})),
		"trailer": func(token []byte) []byte {
			return parameters.extend(token, ber.Encode(ber.Context(3), ber.EncodeInt(2)))
		},
		"field-too-many": parameters.overfull(),
	})
	if v.variants[v.variant] == "mask-hash" { // the one change that leaves an algorithm to verify with
		s.alter = either(v.invalid(rule.TokenSignature), change, nil)
	} else {
		s.alter = either(v.indeterminate(rule.SignatureUnsupported), change, nil)
	}
	v.start(s)
}

func (algorithms) PSSSaltLengthWrong(v inASN1) {
	v.must(cite("RFC 4055 §3.1"), "The RSASSA-PSS parameters give another salt length than the signature has.")
	s := v.signedWith(rsaWithPSS)
	length := ber.EncodeInt(oneOf(v.vector, map[string]int64{"zero": 0, "shorter": 24}))
	s.alter = either(v.invalid(rule.TokenSignature), signatureAlgorithm.then(1, 2, 0).replacing(length), nil)
	v.start(s)
}

func (algorithms) UnknownInToken(v inBoth) {
	v.must(signatureCheck, "The token names an algorithm that no one has defined, so its signature cannot be confirmed.")
	v.start(altered(v.indeterminate(rule.SignatureUnsupported), oneOf(v.vector, map[string]edit{
		"signature": signatureAlgorithm.replacing(unknownID),
		"digest":    signerInfo.then(2).replacing(unknownID),
		"binding":   inAttribute(oidSigningCertV2, certID.then(0).changing(func(digest []byte) []byte { return slices.Concat(unknownID, digest) })),
	})))
}

func (algorithms) KeyUnusable(v inASN1) {
	v.must(cite("RFC 5480 §2"), "The signer's public key is of an unknown kind, or is no point of its curve.")
	key := place{6}
	change := oneOf(v.vector, map[string]edit{
		"unknown-type":  key.then(0, 0).replacing(exampleOID.DER()),
		"unknown-curve": key.then(0, 1).replacing(exampleOID.DER()),
		"off-curve":     key.then(1).changing(flipped),
		"point-form":    key.then(1).changing(func(b []byte) []byte { return ber.Encode(ber.BitString, []byte{0, 5}, contents(b)[2:]) }),
		"point-short":   key.then(1).changing(func(b []byte) []byte { return ber.Encode(ber.BitString, contents(b)[:9]) }),
	})
	v.start(by(either(v.indeterminate(rule.SignatureUnsupported), reissued(tsa, change), tsa)))
}

func (algorithms) RSA768(v inBoth) {
	v.should(strengthClause, "The signer's RSA key has 768 bits, a size that has been factored.")
	v.need(algorithmAge)
	v.start(v.signedWith(either(v.indeterminate(rule.SignatureUnsupported), scheme{key: testtsa.RSA768}, rsaPKCS1)))
}

// hashUnknown also expects that no policy allows what no one knows.
func (v *vector) hashUnknown() bool {
	if v.indeterminate(rule.HashUnknown) {
		v.notice(rule.HashWeak)
	}
	return v.broken
}

func (algorithms) UnknownTreeHash(v inBoth) {
	v.must(algorithmClause, "The record names a hash algorithm that no one has defined. Its digests happen to be those of SHA-256.")
	v.start(recipe{hash: either(v.hashUnknown(), unassigned, sha256)})
}

func (algorithms) UnknownHashInRenewal(v inBoth) {
	v.must(algorithmClause, "The first chain is good, but the second names a hash algorithm that no one has defined.")
	v.start(recipe{})
	v.renewTree(recipe{hash: either(v.hashUnknown(), unassigned, sha256)})
	v.renewStamp(recipe{})
}

func (algorithms) NameInPlaceOfURI(v inXML) {
	v.must(algorithmClause, "The digest method is the word sha256, and not its URI.")
	if v.hashUnknown() {
		v.rewrite(sha256.URI, "sha256")
	}
}

func (algorithms) HashWithParameters(v inASN1) {
	v.should(cite("RFC 5754 §2"), "The time-stamp gives SHA-256 a parameter, which makes it some other function.")
	if v.hashUnknown() {
		v.file = firstStamp.then(0).extend(v.encoded(), ber.EncodeInt(1))
	}
}

func rehashedRoot(imprint hash) shape {
	return func(h hash, own list) (tree, []byte) {
		t, value := siblingInFirstList(h, own)
		return t, imprint.Sum(value)
	}
}

func (algorithms) TokenHashDiffers(v inBoth) {
	s := recipe{hash: sha512, imprint: sha256, shape: rehashedRoot(sha256)}
	if v.isXML() {
		v.must(algorithmClause, "The tree uses SHA-512, and the token covers the SHA-256 of its root.")
		s = either(v.invalid(rule.TokenHashDiffers), s, recipe{hash: sha512})
	} else {
		v.unclear(rfc4998("§4.2"), "The tree uses SHA-512, and the token covers the SHA-256 of its root. §4.2 allows two algorithms, and §4.3 does not.")
		v.need(mixedHashes)
		v.notice(rule.TokenHashDiffers)
	}
	v.start(s)
}

func (algorithms) TokenHashDiffersAndRootToo(v inASN1) {
	v.must(treeVerification, "Tree and token use two algorithms, and the token covers neither the root nor its digest.")
	if v.invalid(rule.RootMismatch) {
		v.notice(rule.TokenHashDiffers)
		s := v.start(recipe{hash: sha512, imprint: sha256, shape: rehashedRoot(sha256)})
		s.tree[1][0] = flipped(s.tree[1][0])
	}
}

func (algorithms) RootHashedAgain(v inBoth) {
	v.must(treeVerification, "Tree and token use the same algorithm, but the token covers the digest of the root and not the root.")
	v.start(recipe{shape: either(v.invalid(rule.RootMismatch), rehashedRoot(sha256), nil)})
}

func (algorithms) TokenHashDiffersWithoutTree(v inBoth) {
	v.must(treeVerification, "There is no tree. The imprint is the data's SHA-256 digest, but the token calls it SHA3-256.")
	v.start(recipe{shape: bare, imprint: either(v.invalid(rule.TokenHashDiffers), hash{hashalg.ByName("sha3-256")}, sha256)})
}

func (algorithms) UnknownTokenHash(v inASN1) {
	v.must(treeVerification, "The tree uses SHA-512, and the token's imprint is of an algorithm that no one has defined.")
	empty := v.each("root-digest", "empty") == "empty"
	if v.hashUnknown() {
		v.notice(rule.TokenHashDiffers)
		v.start(recipe{hash: sha512, imprint: unassigned, shape: func(h hash, own list) (tree, []byte) {
			t, value := rehashedRoot(unassigned)(h, own)
			return t, either(empty, nil, value)
		}})
	}
}

// aged builds a time-stamp of 2004, and verifies it today or, for the twin, while
// its algorithms were sound.
func (v *vector) aged(r rule.Rule, s recipe) {
	v.need(algorithmAge)
	v.start(s.on(date(2004, 3, 1)))
	if !v.indeterminate(r) {
		v.entry.At = date(2004, 6, 1)
	}
}

func (algorithms) WeakTreeHash(v inBoth) {
	v.should(chainChecks, "The tree's hash has become weak, and no hash-tree renewal replaced it.")
	v.aged(rule.HashWeak, recipe{hash: hash{hashalg.ByName(v.each("sha1", "ripemd160"))}})
}

func (algorithms) WeakImprintHash(v inASN1) {
	v.should(strengthClause, "The tree uses SHA-256, but the token covers its root by SHA-1, which has become weak.")
	v.need(oldHashes)
	v.notice(rule.TokenHashDiffers)
	v.aged(rule.HashWeak, recipe{imprint: sha1, shape: rehashedRoot(sha1)})
	v.need(mixedHashes)
	if !v.broken {
		v.arguable() // see TokenHashDiffers
	}
}

func (algorithms) WeakSignature(v inBoth) {
	v.should(strengthClause, "The token's signature has become weak, and no renewal replaced it.")
	v.aged(rule.SignatureWeak, v.signedWith(oneOf(v.vector, map[string]scheme{
		"md5":      {key: testtsa.RSA2048, signing: testtsa.Signing{Hash: "md5"}},
		"sha1":     {signing: testtsa.Signing{Hash: "sha1"}},
		"rsa-1024": {key: testtsa.RSA1024},
	})))
}

func (algorithms) WeakMessageDigest(v inASN1) {
	v.should(strengthClause, "The signature uses SHA-256, but the signed attributes cover the TSTInfo by SHA-1, which has become weak.")
	v.need(oldHashes)
	v.aged(rule.SignatureWeak, recipe{alter: func(token []byte) []byte {
		digest := octets(sha1.Sum(contents(tstInfo.in(token))))
		token = signedData.then(1, 0).set(signerInfo.then(2).set(token, sha1.Identifier()), sha1.Identifier())
		return inAttribute(oidMessageDigest, place{1, 0}.replacing(digest))(token)
	}})
	if !v.broken {
		v.arguable() // RFC 5754 §3 pairs each signature algorithm with its own digest
	}
}

func (algorithms) WeakCertificate(v inBoth) {
	v.should(strengthClause, "The token's own signature is sound, but that on its signer's certificate has become weak.")
	if v.each("sha1", "rsa-1024") == "sha1" {
		v.need(oldHashes)
		v.aged(rule.SignatureWeak, by(issue(root, testtsa.Template{Signing: testtsa.Signing{Hash: "sha1"}})))
		return
	}
	v.aged(rule.SignatureWeak, by(signerWith(issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Key: testtsa.RSA1024, Seed: rsaSeed}))))
}

func (algorithms) WeakAnchorSignature(v inBoth) {
	v.should(cite("RFC 5280 §6.1.1"), "The anchor signed its own certificate with SHA-1, and nothing rests on that signature.")
	v.trust = anchor("sha1", selfSigned(testtsa.Template{Name: "Vector Root", Signing: testtsa.Signing{Hash: "sha1"}}))
}

func (algorithms) WeakHashRenewedByTimeStampOnly(v inBoth) {
	v.should(chainChecks, "A SHA-1 record got a time-stamp renewal in 2008, where it needed the twin's hash-tree renewal.")
	v.need(algorithmAge)
	v.start(recipe{at: date(2004, 3, 1), hash: sha1})
	either(v.indeterminate(rule.HashWeak), v.renewStamp, v.renewTree)(recipe{at: date(2008, 3, 1)})
}

func (algorithms) CoordinateNotReduced(v inASN1) {
	v.should(cite("RFC 5480 §2"), "A coordinate of the signer's public key has the curve's prime added, and so is no field element.")
	v.need(brainpool)
	const size = 32
	start := oneOf(v.vector, map[string]int{"x": 2, "y": 2 + size})
	key := place{6, 1}
	for seed := 0; ; seed++ { // until the sum fits its field
		signer := issue(root, testtsa.Template{Key: testtsa.Brainpool256, Seed: fmt.Sprint(seed)})
		point := slices.Clone(contents(key.in(place{0}.in(signer.Cert.Raw))))
		sum := new(big.Int).SetBytes(point[start : start+size])
		if sum.Add(sum, curves.P256r1().Params().P).BitLen() <= 8*size {
			sum.FillBytes(point[start : start+size])
			v.start(by(either(v.indeterminate(rule.SignatureUnsupported), reissued(signer, key.replacing(ber.Encode(ber.BitString, point))), signer)))
			return
		}
	}
}

func (algorithms) CertificateNamesNoHash(v inASN1) {
	v.must(cite("RFC 5280 §4.1.1.2"), "The signer's certificate gives a key type as its signature algorithm, which leaves the hash open.")
	v.start(by(issue(root, testtsa.Template{Signing: testtsa.Signing{Bare: v.indeterminate(rule.PathUntrusted)}})))
}
