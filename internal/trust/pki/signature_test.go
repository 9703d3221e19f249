package pki

import (
	"bytes"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

var message = []byte("message")

// opensslKey is a key that openssl made, and signs with.
type opensslKey struct {
	*PublicKey
	t   *testing.T
	dir string
}

func newOpenSSLKey(t *testing.T, commands ...string) opensslKey {
	k := opensslKey{t: t, dir: t.TempDir()}
	if err := os.WriteFile(filepath.Join(k.dir, "message"), message, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, command := range commands {
		k.run(command)
	}
	k.PublicKey = readPublicKey(ber.NewReader(k.run("pkey -in key -pubout -outform DER")))
	return k
}

func (k opensslKey) run(command string) []byte {
	return peer.Run(k.t, k.dir, "openssl", strings.Fields(command)...)
}

func (k opensslKey) sign(options string) []byte {
	return k.run("dgst -sign key " + options + " message")
}

// judge demands that signature holds, and no longer once anything is changed.
func (k opensslKey) judge(a SignatureAlgorithm, signature []byte) {
	k.t.Helper()
	if err := k.Verify(a, message, signature); err != nil {
		k.t.Errorf("%s: %v", a, err)
	}
	changed := bytes.Clone(signature)
	changed[len(changed)/2] ^= 1
	for _, err := range []error{
		k.Verify(a, []byte("massage"), signature), k.Verify(a, message, changed), k.Verify(a, message, nil),
		k.Verify(a, message, slices.Concat([]byte{0}, signature)), k.Verify(a, message, slices.Concat(signature, []byte{0})),
	} {
		if !errors.Is(err, ErrSignature) {
			k.t.Errorf("%s after a change: %v", a, err)
		}
	}
}

func plainAlgorithm(scheme Scheme, hash string) SignatureAlgorithm {
	return SignatureAlgorithm{Scheme: scheme, Hash: hashalg.ByName(hash)}
}

func pssAlgorithm(mask string, salt int) SignatureAlgorithm {
	return SignatureAlgorithm{Scheme: PSS, Hash: hashalg.ByName("sha256"), mask: hashalg.ByName(mask), salt: salt}
}

const withPSS = "-sha256 -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:"

func TestRSAAgreesWithOpenSSL(t *testing.T) {
	// With 1025 bits, a PSS encoding is a byte shorter than the modulus.
	for exponent, bits := range map[string]string{"3": "1025", "2147483649": "1024", "18446744073709551629": "1030"} {
		k := newOpenSSLKey(t, "genpkey -algorithm RSA -out key -pkeyopt rsa_keygen_bits:"+bits+" -pkeyopt rsa_keygen_pubexp:"+exponent)
		k.judge(plainAlgorithm(PKCS1, "sha512"), k.sign("-sha512"))
		k.judge(pssAlgorithm("sha256", 0), k.sign(withPSS+"0"))
		k.judge(pssAlgorithm("sha1", 20), k.sign(withPSS+"20 -sigopt rsa_mgf1_md:sha1"))
		salted := k.sign(withPSS + "32")
		for _, a := range []SignatureAlgorithm{
			pssAlgorithm("sha256", 0), pssAlgorithm("sha256", 33), pssAlgorithm("sha256", 1<<31-1),
			pssAlgorithm("sha1", 32), plainAlgorithm(PKCS1, "sha256"), plainAlgorithm(DSA, "sha256"),
		} {
			if err := k.Verify(a, message, salted); !errors.Is(err, ErrSignature) {
				t.Errorf("exponent %s, %+v: %v", exponent, a, err)
			}
		}
	}
}

func TestRSASignaturePlusModulus(t *testing.T) {
	k := newOpenSSLKey(t, "genpkey -algorithm RSA -out key -pkeyopt rsa_keygen_bits:1030")
	signature := k.sign("-sha256")
	sum := new(big.Int).SetBytes(signature)
	sum.Add(sum, k.verifier.(*rsaKey).modulus).FillBytes(signature)
	if err := k.Verify(plainAlgorithm(PKCS1, "sha256"), message, signature); !errors.Is(err, ErrSignature) {
		t.Error(err)
	}
}

func keyOf(oid ber.OID, parameters, key []byte) *PublicKey {
	return readPublicKey(ber.NewReader(ber.EncodeSequence(ber.EncodeSequence(oid.DER(), parameters), ber.Encode(ber.BitString, []byte{0}, key))))
}

func integers(numbers ...*big.Int) (encoded []byte) {
	for _, n := range numbers {
		encoded = append(encoded, ber.EncodeBig(ber.Integer, n)...)
	}
	return ber.EncodeSequence(encoded)
}

// odd returns a number of so many bits.
func odd(bits int) *big.Int { return new(big.Int).SetBit(big.NewInt(1), bits-1, 1) }

func TestNumbersThatMakeNoKey(t *testing.T) {
	two := big.NewInt(2)
	dsaOf := func(p, q, g, y *big.Int) *PublicKey {
		return keyOf(oidDSA, integers(p, q, g), ber.EncodeBig(ber.Integer, y))
	}
	for name, key := range map[string]*PublicKey{
		"exponent 1":          keyOf(oidRSA, nil, integers(odd(2048), big.NewInt(1))),
		"even exponent":       keyOf(oidRSA, nil, integers(odd(2048), big.NewInt(4))),
		"exponent too large":  keyOf(oidRSA, nil, integers(odd(2048), odd(2049))),
		"exponent too slow":   keyOf(oidRSA, nil, integers(odd(16384), odd(16000))),
		"PSS parameters":      keyOf(oidPSS, ber.EncodeInt(1), integers(odd(2048), odd(17))),
		"generator 1":         keyOf(oidDSA, integers(odd(1024), odd(160), big.NewInt(1)), ber.EncodeInt(2)),
		"DSA too slow":        keyOf(oidDSA, integers(odd(100_000), odd(160), two), ber.EncodeInt(2)),
		"even modulus":        keyOf(oidRSA, nil, integers(new(big.Int).Lsh(two, 2046), odd(17))),
		"short DSA":           dsaOf(odd(512), odd(160), two, two),
		"short order":         dsaOf(odd(1024), odd(128), two, two),
		"long order":          dsaOf(odd(1024), odd(512), two, two),
		"ragged order":        dsaOf(odd(1024), odd(161), two, two),
		"even prime":          dsaOf(new(big.Int).Lsh(two, 1022), odd(160), two, two),
		"generator too large": dsaOf(odd(1024), odd(160), odd(1024), two),
		"public value 1":      dsaOf(odd(1024), odd(160), two, big.NewInt(1)),
		"a fourth parameter":  keyOf(oidDSA, integers(odd(1024), odd(160), two, two), ber.EncodeInt(2)),
		"ML-DSA parameters":   keyOf(PostQuantum[0].OID, ber.EncodeInt(1), make([]byte, PostQuantum[0].Signing.PublicKeySize())),
		"short ML-DSA":        keyOf(PostQuantum[0].OID, nil, make([]byte, 32)),
	} {
		if err := key.Verify(plainAlgorithm(PKCS1, "sha256"), message, make([]byte, 256)); !errors.Is(err, ErrUnsupported) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestPSSKeyIsHeldToItsParameters(t *testing.T) {
	k := newOpenSSLKey(t, "genpkey -algorithm RSA-PSS -out key -pkeyopt rsa_keygen_bits:1024 -pkeyopt rsa_pss_keygen_md:sha256 -pkeyopt rsa_pss_keygen_mgf1_md:sha256 -pkeyopt rsa_pss_keygen_saltlen:24")
	k.judge(pssAlgorithm("sha256", 24), k.sign(withPSS+"24"))
	k.judge(pssAlgorithm("sha256", 32), k.sign(withPSS+"32"))
	if err := k.Verify(pssAlgorithm("sha256", 20), message, nil); err == nil || !strings.Contains(err.Error(), "24 bytes or more") {
		t.Error(err)
	}
}

func TestDSAAgreesWithOpenSSL(t *testing.T) {
	k := newOpenSSLKey(t, "genpkey -genparam -algorithm DSA -out parameters -pkeyopt dsa_paramgen_bits:1024 -pkeyopt dsa_paramgen_q_bits:160", "genpkey -paramfile parameters -out key")
	k.judge(plainAlgorithm(DSA, "sha1"), k.sign("-sha1"))
	k.judge(plainAlgorithm(DSA, "sha256"), k.sign("-sha256"))

	bare, signature := keyOf(oidDSA, nil, k.keyBits), k.sign("-sha1")
	if err := bare.Under(keyOf(oidRSA, nil, integers(odd(2048), odd(17)))).Verify(plainAlgorithm(DSA, "sha1"), message, signature); !errors.Is(err, ErrUnsupported) {
		t.Errorf("without parameters: %v", err)
	}
	// What one issuer's parameters verified must not be remembered for another's.
	s := signed{Algorithm: plainAlgorithm(DSA, "sha1"), content: message, signature: signature}
	stranger := keyOf(oidDSA, integers(odd(1032), odd(160), big.NewInt(2)), ber.EncodeInt(2))
	if good, bad := s.checkSignature(bare.Under(k.PublicKey)), s.checkSignature(bare.Under(stranger)); good != nil || !errors.Is(bad, ErrSignature) {
		t.Errorf("with the issuer's parameters: %v; with others: %v", good, bad)
	}
}

func TestPostQuantumIdentifiers(t *testing.T) {
	for arc, want := range map[string]struct {
		scheme   Scheme
		strength int
	}{
		"17": {"ml-dsa-44", 128}, "19": {"ml-dsa-87", 256}, "20": {"slh-dsa-sha2-128s", 128}, "23": {"slh-dsa-sha2-192f", 192},
		"26": {"slh-dsa-shake-128s", 128}, "31": {"slh-dsa-shake-256f", 256}, "32": {},
	} {
		id := ber.Algorithm{OID: ber.MustOID("2.16.840.1.101.3.4.3." + arc)}
		if got := ParseSignatureAlgorithm(id).Scheme; got != want.scheme || got != "" && got.PostQuantum().Strength != want.strength {
			t.Errorf("%s is %q", arc, got)
		}
		if id.Parameters = ber.EncodeInt(1); ParseSignatureAlgorithm(id).Scheme != "" {
			t.Errorf("%s is taken with parameters", arc)
		}
	}
}

func TestEachPartOfAPSSEncodingCounts(t *testing.T) {
	k := newOpenSSLKey(t, "genpkey -algorithm RSA -out key -pkeyopt rsa_keygen_bits:1024")
	key, a := k.verifier.(*rsaKey), pssAlgorithm("sha256", 32)
	encoded := new(big.Int).Exp(new(big.Int).SetBytes(k.sign(withPSS+"32")), key.exponent, key.modulus)
	if !fitsPSS(encoded, 1023, a, a.Hash.Sum(message)) {
		t.Fatal("the good encoding does not fit")
	}
	for bit := range 1024 {
		if fitsPSS(new(big.Int).SetBit(encoded, bit, encoded.Bit(bit)^1), 1023, a, a.Hash.Sum(message)) {
			t.Errorf("bit %d does not count", bit)
		}
	}
}
