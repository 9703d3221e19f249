package ltap_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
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

// checkStreamed demands that a stream is read as the same bytes in memory are.
// The two count nested values differently, so they may differ at that limit.
func checkStreamed[M message](t *testing.T, parse func([]byte) (M, error), stream func(testing.TB, []byte) (M, error), input []byte) {
	want, wantErr := parse(input)
	got, err := stream(t, input)
	switch {
	case errors.As(errors.Join(err, wantErr), new(*limits.Error)):
	case (err == nil) != (wantErr == nil):
		t.Fatalf("%x gives %v in memory, and %v as a stream", input, wantErr, err)
	case err == nil && !bytes.Equal(marshal(t, got), marshal(t, want)):
		t.Fatalf("%x is read as %x", input, marshal(t, got))
	}
}

func TestStreamsAreReadAsBytesAre(t *testing.T) {
	request := marshal(t, fullRequest())
	for _, sample := range [][]byte{request, Indefinite(request, 20), []byte(berRequest), marshal(t, fullResponses()[0])} {
		for i := range sample {
			changed := slices.Clone(sample)
			changed[i] ^= byte(ber.Constructed) << (i % 3)
			for _, input := range [][]byte{sample[:i+1], changed} {
				checkStreamed(t, ltap.ParseRequest, ltap.StreamRequest, input)
				checkStreamed(t, ltap.ParseResponse, ltap.StreamResponse, input)
			}
		}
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
		checkStreamed(t, ltap.ParseRequest, ltap.StreamRequest, input)
		checkStreamed(t, ltap.ParseResponse, ltap.StreamResponse, input)
	})
}
