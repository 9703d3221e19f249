package conformance

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
)

func TestTheManualHasTheExportedProtocolAndEveryKind(t *testing.T) {
	manual := string(fixture.Must(os.ReadFile("../docs/conformance.md")))
	_, protocol, found := strings.Cut(string(fixture.Must(fs.ReadFile(Adapters(), "README.md"))), "## The protocol\n")
	if !found || !strings.Contains(manual, protocol) {
		t.Error("adapters/README.md and docs/conformance.md give different protocols")
	}
	for _, h := range headings {
		if h.kind != "" && !strings.Contains(manual, "| `"+string(h.kind)+"` | `"+string(h.outcome)+"` |") {
			t.Errorf("the manual does not list %s as %s", h.kind, h.outcome)
		}
	}
}
