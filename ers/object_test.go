package ers_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

var canonical = ers.Form{Hash: ers.SHA256, Canonicalization: Codecs[ers.XML].Canonicalization()}

func TestCanonicalDigest(t *testing.T) {
	long := "<a>" + strings.Repeat("x", 1<<20)
	for _, c := range []struct{ name, data, hashed, caveat string }{
		{"XML", "<?xml version='1.0'?>\n<a  b='1'/>", `<a b="1"></a>`, ""},
		{"not XML", "plain", "plain", ""},
		{"empty", "", "", ""},
		{"white space", " \n", " \n", ""},
		{"broken late", long, long, ""},
		{"DOCTYPE", "<!DOCTYPE a><a/>", "<!DOCTYPE a><a/>", "DOCTYPE"},
	} {
		object := ers.Bytes(c.name, []byte(c.data))
		if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum([]byte(c.hashed))) {
			t.Errorf("%s: wrong canonical digest", c.name)
		}
		if got := Must(object.Digest(canonical.Plain())); !bytes.Equal(got, sum([]byte(c.data))) {
			t.Errorf("%s: wrong plain digest", c.name)
		}
		if caveat := object.Caveat(); (caveat == nil) != (c.caveat == "") || caveat != nil && !strings.Contains(caveat.Error(), c.caveat) {
			t.Errorf("%s: caveat = %v", c.name, caveat)
		}
	}
}

func TestCanonicalDigestAfterPlain(t *testing.T) {
	object := ers.Bytes("xml", []byte("<a/>"))
	Must(object.Digest(canonical.Plain()))
	if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum([]byte("<a></a>"))) {
		t.Error("the plain digest was taken for the canonical one")
	}
}

func TestReadErrorIsNeverADigest(t *testing.T) {
	broken := errors.New("bad sector")
	for _, start := range []string{"", "plain", "<a>" + strings.Repeat("x", 1<<20), "<a/>" + strings.Repeat(" ", 1000)} {
		object := ers.Open("failing", func() (io.ReadCloser, error) {
			return io.NopCloser(io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken))), nil
		})
		if _, err := object.Digest(canonical); !errors.Is(err, broken) {
			t.Errorf("after %d bytes: err = %v", len(start), err)
		}
	}
}

func TestObjectKnownByDigests(t *testing.T) {
	object := Must(ers.Digests("known", map[ers.Hash][]byte{ers.SHA256: sum(nil)}))
	if got := Must(object.Digest(canonical)); !bytes.Equal(got, sum(nil)) {
		t.Errorf("digest = %x", got)
	}
	if _, err := object.Digest(ers.Form{Hash: ers.SHA512}); !errors.Is(err, ers.ErrNoDigest) {
		t.Errorf("err = %v", err)
	}
	if _, err := ers.Digests("short", map[ers.Hash][]byte{ers.SHA512: sum(nil)}); err == nil {
		t.Error("a digest of the wrong length was accepted")
	}
}
