// Package clientkey reads a TLS client's certificate and key in the forms that
// authorities hand out. It is apart from tlsconfig, which the web page links.
package clientkey

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"slices"

	"github.com/youmark/pkcs8"
	"software.sslmate.com/src/go-pkcs12"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
)

var (
	// ErrPassword reports a key that the password does not open.
	ErrPassword = errors.New("the password is missing or wrong")
	// ErrForm reports a key that is damaged, or protected in a way that is not supported.
	ErrForm = errors.New("it cannot be read")
)

// Load reads a PKCS #12 file, or certificates and a key in PEM or DER. The key may be encrypted.
// Without keyPath, the key is in the certificate's file.
func Load(certificatePath, keyPath, password string) (tls.Certificate, error) {
	certificates, err := limits.ReadFile(certificatePath, limits.ValidationBytes)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("the client certificate: %w", err)
	}
	if isPKCS12(certificates) {
		if keyPath != "" && keyPath != certificatePath {
			return tls.Certificate{}, fmt.Errorf("%s is a PKCS #12 file, which holds its own key; leave out %s", certificatePath, keyPath)
		}
		pair, err := fromPKCS12(certificates, password)
		if err != nil {
			return pair, fmt.Errorf("the PKCS #12 file %s: %w", certificatePath, err)
		}
		return pair, nil
	}
	if certificates, err = asPEM(certificates, "CERTIFICATE"); err != nil {
		return tls.Certificate{}, fmt.Errorf("the client certificate %s: %w", certificatePath, err)
	}
	key := certificates
	if keyPath == "" {
		keyPath = certificatePath
	} else if key, err = readKey(keyPath); err != nil {
		return tls.Certificate{}, err
	}
	if key, err = decrypted(key, password); err != nil {
		return tls.Certificate{}, fmt.Errorf("the encrypted key in %s: %w", keyPath, err)
	}
	pair, err := tls.X509KeyPair(certificates, key)
	if err != nil {
		return pair, fmt.Errorf("the client certificate %s, with the key in %s: %w", certificatePath, keyPath, err)
	}
	return pair, nil
}

const encryptedLabel = "ENCRYPTED PRIVATE KEY"

// readKey returns a key's own file as PEM.
func readKey(path string) ([]byte, error) {
	file, err := limits.ReadFile(path, limits.ValidationBytes)
	if err != nil {
		return nil, fmt.Errorf("the client key: %w", err)
	}
	if isPKCS12(file) {
		return nil, fmt.Errorf("%s is a PKCS #12 file; name it alone, as the certificate", path)
	}
	label := "PRIVATE KEY"
	if cipherOf(file) != "" {
		label = encryptedLabel
	}
	key, err := asPEM(file, label)
	if err != nil {
		return nil, fmt.Errorf("the client key %s: %w", path, err)
	}
	return key, nil
}

// asPEM returns a file as PEM in UTF-8, which is all that crypto/tls reads. DER gets the label.
func asPEM(file []byte, label string) ([]byte, error) {
	text := armor.Text(file)
	switch {
	case bytes.Contains(text, []byte("-----BEGIN ")):
		return text, nil
	case ber.Open(file).Err() != nil:
		return nil, fmt.Errorf("%w: it is cut short, or neither PEM, DER nor PKCS #12", ErrForm)
	}
	return pem.EncodeToMemory(&pem.Block{Type: label, Bytes: file}), nil
}

// cipherOf returns the scheme of an EncryptedPrivateKeyInfo (RFC 5958 §3), or "" if der is none.
func cipherOf(der []byte) ber.OID { return ber.Open(der).Enter(ber.Sequence).OID() }

// isPKCS12 looks for the version that starts a PFX (RFC 7292 §4).
func isPKCS12(content []byte) bool { return ber.Open(content).Int(ber.Integer) == 3 }

func fromPKCS12(content []byte, password string) (_ tls.Certificate, err error) {
	defer refuseOnPanic(&err)
	key, first, others, err := pkcs12.DecodeChain(content, password)
	if errors.Is(err, pkcs12.ErrIncorrectPassword) { // a PEM key that needs no password ignores one too
		key, first, others, err = pkcs12.DecodeChain(content, "")
	}
	if errors.Is(err, pkcs12.ErrIncorrectPassword) || errors.Is(err, pkcs12.ErrDecryption) {
		return tls.Certificate{}, ErrPassword
	}
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("%w: %w", ErrForm, err)
	}
	// The file may list its certificates in any order, but TLS wants the key's own first.
	all := append([]*x509.Certificate{first}, others...)
	own := slices.IndexFunc(all, func(c *x509.Certificate) bool { return certifies(c, key) })
	if own < 0 {
		return tls.Certificate{}, errors.New("none of its certificates is for its key")
	}
	pair := tls.Certificate{PrivateKey: key, Leaf: all[own], Certificate: [][]byte{all[own].Raw}}
	for _, issuer := range slices.Delete(all, own, own+1) {
		pair.Certificate = append(pair.Certificate, issuer.Raw)
	}
	return pair, nil
}

func certifies(certificate *x509.Certificate, key crypto.PrivateKey) bool {
	signer, canSign := key.(crypto.Signer)
	public, canCompare := certificate.PublicKey.(interface{ Equal(crypto.PublicKey) bool })
	return canSign && canCompare && public.Equal(signer.Public())
}

// decrypted returns the encrypted key in a file as plain PEM, or the file if it has none.
func decrypted(file []byte, password string) (_ []byte, err error) {
	defer refuseOnPanic(&err)
	for block, rest := pem.Decode(file); block != nil; block, rest = pem.Decode(rest) {
		switch {
		case block.Type == encryptedLabel:
			return fromPKCS8(block.Bytes, password)
		case block.Headers["DEK-Info"] != "":
			return fromTraditional(block, password)
		}
	}
	return file, nil
}

// pbes2 is the scheme of RFC 8018 §6.2.
var pbes2 = ber.MustOID("1.2.840.113549.1.5.13")

func fromPKCS8(der []byte, password string) ([]byte, error) {
	if cipherOf(der) != pbes2 {
		return nil, fmt.Errorf("%w: it is damaged, or not encrypted by PBES2", ErrForm)
	}
	if password == "" {
		return nil, ErrPassword
	}
	key, _, err := pkcs8.ParsePrivateKey(der, []byte(password))
	if err != nil { // the module's errors differ only in their text
		return nil, fmt.Errorf("%w, or %w: %w", ErrPassword, ErrForm, err)
	}
	plain, err := x509.MarshalPKCS8PrivateKey(key)
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: plain}), err
}

// fromTraditional opens the form of RFC 1423, which OpenSSL wrote before version 3.
func fromTraditional(block *pem.Block, password string) ([]byte, error) {
	plain, err := x509.DecryptPEMBlock(block, []byte(password)) //nolint:staticcheck // such keys are still in use
	if err != nil && !errors.Is(err, x509.IncorrectPasswordError) {
		return nil, fmt.Errorf("%w: %w", ErrForm, err)
	}
	if !ber.Open(plain).Peek(ber.Integer) { // a wrong password may give sound padding by chance
		return nil, ErrPassword
	}
	return pem.EncodeToMemory(&pem.Block{Type: block.Type, Bytes: plain}), nil
}

// refuseOnPanic is deferred around the modules, which hand unchecked lengths to block ciphers.
func refuseOnPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", ErrForm, cause)
	}
}
