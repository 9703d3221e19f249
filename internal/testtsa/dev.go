package testtsa

import (
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/trust/pki"
)

// devFile is the stored form of the built-in authority.
type devFile struct {
	Version     int    `json:"version"`
	Root        []byte `json:"root"`
	Certificate []byte `json:"certificate"`
	CRL         []byte `json:"crl"`
	// KeyType is one of DevKeys. Version 1 has none, and always holds P-256.
	KeyType string `json:"keyType,omitempty"`
	Key     []byte `json:"key"` // the scalar of a P-256 key, or the seed of an ML-DSA key
}

const (
	devVersion      = 1
	devTypedVersion = 2
	devYears        = 30
)

// DevKeys names the keys that a built-in authority can have, the usual one first.
var DevKeys = []string{"p-256", "ml-dsa-44", "ml-dsa-65", "ml-dsa-87"}

func devKeyType(name string) (KeyType, error) {
	i := slices.Index(DevKeys, name)
	if i < 0 {
		return 0, fmt.Errorf("%w %.40q: use one of %s", ErrKeyType, name, strings.Join(DevKeys, ", "))
	}
	return []KeyType{P256, MLDSA44, MLDSA65, MLDSA87}[i], nil
}

// ErrKeyType reports a name that is not in DevKeys.
var ErrKeyType = errors.New("unknown type of key")

// Dev returns the built-in authority of the user, creating it on first use.
func Dev() (Authority, error) { return DevWith(DevKeys[0]) }

// DevWith is Dev for one of DevKeys. Each has its own root and its own file.
func DevWith(key string) (Authority, error) {
	kind, err := devKeyType(key)
	if err != nil {
		return Authority{}, err
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return Authority{}, fmt.Errorf("finding a place for the test authority's keys: %w", err)
	}
	name := "dev-tsa.json"
	if kind != P256 {
		name = "dev-tsa-" + key + ".json"
	}
	return load(filepath.Join(dir, "erskit", name), kind)
}

// Load returns the authority stored at path, creating it if there is none.
func Load(path string) (Authority, error) { return load(path, P256) }

func load(path string, kind KeyType) (Authority, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		// Of two first runs one wins, and both read its file.
		if err = createDev(path, kind); err == nil || errors.Is(err, fs.ErrExist) {
			data, err = os.ReadFile(path)
		}
	}
	if err != nil {
		return Authority{}, fmt.Errorf("the test authority's keys: %w", err)
	}
	a, err := parseDev(data)
	if err != nil {
		return Authority{}, fmt.Errorf("%s: %w; move the file away to get a new test authority", path, err)
	}
	return a, nil
}

func createDev(path string, kind KeyType) error {
	const organization = "erskit test authority: proves nothing"
	from := time.Now().AddDate(0, 0, -1)
	until := from.AddDate(devYears, 0, 0)
	template := func(role string) Template {
		name := strings.TrimSpace("erskit TEST " + role + " " + string(postQuantum[kind]))
		return Template{Name: name + " (proves nothing)", Organization: organization, From: from, Until: until, Key: kind, Seed: rand.Text()}
	}
	root := Root(template("root"))
	signer := root.Issue(template("TSA"))
	file := devFile{Version: devVersion, Root: root.Cert.Raw, Certificate: signer.Cert.Raw, CRL: root.CRL(List{From: from, Until: until})}
	if kind == P256 {
		file.Key = signer.Key.scalar.Bytes()
	} else {
		file.Version = devTypedVersion
		file.KeyType = string(postQuantum[kind])
		file.Key = signer.Key.seed
	}
	data, err := json.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, append(data, '\n'), atomicfile.Private)
}

func parseDev(data []byte) (Authority, error) {
	var file devFile
	if err := json.Unmarshal(data, &file); err != nil {
		return Authority{}, err
	}
	if file.Version != devVersion && file.Version != devTypedVersion {
		return Authority{}, fmt.Errorf("it has format version %d, and this erskit reads versions %d and %d", file.Version, devVersion, devTypedVersion)
	}
	root, rootErr := pki.ParseCertificate(file.Root)
	certificate, err := pki.ParseCertificate(file.Certificate)
	if err := errors.Join(rootErr, err); err != nil {
		return Authority{}, err
	}
	key := file.key()
	if key == nil || string(key.publicKey(false)) != string(certificate.Key.Raw) {
		return Authority{}, errors.New("its key does not belong to its certificate")
	}
	signer := &Identity{Cert: certificate, Key: key, Issuer: &Identity{Cert: root}}
	return Authority{Signer: signer, Policy: DevPolicy, CRLs: [][]byte{file.CRL}}, nil
}

// key returns nil if the file holds none that can be used.
func (f devFile) key() *Key {
	if f.Version == devVersion {
		key := &Key{curve: elliptic.P256(), scalar: new(big.Int).SetBytes(f.Key)}
		if key.scalar.Sign() == 0 || key.scalar.Cmp(key.curve.Params().N) >= 0 {
			return nil
		}
		return key
	}
	kind, _ := devKeyType(f.KeyType)
	if set := postQuantum[kind].PostQuantum(); set == nil || len(f.Key) != set.Signing.SeedSize() {
		return nil
	}
	return newPostQuantumKey(kind, f.Key)
}
