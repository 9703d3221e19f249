package peer

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Case is a real record with its expected result. Paths are absolute.
type Case struct {
	ID        string    `json:"id"`
	Syntax    string    `json:"syntax"`
	Expect    string    `json:"expect"` // intact, invalid or unreadable
	ExistedAt time.Time `json:"existedAt"`
	Dialects  []string  `json:"dialects"`
	Faults    []string  `json:"faults"` // such as "1.2 link"
	Embedded  int       `json:"embedded"`
	Record    string    `json:"record"`
	Data      []string  `json:"data"`
	Digests   []string  `json:"digests"` // for each object, ALG:HEX[,ALG:HEX...]
}

// Corpus returns the cases in $ERSKIT_CORPUS that keep accepts.
func Corpus(t testing.TB, keep func(Case) bool) (cases []Case) {
	t.Helper()
	dir := os.Getenv("ERSKIT_CORPUS")
	if dir == "" {
		t.Skip("ERSKIT_CORPUS does not name the corpus of real records")
	}
	manifest, err := os.ReadFile(filepath.Join(dir, "manifest.json"))
	if err != nil {
		t.Fatal(err)
	}
	var all []Case
	if err := json.Unmarshal(manifest, &all); err != nil {
		t.Fatal(err)
	}
	for _, c := range all {
		c.Record = filepath.Join(dir, c.Record)
		for i, path := range c.Data {
			c.Data[i] = filepath.Join(dir, path)
		}
		if keep(c) {
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		t.Fatal("the corpus has no such case")
	}
	return cases
}

// IntactDetached keeps the good records that are not in a container.
func IntactDetached(c Case) bool { return c.Expect == "intact" && c.Syntax != "cms" }
