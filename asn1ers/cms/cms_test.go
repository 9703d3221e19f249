package cms_test

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func bytesOf(c *cms.Container) []byte {
	var out bytes.Buffer
	Must(c.WriteTo(&out))
	return out.Bytes()
}

// protect returns data with one more record, of the year.
func protect(t testing.TB, data []byte, year int, place cms.Placement, content ...*ers.Object) []byte {
	return bytesOf(Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(data)), content, place, archive.CreateOptions{TSA: At(year)})).Container)
}

func judge(t testing.TB, data []byte, content ...*ers.Object) *verify.Report {
	return Must(verify.Integrity().VerifyCMS(t.Context(), Must(cms.Parse(data)), content...))
}

func strip(data []byte) []byte { return bytesOf(Must(Must(cms.Parse(data)).Strip())) }

func TestWithOpenSSL(t *testing.T) {
	dir := t.TempDir()
	for name, key := range map[string]string{"a": "rsa:2048", "b": "ec"} {
		args := []string{"req", "-x509", "-nodes", "-subj", "/CN=" + name, "-keyout", name + ".key", "-out", name + ".pem", "-newkey", key}
		if key == "ec" {
			args = append(args, "-pkeyopt", "ec_paramgen_curve:P-256")
		}
		peer.Run(t, dir, "openssl", args...)
	}
	const sign, check = "-sign -signer a.pem -inkey a.key ", "-verify -noverify "
	for name, c := range map[string]struct{ make, open, form string }{
		"attached":         {sign + "-nodetach", check, "DER"},
		"detached":         {sign, check + "-content content", "DER"},
		"streamed":         {sign + "-nodetach -stream", check, "DER"},
		"two signers":      {sign + "-nodetach -signer b.pem -inkey b.key", check, "DER"},
		"bare":             {"-sign -signer b.pem -inkey b.key -nodetach -nocerts -noattr", check + "-certfile b.pem", "DER"},
		"PEM":              {sign + "-nodetach", check, "PEM"},
		"encrypted":        {"-encrypt -aes256 -recip a.pem", "-decrypt -inkey a.key", "DER"},
		"encrypted stream": {"-encrypt -aes256 -stream -recip a.pem", "-decrypt -inkey a.key", "DER"},
		"key agreement":    {"-encrypt -aes256 -recip b.pem", "-decrypt -inkey b.key -recip b.pem", "DER"},
	} {
		// With the middle size, the record pushes the outer lengths past 65,535.
		for _, size := range []int{1, 63_800, 70_000} {
			t.Run(fmt.Sprint(name, " ", size), func(t *testing.T) {
				text := bytes.Repeat([]byte("x"), size)
				Write(t, dir, "content", text)
				var content []*ers.Object
				if name == "detached" {
					content = Data(string(text))
				}
				original := peer.Run(t, dir, "openssl", strings.Fields("cms -binary -in content -outform "+c.form+" "+c.make)...)
				protected := protect(t, original, 2020, cms.Placement{Signer: Must(cms.Parse(original)).Signers()}, content...)
				protected = protect(t, protect(t, protected, 2021, cms.Placement{Parallel: true}, content...), 2022, cms.Placement{Signer: 1}, content...)
				protected = bytesOf(Must(archive.RenewCMS(t.Context(), Must(cms.Parse(protected)), content, archive.RenewOptions{TSA: At(2023), Hash: ers.SHA512})).Container)
				Write(t, dir, "protected", protected)
				if got := peer.Run(t, dir, "openssl", strings.Fields("cms -binary -in protected -inform "+c.form+" "+c.open)...); !bytes.Equal(got, text) {
					t.Error("openssl gets other content")
				}
				report := judge(t, protected, content...)
				if report.Verdict != verify.Intact || len(report.Embedded) != 3 || !report.ExistedAt.Equal(Year(2020)) || len(report.Dialects) > 0 || len(report.Embedded[2].TimeStamps) != 2 {
					t.Errorf("%+v", report)
				}
				if !bytes.Equal(strip(protected), original) {
					t.Error("strip does not give the original")
				}
				if printed := peer.Run(t, dir, "openssl", "cms", "-cmsout", "-print", "-inform", c.form, "-in", "protected"); strings.HasPrefix(c.make, "-encrypt") && !bytes.Contains(printed, []byte("envelopedData: \n    version: 2")) {
					t.Errorf("the version was not raised:\n%.200s", printed)
				}
			})
		}
	}
}

