package container_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
	"github.com/erskit/erskit/verify"
)

func judgeTSD(t *testing.T, v *verify.Verifier, path string, data ...*ers.Object) *verify.Report {
	t.Helper()
	file, err := container.Open(path, container.Options{Data: data})
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // only read
	return fixture.Must(v.VerifyContainer(t.Context(), file))
}

func TestTSDSamples(t *testing.T) {
	dir := os.Getenv("ERSKIT_STAMPS")
	if dir == "" {
		t.Skip("ERSKIT_STAMPS names no directory of time-stamps")
	}
	var cases []struct {
		ID, File  string
		Expect    verify.Verdict
		ExistedAt time.Time
		Stamps    int
	}
	if err := json.Unmarshal(fixture.Must(os.ReadFile(filepath.Join(dir, "manifest.json"))), &cases); err != nil {
		t.Fatal(err)
	}
	judged := 0
	for _, c := range cases {
		if !strings.HasPrefix(c.ID, "tsd/") {
			continue
		}
		judged++
		report := judgeTSD(t, verify.Integrity(), filepath.Join(dir, c.File))
		if report.Verdict != c.Expect || len(report.Embedded) != c.Stamps {
			t.Errorf("%s: %s with %d time-stamps: %v", c.ID, report.Verdict, len(report.Embedded), report.Findings)
		} else if c.Expect.Good() && !report.ExistedAt.Truncate(time.Second).Equal(c.ExistedAt) {
			t.Errorf("%s: dated %s", c.ID, report.ExistedAt)
		}
	}
	if judged == 0 {
		t.Error("the manifest has no TimeStampedData")
	}
}

func elementOver(h ers.Hash, year int, covered []byte) []byte {
	digest := fixture.Must(ers.Bytes("", covered).Digest(ers.Form{Hash: h}))
	return ber.EncodeSequence(fixture.At(year).Token(string(h), digest))
}

func tstEvidence(elements ...[]byte) []byte { return ber.Encode(ber.Context(0), elements...) }

func octetString(text string) []byte { return ber.Encode(ber.OctetString, []byte(text)) }

func metaData(hashProtected byte) []byte {
	return ber.EncodeSequence(ber.Encode(ber.Boolean, []byte{hashProtected}), ber.Encode(ber.UTF8String, []byte("named.txt")))
}

func TestTSDEncodings(t *testing.T) {
	der := fixture.TimeStampedData("text", fixture.At(2010), fixture.At(2015))
	first := fixture.Indefinite(elementOver(ers.SHA256, 2010, []byte("text")), 3)
	segments := ber.Encode(ber.OctetString|ber.Constructed, octetString("te"), octetString(""),
		fixture.Indefinite(ber.Encode(ber.OctetString|ber.Constructed, octetString("xt")), 1))
	for name, content := range map[string][]byte{
		"DER":               der,
		"BER hashed as DER": fixture.Indefinite(der, 7),
		"BER hashed as is":  fixture.TimeStampedDataOf(segments, tstEvidence(first, elementOver(ers.SHA512, 2015, first))),
		"empty":             fixture.TimeStampedData("", fixture.At(2010)),
		"base64":            []byte(base64.StdEncoding.EncodeToString(der)),
		"record":            fixture.TimeStampedDataOf(segments, append([]byte{byte(ber.Context(1))}, fixture.History(ers.ASN1, "text").Bytes()[1:]...)),
	} {
		path := fixture.Write(t, t.TempDir(), "a.tsd", content)
		report := judgeTSD(t, verify.Integrity(), path)
		if report.Verdict != verify.Intact || report.ExistedAt.Year() != 2010 || !slices.Equal(report.Data, []string{"a"}) {
			t.Errorf("%s: %+v", name, report)
		}
		file := fixture.Must(container.Open(path, container.Options{}))
		var written bytes.Buffer
		fixture.Must(file.WriteTo(&written))
		_, err := file.Splice(container.Edit{Record: file.Contents().Records[0].Record})
		if err == nil || !file.Contents().OnlyStamps || !bytes.Equal(written.Bytes(), content) || fixture.Must(container.Sniff(path)) != container.TSD {
			t.Errorf("%s is not kept as it is: %v", name, err)
		}
		fixture.Must(file, file.Close())
	}
}

