package ltap_test

import (
	"bytes"
	"testing"

	"github.com/erskit/erskit/ltap"
)

// checkStable demands that what parses can be written, and then stays as it is.
func checkStable[M message](t *testing.T, parse func([]byte) (M, error), input []byte) {
	first, err := parse(input)
	if err != nil {
		return
	}
	der := marshal(t, first)
	second, err := parse(der)
	if err != nil {
		t.Fatalf("%x does not parse: %v", der, err)
	}
	if again := marshal(t, second); !bytes.Equal(der, again) {
		t.Fatalf("%x became %x", der, again)
	}
}

func FuzzMessages(f *testing.F) {
	f.Add(marshal(f, fullRequest()))
	for _, response := range fullResponses() {
		f.Add(marshal(f, response))
	}
	f.Add([]byte(berRequest))
	f.Fuzz(func(t *testing.T, input []byte) {
		checkStable(t, ltap.ParseRequest, input)
		checkStable(t, ltap.ParseResponse, input)
	})
}