func TestOddCodingsComeBack(t *testing.T) {
	plain := SignedData(bytes.Repeat([]byte("x"), 40), 1)
	outer := Must(ber.Parse(plain))
	emptyAttributes := Indefinite(plain, 5)
	emptyAttributes = slices.Insert(emptyAttributes, len(emptyAttributes)-10, 0xa1, 0)
	for name, original := range map[string][]byte{
		"a long length":    append([]byte{0x30, 0x84, 0, 0, 0, byte(len(outer.Body))}, outer.Body...),
		"all indefinite":   Indefinite(plain, 9),
		"empty attributes": emptyAttributes,
		"base64":           []byte(base64.StdEncoding.EncodeToString(plain) + "\n"),
	} {
		if protected := protect(t, original, 2020, cms.Placement{}); judge(t, protected).Verdict != verify.Intact || !bytes.Equal(strip(protected), original) {
			t.Errorf("%s does not come back", name)
		}
	}
}

func TestNoChangeOutsideTheRecordIsIntact(t *testing.T) {
	protected := protect(t, SignedData([]byte("content"), 2), 2020, cms.Placement{})
	record := Must(cms.Parse(protected)).Records()[0].Record.Bytes()
	start := bytes.Index(protected, record)
	for i := range protected {
		changed := bytes.Clone(protected)
		changed[i] ^= 1
		container, err := cms.Parse(changed)
		if err != nil || i >= start && i < start+len(record) {
			continue
		}
		if report, err := verify.Integrity().VerifyCMS(t.Context(), container); err == nil && report.Verdict != verify.Invalid {
			t.Errorf("byte %d: %s", i, report.Verdict)
		}
	}
}

func TestDetachedContentIsDemanded(t *testing.T) {
	protected := protect(t, SignedData(nil, 1), 2020, cms.Placement{}, Data("content")...)
	for want, content := range map[verify.Verdict][]*ers.Object{verify.Intact: Data("content"), verify.Invalid: Data("other"), verify.Indeterminate: nil} {
		if report := judge(t, protected, content...); report.Verdict != want {
			t.Errorf("want %s: %v", want, report.Findings)
		}
	}
	if _, err := archive.RenewCMS(t.Context(), Must(cms.Parse(protected)), nil, archive.RenewOptions{TSA: At(2021), Hash: ers.SHA512}); !errors.Is(err, ers.ErrNoData) {
		t.Errorf("a hash-tree renewal without the content: %v", err)
	}
}

func TestDataBesideAttachedContentMustEqualIt(t *testing.T) {
	protected := protect(t, SignedData([]byte("content"), 1), 2020, cms.Placement{})
	for data, want := range map[string]verify.Verdict{"content": verify.Intact, "unrelated": verify.Invalid} {
		if report := judge(t, protected, Data(data)...); report.Verdict != want {
			t.Errorf("%s is %s", data, report.Verdict)
		}
	}
}

func TestParallelRecordsAreAllKeptAlive(t *testing.T) {
	brief := By(Root().Issue(testtsa.Template{Name: "Brief", From: Year(2019), Until: Year(2022)}), Year(2020))
	first := Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData([]byte("content"), 1))), nil, cms.Placement{}, archive.CreateOptions{TSA: brief}))
	both := protect(t, bytesOf(first.Container), 2021, cms.Placement{Parallel: true})
	if report := judge(t, both); !report.RenewBy.Equal(Year(2022)) {
		t.Errorf("renew by %s", report.RenewBy)
	}
	renewed := Must(archive.RenewCMS(t.Context(), Must(cms.Parse(both)), nil, archive.RenewOptions{TSA: At(2021), DueBy: Year(2023)}))
	trusting := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: Year(2030)}))
	if report := Must(trusting.VerifyCMS(t.Context(), renewed.Container)); report.Verdict != verify.Valid {
		t.Error(report.Findings)
	}
}

func TestOtherPEMBlocksStay(t *testing.T) {
	text := slices.Concat(pem.EncodeToMemory(&pem.Block{Type: "CMS", Bytes: SignedData([]byte("content"), 1)}),
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: Root().Cert.Raw}))
	if !bytes.Equal(strip(protect(t, text, 2020, cms.Placement{})), text) {
		t.Error("the file does not come back")
	}
}

