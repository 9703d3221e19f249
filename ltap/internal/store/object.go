package store

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
)

// The files of an object, besides its records.
const (
	dataFile   = "data"
	objectFile = "object.json"
)

// Entry is what the index knows of an object. It is never changed.
type Entry struct {
	Reference string `json:"reference"`
	Owner     string `json:"owner"`
	// Received orders the objects: no two share it.
	Received time.Time `json:"received"`
	// Aliases are the other names by which the owner may ask, such as digests.
	Aliases []string `json:"aliases"`
}

// Object is the content of object.json.
type Object struct {
	Entry
	Name     string `json:"name,omitempty"` // for people who read the directory
	Form     Form   `json:"form"`
	Size     int64  `json:"size"`
	SHA256   string `json:"sha256"`
	MetaData []byte `json:"metadata"` // in DER
	// Records are the syntaxes that it was archived with, so that a loss shows.
	Records  []ers.Syntax `json:"records"`
	Imported bool         `json:"imported,omitempty"`
	// Repeats is the reference of a damaged object that this one is a new copy of.
	Repeats string `json:"repeats,omitempty"`
}

// Form is the choice of RawData that an object came in.
type Form string

// The forms.
const (
	Opaque     Form = "opaque"
	Text       Form = "string"
	Structured Form = "structured"
)

func (o *Object) entry() *Entry { return new(o.Entry) }

func (o *Object) description() []byte {
	text, _ := json.MarshalIndent(o, "", "  ") // Received is from the clock, and nothing else can fail
	return append(text, '\n')
}

const referenceBytes = 16

func newReference() string {
	random := make([]byte, referenceBytes)
	rand.Read(random) // it never fails
	return hex.EncodeToString(random)
}

func isReference(text string) bool {
	return len(text) == 2*referenceBytes && strings.Trim(text, "0123456789abcdef") == ""
}

// name is an alias within its owner's scope. Index keys start with one.
type name [sha256.Size]byte

func nameOf(owner, alias string) name { return sha256.Sum256([]byte(owner + "\x00" + alias)) }

// everything is the alias that all objects of an owner share.
const everything = ""

func (e *Entry) names() []name {
	names := []name{nameOf(e.Owner, everything)}
	for _, alias := range e.Aliases {
		names = append(names, nameOf(e.Owner, alias))
	}
	return names
}

func (s *Store) dir(reference string) string {
	return filepath.Join(s.objects, reference[:2], reference)
}

// Data returns the path of an archived object's data. Its records lie beside it.
func (s *Store) Data(e *Entry) string { return filepath.Join(s.dir(e.Reference), dataFile) }

// WaitingData is Data for an object that is not yet committed.
func (s *Store) WaitingData(e *Entry) string { return filepath.Join(s.waiting, e.Reference, dataFile) }

// Describe reads the description that lies beside the data at a path.
func Describe(data string) (*Object, error) { return readObject(filepath.Dir(data)) }

// objectFileBytes leaves room for metadata in base64, and for a name in JSON escapes.
const objectFileBytes = 16 * limits.LTAPMetaDataBytes

// ErrDescription reports a damaged object.json.
var ErrDescription = errors.New("it does not describe this object; restore it from a backup")

func readObject(dir string) (*Object, error) {
	path := filepath.Join(dir, objectFile)
	content, err := limits.ReadFile(path, objectFileBytes)
	if err != nil {
		return nil, err
	}
	var object Object
	err = json.Unmarshal(content, &object)
	complete := !object.Received.IsZero() && len(object.Records) > 0
	if err != nil || !complete || object.Reference != filepath.Base(dir) {
		return nil, fmt.Errorf("%s: %w", path, ErrDescription)
	}
	return &object, nil
}
