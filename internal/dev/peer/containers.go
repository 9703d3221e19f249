package peer

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// ContainerCase is a real container with its expected result. Its Record, if it
// has one, is the detached record of a XAIP.
type ContainerCase struct {
	Case
	Container string `json:"container"`
}

// Containers returns the cases in $ERSKIT_CONTAINERS. Paths are absolute.
func Containers(t testing.TB) (cases []ContainerCase) {
	t.Helper()
	dir := Dir(t, "ERSKIT_CONTAINERS")
	manifest, err := os.ReadFile(filepath.Join(dir, "manifest.json"))
	if err == nil {
		err = json.Unmarshal(manifest, &cases)
	}
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for i := range cases {
		c := &cases[i]
		c.Container = filepath.Join(dir, c.Container)
		if c.Record != "" {
			c.Record = filepath.Join(dir, c.Record)
		}
		for i, path := range c.Data {
			c.Data[i] = filepath.Join(dir, path)
		}
	}
	return cases
}
