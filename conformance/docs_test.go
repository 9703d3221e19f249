package conformance

import (
	"encoding/json"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestTheManualHasEveryKind(t *testing.T) {
	manual := string(fixture.Must(os.ReadFile("../docs/conformance.md")))
	for _, h := range headings {
		if h.kind != "" && !strings.Contains(manual, "| `"+string(h.kind)+"` | `"+string(h.outcome)+"` |") {
			t.Errorf("the manual does not list %s as %s", h.kind, h.outcome)
		}
	}
}

func TestTheExportedProtocolHasEveryVariable(t *testing.T) {
	protocol := string(fixture.Must(fs.ReadFile(Adapters(), "README.md")))
	var variables map[string]string
	if err := json.Unmarshal(fixture.Must(json.Marshal(settings{})), &variables); err != nil {
		t.Fatal(err)
	}
	environment := strings.Join(settings{}.environment(), "\n")
	for name := range variables {
		if !strings.Contains(protocol, "| `"+name+"` |") || !strings.Contains(environment, "\n"+name+"=") {
			t.Errorf("%s is not documented, or only a resident adapter gets it", name)
		}
	}
}
