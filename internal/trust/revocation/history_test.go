package revocation

import (
	"testing"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

func TestAHistoryKeepsOneRevocationForEachReason(t *testing.T) {
	var h History
	for i := range 1000 {
		for _, reason := range []pki.Reason{pki.Superseded, pki.KeyCompromise, pki.Reason(100 + i)} {
			h.add(statement{}.reporting(pki.Revocation{At: time.Unix(int64((i+500)%1000), 0), Reason: reason}))
		}
	}
	if len(h.Revocations) != 3 {
		t.Fatalf("%d are kept", len(h.Revocations))
	}
	for _, r := range h.Revocations {
		if r.At.Unix() != 0 {
			t.Errorf("%v is not the earliest", r)
		}
	}
}