func TestEmbed(t *testing.T) {
	original := SignedData([]byte("content"), 1)
	embed := func(record *ers.Record) (*archive.CMSResult, error) {
		return archive.EmbedCMS(t.Context(), Must(cms.Parse(original)), record, nil, cms.Placement{}, convert.Options{})
	}
	for want, record := range map[convert.Method]*ers.Record{
		archive.Embedded: History(ers.ASN1, string(original)), convert.Direct: Create(ers.XML, At(2010), string(original)), convert.Carried: History(ers.XML, string(original)),
	} {
		if result := Must(embed(record)); result.Method != want || judge(t, bytesOf(result.Container)).Verdict != verify.Intact {
			t.Errorf("want %s, got %s", want, result.Method)
		}
	}
	if _, err := embed(History(ers.ASN1, "other")); !errors.As(err, new(*verify.RefusedError)) {
		t.Errorf("a record of other data: %v", err)
	}
	if _, err := archive.ProtectCMS(t.Context(), Must(cms.Parse(protect(t, original, 2020, cms.Placement{}))), nil, cms.Placement{}, archive.CreateOptions{TSA: At(2019)}); !errors.Is(err, archive.ErrUnsound) {
		t.Errorf("a further record that is older: %v", err)
	}
}

func TestCorpusRecordsCoverWhatIsExtracted(t *testing.T) {
	for _, c := range peer.Corpus(t, func(c peer.Case) bool { return c.Syntax == "cms" && c.Expect == "intact" }) {
		container := Must(cms.Parse(Must(os.ReadFile(c.Record))))
		for _, e := range container.Records() {
			var covered bytes.Buffer
			Must(Must(e.Covered()).WriteTo(&covered))
			if report := Must(verify.Integrity().Verify(t.Context(), e.Record, ers.Bytes("covered", covered.Bytes()))); report.Verdict != verify.Intact {
				t.Errorf("%s: %v", c.ID, report.Findings)
			}
		}
		renewed := Must(archive.RenewCMS(t.Context(), container, CaseData(c), archive.RenewOptions{TSA: Now(), Hash: ers.SHA512}))
		if !renewed.Report.ExistedAt.Equal(c.ExistedAt) || !bytes.Equal(strip(bytesOf(renewed.Container)), bytesOf(Must(container.Strip()))) {
			t.Errorf("%s: renewal changed more than the record", filepath.Dir(c.Record))
		}
	}
}

func TestTooManySigners(t *testing.T) {
	if _, err := cms.Parse(SignedData(nil, limits.CMSItems)); err != nil {
		t.Error(err)
	}
	if _, err := cms.Parse(SignedData(nil, limits.CMSItems+1)); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	original := SignedData([]byte("content"), 2)
	enveloped := ber.EncodeSequence(ber.MustOID("1.2.840.113549.1.7.3").DER(), ber.Encode(ber.Context(0), ber.EncodeSequence(ber.EncodeInt(0),
		ber.Encode(ber.Set, ber.EncodeSequence(ber.EncodeInt(0))), ber.EncodeSequence(ber.MustOID("2.999").DER(), ber.EncodeSequence(), ber.Encode(ber.Primitive(0), []byte("x"))))))
	for _, seed := range [][]byte{original, enveloped, Indefinite(original, 9), []byte("-----BEGIN CMS-----\n" + base64.StdEncoding.EncodeToString(original) + "\n-----END CMS-----\n")} {
		f.Add(seed)
		f.Add(protect(f, seed, 2020, cms.Placement{}))
	}
	record := Create(ers.ASN1, At(2030), "other")
	f.Fuzz(func(t *testing.T, data []byte) {
		container, err := cms.Parse(data)
		if err != nil {
			return
		}
		if data[0] == 0x30 && !bytes.Equal(bytesOf(container), data) {
			t.Fatal("reading and writing changed it")
		}
		_, _ = verify.Integrity().VerifyCMS(t.Context(), container)
		_, _ = container.Strip()
		if edited, err := container.Embed(record, cms.Placement{}); err == nil {
			again := Must(cms.Parse(bytesOf(edited)))
			if report, err := verify.Integrity().VerifyCMS(t.Context(), again); len(again.Records()) != len(container.Records())+1 || err == nil && report.Verdict.Good() {
				t.Fatal("a record of other data was lost, or passed")
			}
		}
	})
}