func TestTSDDetachedContent(t *testing.T) {
	uri := ber.Encode(ber.IA5String, []byte("https://example.invalid/far/by%20uri.txt"))
	first := elementOver(ers.SHA256, 2010, append(metaData(0xff), "text"...))
	envelope := fixture.TimeStampedDataOf(uri, metaData(0xff), tstEvidence(first, elementOver(ers.SHA256, 2015, first)))
	for beside, want := range map[string]verify.Verdict{"a%20b.txt": verify.Intact, "by uri.txt": verify.Intact, "named.txt": verify.Intact, "other": verify.Indeterminate} {
		dir := t.TempDir()
		data := fixture.Write(t, dir, beside, "text")
		path := fixture.Write(t, dir, "a%20b.txt.tsd", envelope)
		if report := judgeTSD(t, verify.Integrity(), path); report.Verdict != want || report.ExistedAt.Year() != 2010 {
			t.Errorf("beside %s: %+v", beside, report)
		}
		if report := judgeTSD(t, verify.Integrity(), path, ers.File(data)); report.Verdict != verify.Intact {
			t.Errorf("given %s: %+v", beside, report)
		}
		if report := judgeTSD(t, verify.Integrity(), path, fixture.Data("forged")...); report.Verdict != verify.Invalid {
			t.Errorf("other data beside %s: %+v", beside, report)
		}
	}
}

