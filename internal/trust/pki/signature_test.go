package pki

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

func TestPSSSaltOfLengthZero(t *testing.T) {
	dir, message := t.TempDir(), []byte("message")
	if err := os.WriteFile(filepath.Join(dir, "message"), message, 0o600); err != nil {
		t.Fatal(err)
	}
	peer.Run(t, dir, "openssl", "genpkey", "-algorithm", "RSA", "-pkeyopt", "rsa_keygen_bits:1024", "-out", "key")
	key := readPublicKey(ber.NewReader(peer.Run(t, dir, "openssl", "pkey", "-in", "key", "-pubout", "-outform", "DER")))
	declared := SignatureAlgorithm{Scheme: PSS, Hash: hashalg.ByName("sha256"), mask: hashalg.ByName("sha256"), salt: 0}
	for salt, want := range map[string]error{"0": nil, "32": ErrSignature} {
		signature := peer.Run(t, dir, "openssl", "dgst", "-sha256", "-sign", "key", "-sigopt", "rsa_padding_mode:pss", "-sigopt", "rsa_pss_saltlen:"+salt, "message")
		if err := key.Verify(declared, message, signature); err != want {
			t.Errorf("a salt of %s bytes: got %v, want %v", salt, err, want)
		}
	}
}
