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
	Key         []byte `json:"key"` // the scalar of a P-256 key
}

const (
	devVersion = 1
	devYears   = 30
)

// Dev returns the built-in authority of the user, creating it on first use.
func Dev() (Authority, error) {
	dir, err := os.UserConfigDir()
	if err != nil {
		return Authority{}, fmt.Errorf("finding a place for the test authority's keys: %w", err)
	}
	return Load(filepath.Join(dir, "erskit", "dev-tsa.json"))
}

// Load returns the authority stored at path, creating it if there is none.
func Load(path string) (Authority, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		// Of two first runs one wins, and both read its file.
		if err = createDev(path); err == nil || errors.Is(err, fs.ErrExist) {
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

func createDev(path string) error {
	const organization = "erskit test authority: proves nothing"
	from := time.Now().AddDate(0, 0, -1)
	until := from.AddDate(devYears, 0, 0)
	root := Root(Template{Name: "erskit TEST root (proves nothing)", Organization: organization, From: from, Until: until, Seed: rand.Text()})
	signer := root.Issue(Template{Name: "erskit TEST TSA (proves nothing)", Organization: organization, From: from, Until: until, Seed: rand.Text()})
	data, err := json.MarshalIndent(devFile{
		Version: devVersion, Root: root.Cert.Raw, Certificate: signer.Cert.Raw,
		CRL: root.CRL(List{From: from, Until: until}), Key: signer.Key.scalar.Bytes(),
	}, "", "  ")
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
	if file.Version != devVersion {
		return Authority{}, fmt.Errorf("it has format version %d, and this erskit reads version %d", file.Version, devVersion)
	}
	root, rootErr := pki.ParseCertificate(file.Root)
	certificate, err := pki.ParseCertificate(file.Certificate)
	if err := errors.Join(rootErr, err); err != nil {
		return Authority{}, err
	}
	key := &Key{curve: elliptic.P256(), scalar: new(big.Int).SetBytes(file.Key)}
	if key.scalar.Sign() == 0 || key.scalar.Cmp(key.curve.Params().N) >= 0 || string(key.publicKey(false)) != string(certificate.Key.Raw) {
		return Authority{}, errors.New("its key does not belong to its certificate")
	}
	signer := &Identity{Cert: certificate, Key: key, Issuer: &Identity{Cert: root}}
	return Authority{Signer: signer, Policy: DevPolicy, CRLs: [][]byte{file.CRL}}, nil
}
