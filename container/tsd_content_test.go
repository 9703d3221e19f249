package container_test

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/tsd"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
	"github.com/erskit/erskit/verify"
)

func TestTSDTakesADigestOnlyForContentThatIsHashedAlone(t *testing.T) {
	digest := Must(ers.Digests("digest", map[ers.Hash][]byte{ers.SHA256: ers.SHA256.Sum([]byte("text"))}))
	alone := TimeStampedDataOf(metaData(0), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text"))))
	if report := judgeTSD(t, verify.Integrity(), Write(t, t.TempDir(), "a.tsd", alone), digest); report.Verdict != verify.Intact {
		t.Errorf("alone: %s, %v", report.Verdict, report.Findings)
	}
	together := TimeStampedDataOf(metaData(0xff), tstEvidence(elementOver(ers.SHA256, 2010, append(metaData(0xff), "text"...))))
	report := judgeTSD(t, verify.Integrity(), Write(t, t.TempDir(), "a.tsd", together), digest)
	if report.Verdict != verify.Indeterminate || !has(report, "data-not-checked") || len(report.Uncovered) > 0 {
		t.Errorf("with the metadata: %s, %v, but for %q", report.Verdict, report.Findings, report.Uncovered)
	}
}

func TestTSDNamesItsDetachedContent(t *testing.T) {
	envelope := TimeStampedDataOf(ber.Encode(ber.IA5String, []byte("far.txt")), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text"))))
	dir := t.TempDir()
	placeIn := func(name string) container.Record {
		f := Must(container.Open(Write(t, dir, name, envelope), container.Options{}))
		defer f.Close() //nolint:errcheck // only read
		return f.Contents().Records[0]
	}
	beside := Write(t, dir, "a", "text")
	if files := placeIn("a.tsd").Files; !slices.Equal(files, []string{beside}) {
		t.Errorf("a.tsd depends on %q", files)
	}
	if missing := placeIn("a.bin").Missing; !slices.Equal(missing, []string{"far.txt"}) {
		t.Errorf("a.bin lacks %q", missing)
	}
}

func TestTSDElementHoldsATokenAndPerhapsACRL(t *testing.T) {
	token := At(2010).Token("sha256", ers.SHA256.Sum([]byte("text")))
	holding := func(fields ...[]byte) *container.File {
		return open(t, "a.tsd", TimeStampedDataOf(octetString("text"), tstEvidence(ber.EncodeSequence(fields...))))
	}
	crl := ber.EncodeSequence(octetString("a list"))
	for name, c := range map[string]*container.File{
		"a response":            holding(ber.EncodeSequence(ber.EncodeSequence(ber.EncodeInt(0)), token)),
		"no token before a CRL": holding(ber.EncodeSequence(cmstype.SignedData.DER()), crl),
	} {
		if report := judge(t, c); report.Verdict != verify.Invalid || !has(report, "record-unreadable") {
			t.Errorf("%s: %s, %v", name, report.Verdict, report.Findings)
		}
	}
	if info := holding(token).Contents().Records[0].Record.Info; len(info) > 0 {
		t.Errorf("a token alone brings %v", info)
	}
}

func TestTSDNeedsItsContentInfo(t *testing.T) {
	body := ber.EncodeSequence(ber.EncodeInt(1), octetString("text"), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text"))))
	explicit := ber.Encode(ber.Context(0), body)
	for name, content := range map[string][]byte{
		"another type":    ber.EncodeSequence(cmstype.SignedData.DER(), explicit),
		"no SEQUENCE":     slices.Concat(cmstype.TimeStampedData.DER(), explicit),
		"no explicit tag": ber.EncodeSequence(cmstype.TimeStampedData.DER(), body),
	} {
		file := model.Section(content)
		if _, err := tsd.Open(model.Source{Bytes: file}, file); !errors.Is(err, damage.ErrMalformed) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTSDLaterTokenTakesOverInTime(t *testing.T) {
	for year, good := range map[int]bool{2011: true, 2013: false} {
		report := trusted(t, "a.bin", TimeStampedData("text", endingIn(2012, 2010), At(year)))
		if report.Verdict.Good() != good || !slices.Contains(report.Data, "content") {
			t.Errorf("extended in %d: %s for %q, %v", year, report.Verdict, report.Data, report.Findings)
		}
	}
}

func TestTSDNamesTheDamage(t *testing.T) {
	evidence := tstEvidence(elementOver(ers.SHA256, 2010, []byte("text")))
	long := TimeStampedDataOf(octetString("text"), evidence)
	for says, content := range map[string][]byte{
		"runs past the end":           TimeStampedDataOf([]byte{0x24, 3}, octetString("text"), evidence),
		"follows the temporal":        TimeStampedDataOf(octetString("text"), evidence, octetString("more")),
		"where the temporal evidence": TimeStampedDataOf(octetString("text"), octetString("more")),
		ber.ErrTruncated.Error():      long[:len(long)-1],
	} {
		if _, err := try(t, "a.tsd", content); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", says, err)
		}
	}
}

func TestTSDCutShortAnywhereIsRefused(t *testing.T) {
	der := TimeStampedDataOf(ber.Encode(ber.IA5String, []byte("a")), metaData(0),
		ber.Encode(ber.OctetString|ber.Constructed, octetString("te"), octetString("xt")), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text"))))
	streamed := Indefinite(der, 4)
	for size := range len(streamed) {
		cut := model.Section(streamed[:size])
		if _, err := tsd.Open(model.Source{Bytes: cut}, cut); !errors.Is(err, damage.ErrMalformed) || !errors.Is(err, ber.ErrTruncated) {
			t.Fatalf("after %d bytes: %v", size, err)
		}
	}
}

func TestTSDThatShrinksGivesNoShorterContent(t *testing.T) {
	path := Write(t, t.TempDir(), "a.tsd", TimeStampedData(strings.Repeat("text", 1<<15), At(2010)))
	f := Must(container.Open(path, container.Options{}))
	defer f.Close() //nolint:errcheck // only read
	Must(path, os.Truncate(path, 1<<16))
	if _, err := f.Contents().Records[0].Objects[0].Data.WriteTo(io.Discard); err == nil {
		t.Error("half of the content passes for all of it")
	}
}

func TestTSDContentDoesNotCountTowardsTheFieldBeforeIt(t *testing.T) {
	text := strings.Repeat("x", limits.TSDFieldBytes)
	content := TimeStampedDataOf(Indefinite(metaData(0), 1), octetString(text), tstEvidence(elementOver(ers.SHA256, 2010, []byte(text))))
	if report := judge(t, open(t, "a.tsd", content)); report.Verdict != verify.Intact {
		t.Errorf("%s, %v", report.Verdict, report.Findings)
	}
}

func TestTSDElementWithoutADERFormIsNotTakenForEmpty(t *testing.T) {
	token := At(2010).Token("sha256", ers.SHA256.Sum([]byte("text")))
	brokenCRL := ber.EncodeSequence([]byte{byte(ber.Sequence), 9})
	content := TimeStampedDataOf(octetString("text"), tstEvidence(ber.EncodeSequence(token, brokenCRL), elementOver(ers.SHA256, 2011, nil)))
	if later := judge(t, open(t, "a.tsd", content)).Embedded[1]; !has(later, "data-mismatch") {
		t.Errorf("%s, %v", later.Verdict, later.Findings)
	}
}
