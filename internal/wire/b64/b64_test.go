package b64_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/b64"
)

// agrees reports whether text, cut in two, is read as the standard library reads it without white space.
func agrees(text string, cut int) bool {
	want, err := base64.StdEncoding.Strict().DecodeString(strings.NewReplacer(" ", "", "\t", "").Replace(text))
	var d b64.Decoder
	got := b64.Append(&d, b64.Append(&d, nil, text[:cut]), []byte(text[cut:]))
	return (err == nil) == (d.Err() == nil) && (err != nil || bytes.Equal(got, want))
}

func TestAgreesWithTheStandardLibrary(t *testing.T) {
	Property(t, func(t *rapid.T) {
		value := rapid.SliceOfN(rapid.Byte(), 0, 60).Draw(t, "value")
		text := base64.StdEncoding.AppendEncode([]byte("\n"), value)
		for range rapid.IntRange(0, 4).Draw(t, "insertions") {
			text = slices.Insert(text, rapid.IntRange(0, len(text)).Draw(t, "at"), rapid.SampledFrom([]byte(" \n\r\t \n=A!")).Draw(t, "byte"))
		}
		for cut := range len(text) {
			if !agrees(string(text), cut) {
				t.Fatalf("%q, cut at %d", text, cut)
			}
		}
	})
}

// Without white space, even the offset in the error is the standard library's.
func TestErrorsAreThoseOfTheStandardLibrary(t *testing.T) {
	Property(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[A-D]{0,17}[QR=!]{0,6}`).Draw(t, "text")
		_, want := base64.StdEncoding.Strict().DecodeString(text)
		if _, got := b64.Decode([]byte(text)); !errors.Is(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestOffsetCountsWhiteSpace(t *testing.T) {
	for text, want := range map[string]base64.CorruptInputError{"QUJD\r\n Q\t!JD": 9, "QQ==\n Q": 6, "QUJD  QU": 6} {
		if _, err := b64.Decode([]byte(text)); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{"", "QQ==", "QR==", "QQ=", "QQ= =\n", "QQ==QQ==", "QQ==Q", "====", "QUJDREVGR0g=", "QUJD\x00EVGR0g="} {
		f.Add(text, uint(2))
	}
	f.Fuzz(func(t *testing.T, text string, cut uint) {
		if !agrees(text, int(cut%uint(len(text)+1))) {
			t.Fatal("it disagrees")
		}
	})
}
