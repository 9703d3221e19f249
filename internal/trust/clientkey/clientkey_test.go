package clientkey_test

import (
	"bytes"
	"encoding/pem"
	"errors"
	"os"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/trust/clientkey"
)

func TestFormsThatOpenSSLWrites(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	openssl := func(line string) { peer.Run(t, dir, "openssl", strings.Fields(line)...) }
	openssl("req -x509 -nodes -subj /CN=ca -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout ca.key -out ca")
	for _, algorithm := range []string{"rsa:2048", "ec -pkeyopt ec_paramgen_curve:P-256"} {
		openssl("req -x509 -nodes -subj /CN=client -CA ca -CAkey ca.key -keyout key -out cert -newkey " + algorithm)
		want := Must(clientkey.Load("cert", "key", "")).Certificate[0]
		for _, command := range []string{
			"pkcs12 -export -in cert -inkey key -certfile ca",
			"pkcs12 -export -in cert -inkey key -certfile ca -legacy",
			"pkcs8 -topk8 -in key",
			"pkcs8 -topk8 -in key -outform DER",
			"pkcs8 -topk8 -in key -v2 des3 -v2prf hmacWithSHA1",
			"pkcs8 -topk8 -in key -scrypt",
			"pkey -in key -traditional -aes256",
		} {
			openssl(command + " -passout pass:sésame -out locked")
			certificate := "cert"
			key := "locked"
			chain := 1
			if strings.HasPrefix(command, "pkcs12") {
				certificate = "locked"
				key = ""
				chain = 2
			}
			pair, err := clientkey.Load(certificate, key, "sésame")
			if err != nil || len(pair.Certificate) != chain || !bytes.Equal(pair.Certificate[0], want) {
				t.Errorf("%s, %s: %d certificates, %v", algorithm, command, len(pair.Certificate), err)
			}
			for _, wrong := range []string{"", "barley"} {
				_, err := clientkey.Load(certificate, key, wrong)
				if !errors.Is(err, clientkey.ErrPassword) || !strings.Contains(err.Error(), "locked") {
					t.Errorf("%s with %q: %v", command, wrong, err)
				}
			}
		}
	}
	openssl("pkcs12 -export -in cert -inkey key -passout pass: -out open")
	Must(clientkey.Load("open", "", ""))
	openssl("pkcs8 -topk8 -in key -passout pass:word -out locked")
	locked := Must(os.ReadFile("locked"))
	Must(clientkey.Load(Write(t, dir, "both", append(Must(os.ReadFile("cert")), locked...)), "", "word"))

	// This makes the cipher 3DES, whose IV is shorter than the one that follows.
	block, _ := pem.Decode(locked)
	aes256 := []byte("\x06\x09\x60\x86\x48\x01\x65\x03\x04\x01\x2a\x04\x10")
	des3 := []byte("\x06\x08\x2a\x86\x48\x86\xf7\x0d\x03\x07\x04\x11\x00")
	damaged := Write(t, dir, "damaged", bytes.Replace(block.Bytes, aes256, des3, 1))
	if _, err := clientkey.Load("cert", damaged, "word"); !errors.Is(err, clientkey.ErrForm) {
		t.Errorf("a damaged key: %v", err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	for _, line := range []string{
		"req -x509 -nodes -subj /CN=client -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout key -out cert",
		"x509 -in cert -outform DER -out cert.der",
		"pkey -in key -outform DER -out key.der",
		"pkcs8 -topk8 -nocrypt -in key -outform DER -out key.p8",
		"pkcs12 -export -in cert -inkey key -passout pass: -out open.p12",
		"pkcs8 -topk8 -in key -v1 PBE-SHA1-3DES -passout pass:word -out pbes1",
	} {
		peer.Run(t, dir, "openssl", strings.Fields(line)...)
	}
	for _, name := range []string{"cert", "key"} {
		Write(t, dir, name+".bom", "\ufeff"+string(Must(os.ReadFile(name))))
	}
	want := Must(os.ReadFile("cert.der"))
	for _, files := range [][2]string{{"cert.bom", "key.bom"}, {"cert.der", "key"}, {"cert", "key.der"}, {"cert", "key.p8"}, {"open.p12", ""}} {
		pair, err := clientkey.Load(files[0], files[1], "that of another key")
		if err != nil || !bytes.Equal(pair.Certificate[0], want) {
			t.Errorf("%s: %v", files, err)
		}
	}

	// No password helps with these, so the error must not ask for one.
	Write(t, dir, "cut.p12", Must(os.ReadFile("open.p12"))[:300])
	for _, files := range [][2]string{{"cert", "pbes1"}, {"cut.p12", ""}} {
		_, err := clientkey.Load(files[0], files[1], "word")
		if !errors.Is(err, clientkey.ErrForm) || errors.Is(err, clientkey.ErrPassword) {
			t.Errorf("%s: %v", files, err)
		}
	}
}
