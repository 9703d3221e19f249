package armor_test

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/armor"
)

func TestBlocks(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff YW\tJj\r\nZA== \n":                                                "abcd",
		"-----BEGIN A-----YWJj-----END A-----":                                    "abc",
		"N\n-----BEGIN A-----\nVersion: 1\n\nYWJj\n-----END A-----\n":             "abc",
		"-----BEGIN A-----\nYQ==\n-----END A-----\n-----BEGIN-----\nYg==-----END": "a|b",
		"-----BEGIN A-----\nYWJj\nhidden:\nYWJj\n-----END A-----\n":               "",
		"-----BEGIN\nYWJj\n-----\nYWJj\n-----END-----\n":                          "",
		"-----BEGIN A-----\nYWJj\n":                                               "",
		"YQ==YQ==":                                                                "",
		"YR==":                                                                    "",
		"YWJj-YWJj":                                                               "",
		strings.Repeat("A", 64<<10-4) + "YQ==YQ==":                                "", // the padding ends a reading
	} {
		blocks, err := armor.Blocks([]byte(text))
		if got := string(bytes.Join(blocks, []byte("|"))); got != want || (err == nil) != (want != "") {
			t.Errorf("%.60q gives %.20q: %v", text, got, err)
		}
	}
}

func TestTextComesBackAsItWas(t *testing.T) {
	Property(t, func(r *rapid.T) {
		value := bytes.Repeat(rapid.SliceOfN(rapid.Byte(), 1, 99).Draw(r, "bytes"), rapid.SampledFrom([]int{1, 2000}).Draw(r, "times"))
		text := base64.StdEncoding.EncodeToString(value) + "\n"
		if rapid.Bool().Draw(r, "PEM") {
			text = "before\n" + string(pem.EncodeToMemory(&pem.Block{Type: "A", Bytes: value})) + "after"
		}
		text = strings.ReplaceAll(text, "\n", rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(r, "line end"))
		var decoded, again bytes.Buffer
		envelope := Must(armor.Open(strings.NewReader(text), &decoded))
		err := envelope.Seal(&again, func(w io.Writer) error {
			_, err := w.Write(value)
			return err
		})
		head := armor.Head([]byte(text[:min(len(text), 203)]))
		if err != nil || !bytes.Equal(decoded.Bytes(), value) || again.String() != text || len(head) == 0 || !bytes.HasPrefix(value, head) {
			r.Fatalf("%v: %.200q", err, again.String())
		}
	})
}

func FuzzOpen(f *testing.F) {
	f.Add("x\n-----BEGIN A-----\nV: 1\n\nYWJj\nZA==\n-----END A-----\n-----BEGIN B-----\nYg==\n-----END B-----\n")
	f.Add("\xff\xfeY\x00Q\x00=\x00=\x00")
	f.Fuzz(func(t *testing.T, text string) {
		var value, again, second bytes.Buffer
		envelope, err := armor.Open(strings.NewReader(text), &value)
		if err != nil || value.Len() == 0 {
			return
		}
		Must(again, envelope.Seal(&again, func(w io.Writer) error {
			_, err := w.Write(value.Bytes())
			return err
		}))
		if _, err := armor.Open(&again, &second); err != nil || !bytes.Equal(second.Bytes(), value.Bytes()) {
			t.Errorf("what was written reads otherwise: %v", err)
		}
	})
}