func TestTSDNamesWhatItDoesNotProtect(t *testing.T) {
	content := fixture.TimeStampedDataOf(ber.Encode(ber.IA5String, []byte("a")), metaData(0), octetString("text"), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text"))))
	path := fixture.Write(t, t.TempDir(), "a.tsd", content)
	report := judgeTSD(t, verify.Integrity(), path, fixture.Data("text")...)
	if report.Verdict != verify.Intact || !slices.Equal(report.Uncovered, []string{"the dataUri", "the metadata"}) {
		t.Errorf("%+v", report)
	}
	if report := judgeTSD(t, verify.Integrity(), path, fixture.Data("other")...); report.Verdict.Good() {
		t.Error("it seems to protect other data")
	}
}

func TestTSDIsDueWhenTheHashOfItsContentIs(t *testing.T) {
	v := fixture.Must(verify.New(verify.Options{IntegrityOnly: true, At: fixture.Year(2007)}))
	first := elementOver(ers.SHA1, 2004, []byte("text"))
	judge := func(elements ...[]byte) *verify.Report {
		return judgeTSD(t, v, fixture.Write(t, t.TempDir(), "a.tsd", fixture.TimeStampedDataOf(octetString("text"), tstEvidence(elements...))))
	}
	alone := judge(first)
	extended := judge(first, elementOver(ers.SHA512, 2006, first))
	if !extended.RenewBy.Equal(alone.RenewBy) || extended.RenewKind != verify.HashTreeRenewal {
		t.Errorf("it is due on %s (%s), and without the second token on %s", extended.RenewBy, extended.RenewKind, alone.RenewBy)
	}
}

func TestTSDRefusals(t *testing.T) {
	element := elementOver(ers.SHA256, 2010, []byte("text"))
	token := fixture.At(2010).Token("sha256", ers.SHA256.Sum([]byte("text")))
	good := fixture.TimeStampedData("text", fixture.At(2010))
	nested := octetString("text")
	for range limits.Nesting {
		nested = ber.Encode(ber.OctetString|ber.Constructed, nested)
	}
	isDamage := func(err error) bool { return errors.Is(err, damage.ErrMalformed) }
	isSound := func(err error) bool { return errors.Is(err, container.ErrNoRecord) && !isDamage(err) }
	for name, c := range map[string]struct {
		content []byte
		is      func(error) bool
	}{
		"cut":             {good[:len(good)-1], isDamage},
		"trailing":        {append(slices.Clip(good), 0), isDamage},
		"overrun":         {fixture.TimeStampedDataOf([]byte{0x24, 3}, octetString("text"), tstEvidence(element)), isDamage},
		"no flag":         {fixture.TimeStampedDataOf(ber.EncodeSequence(), octetString("text"), tstEvidence(element)), isDamage},
		"version 2":       {bytes.Replace(good, ber.EncodeInt(1), ber.EncodeInt(2), 1), isDamage},
		"other tag":       {bytes.Replace(good, append(cmstype.TimeStampedData.DER(), byte(ber.Context(0))), append(cmstype.TimeStampedData.DER(), byte(ber.Context(1))), 1), isDamage},
		"other segment":   {fixture.TimeStampedDataOf(ber.Encode(ber.OctetString|ber.Constructed, ber.EncodeSequence(octetString("text"))), tstEvidence(element)), isDamage},
		"no evidence":     {fixture.TimeStampedDataOf(octetString("text"), octetString("text")), isDamage},
		"no token":        {fixture.TimeStampedDataOf(octetString("text"), tstEvidence()), isDamage},
		"more in element": {fixture.TimeStampedDataOf(octetString("text"), tstEvidence(ber.EncodeSequence(token, octetString("more")))), isDamage},
		"more at the end": {fixture.TimeStampedDataOf(octetString("text"), tstEvidence(element), octetString("more")), isDamage},
		"long open URI":   {fixture.TimeStampedDataOf(fixture.Indefinite(ber.Encode(ber.IA5String|ber.Constructed, ber.Encode(ber.OctetString, make([]byte, limits.TSDFieldBytes))), 1), tstEvidence(element)), limits.WasExceeded},
		"many algorithms": {fixture.TimeStampedDataOf(ber.Encode(ber.Context(1), ber.EncodeInt(1), ber.EncodeSequence(bytes.Repeat(ber.EncodeSequence(ber.MustOID("2.999.1").DER()), limits.TimeStamps+1)))), limits.WasExceeded},
		"nested token":    {fixture.TimeStampedDataOf(tstEvidence(ber.EncodeSequence(ber.EncodeSequence(cmstype.SignedData.DER(), fixture.Indefinite(ber.Encode(ber.Context(0), nested), limits.Nesting+1))))), limits.WasExceeded},
		"nested CRL":      {fixture.TimeStampedDataOf(tstEvidence(ber.EncodeSequence(ber.EncodeSequence(), ber.EncodeSequence(ber.Encode(ber.OctetString|ber.Constructed, nested))), element)), limits.WasExceeded},
		"other evidence":  {fixture.TimeStampedDataOf(octetString("text"), ber.Encode(ber.Context(2), ber.MustOID("2.999.1").DER())), isSound},
		"many tokens":     {fixture.TimeStampedDataOf(tstEvidence(bytes.Repeat(element, limits.TSDTimeStamps+1))), limits.WasExceeded},
		"long URI":        {fixture.TimeStampedDataOf(ber.Encode(ber.IA5String, make([]byte, limits.TSDFieldBytes)), tstEvidence(element)), limits.WasExceeded},
		"nested segments": {fixture.TimeStampedDataOf(nested, tstEvidence(element)), limits.WasExceeded},
	} {
		if _, err := container.Open(fixture.Write(t, t.TempDir(), "a.tsd", c.content), container.Options{}); !c.is(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
	broken := fixture.TimeStampedDataOf(octetString("text"), tstEvidence(element, ber.EncodeSequence(ber.EncodeSequence())))
	if report := judgeTSD(t, verify.Integrity(), fixture.Write(t, t.TempDir(), "a.tsd", broken)); report.Verdict != verify.Invalid {
		t.Errorf("with a broken second token it is %s", report.Verdict)
	}
}

// FuzzTSD demands that whatever is intact proves the text, or a token, at a time of the seeds.
func FuzzTSD(f *testing.F) {
	der := fixture.TimeStampedData("text", fixture.At(2010), fixture.At(2015))
	f.Add(der)
	f.Add(fixture.Indefinite(der, 6))
	f.Add(fixture.TimeStampedDataOf(ber.Encode(ber.IA5String, []byte("a")), metaData(0),
		ber.Encode(ber.OctetString|ber.Constructed, octetString("te"), octetString("xt")), tstEvidence(elementOver(ers.SHA256, 2010, []byte("text")))))
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := container.Open("a.tsd", container.Options{FS: fstest.MapFS{"a.tsd": {Data: content}}})
		if err != nil {
			return
		}
		defer file.Close() //nolint:errcheck // only read
		report, err := verify.Integrity().VerifyContainer(t.Context(), file)
		if err != nil || !report.Verdict.Good() || report.ExistedAt.Year() == 2015 {
			return
		}
		var proven bytes.Buffer
		fixture.Must(file.Contents().Records[0].Objects[0].Data.WriteTo(&proven))
		if proven.String() != "text" || report.ExistedAt.Year() != 2010 {
			t.Fatalf("it proves %q for %s", proven.String(), report.ExistedAt)
		}
	})
}
