package desk

import (
	"bytes"
	"encoding/pem"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

func file[T string | []byte](name string, content T) File {
	return File{Name: name, Size: int64(len(content)), Content: bytes.NewReader([]byte(content))}
}

func onDisk(path string) File { return file(filepath.Base(path), fixture.Must(os.ReadFile(path))) }

func (f File) as(role Role) File {
	f.Role = role
	return f
}

// dropped returns the files with the roles that Sort gives them.
func dropped(t *testing.T, given ...File) []File {
	given = slices.Clone(given)
	for i, sorted := range Sort(t.Context(), given) {
		given[i].Role = sorted.Role
	}
	return given
}

func recordOf(name string, texts ...string) File {
	return file(name, fixture.Create(ers.ASN1, fixture.At(2020), texts...).Bytes())
}

func TestSorting(t *testing.T) {
	deed := file("deed", "deed")
	record := recordOf("deed.ers", "deed")
	root := file("root.der", fixture.Root().Cert.Raw)
	crl := file("root.crl", fixture.Root().CRL(testtsa.List{From: fixture.Year(2020), Until: fixture.Year(2090)}))
	xaip := file("package.xml", fixture.XAIP(fixture.At(2020), "deed"))
	inner := fixture.Create(ers.ASN1, fixture.At(2019), "deed").Bytes()
	for name, c := range map[string]struct {
		given []File
		want  []Role
	}{
		"one of each":             {[]File{crl, root, deed, record}, []Role{Validation, Trust, Data, Proof}},
		"a second record":         {[]File{record, recordOf("other.ers", "other"), deed}, []Role{Proof, Unused, Data}},
		"a container":             {[]File{root, xaip}, []Role{Trust, Proof}},
		"a container's record":    {[]File{xaip, record}, []Role{Data, Proof}},
		"a record over a record":  {[]File{file("a", inner), recordOf("b", string(inner))}, []Role{Data, Proof}},
		"a protected certificate": {[]File{root, recordOf("b", string(fixture.Root().Cert.Raw))}, []Role{Data, Proof}},
		"an altered certificate":  {[]File{root, recordOf("root.der.ers", "other")}, []Role{Data, Proof}},
		"a damaged record":        {[]File{deed, file("deed.ers", "")}, []Role{Data, Proof}},
		"trust that was chosen":   {[]File{record, root, root.as(Trust)}, []Role{Proof, Validation, Trust}},
		"the user's choice":       {[]File{record, xaip.as(Proof), root.as(Data)}, []Role{Unused, Proof, Data}},
	} {
		var got []Role
		for _, sorted := range dropped(t, c.given...) {
			got = append(got, sorted.Role)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestTheCertificateInASignatureIsNotTrustedUnasked(t *testing.T) {
	dir := t.TempDir()
	fixture.Write(t, dir, "deed", "deed")
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=Signer -keyout key -out cert")...)
	for _, form := range []string{"DER", "PEM"} {
		signature := peer.Run(t, dir, "openssl", strings.Fields("cms -sign -in deed -signer cert -inkey key -outform "+form)...)
		sorted := Sort(t.Context(), []File{recordOf("deed.ers", "deed"), file("deed.p7s", signature)})
		if sorted[1] != (Sorted{Unused, noteWithin}) {
			t.Errorf("%s: %v", form, sorted[1])
		}
	}
}

func TestOnlyBareCertificatesAreTrustedUnasked(t *testing.T) {
	armoured := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	root := armoured("CERTIFICATE", fixture.Root().Cert.Raw)
	signature := armoured("CMS", fixture.SignedData([]byte("deed"), 1))
	token := fixture.Create(ers.ASN1, fixture.At(2020), "other").Chains[0].Stamps[0].Token
	for name, c := range map[string]struct {
		content string
		want    Role
	}{
		"one certificate":          {root, Trust},
		"two, saved by Notepad":    {"\ufeff" + strings.ReplaceAll(root+root, "\n", "\r\n"), Trust},
		"a letter that quotes one": {"Dear Sir,\n" + root, Unused},
		"a signature beside one":   {root + signature, Unused},
		"a damaged time-stamp":     {strings.Replace(string(token), "20200101", "2020x101", 1), Unused},
	} {
		sorted := Sort(t.Context(), []File{recordOf("deed.ers", "deed"), file("other", c.content)})
		if sorted[1].Role != c.want {
			t.Errorf("%s: %v", name, sorted[1])
		}
	}
}

// The files are dropped in reverse, which puts a package after its outside files.
func TestRealFilesSortThemselves(t *testing.T) {
	check := func(c peer.Case, paths ...string) {
		var given []File
		for _, path := range slices.Backward(paths) {
			if path != "" {
				given = append(given, onDisk(path))
			}
		}
		if answer := Verify(t.Context(), dropped(t, given...), ""); answer.Verdict != c.Expect {
			t.Errorf("%s is %s, and not %s: %s", c.ID, answer.Verdict, c.Expect, answer.Detail)
		}
	}
	for _, c := range peer.Corpus(t, func(c peer.Case) bool { return len(c.Digests) == 0 }) {
		check(c, append([]string{c.Record}, c.Data...)...)
	}
	for _, c := range peer.Containers(t) {
		check(c.Case, append([]string{c.Record, c.Container}, c.Data...)...)
	}
}

func TestAnswers(t *testing.T) {
	deed := file("deed", "deed").as(Data)
	record := recordOf("deed.ers", "deed").as(Proof)
	root := file("root.der", fixture.Root().Cert.Raw).as(Trust)
	revocation := testtsa.List{From: fixture.Year(2021), Until: fixture.Year(2090), Revoked: []testtsa.Revoked{{Identity: fixture.Signer(), At: fixture.Year(2019)}}}
	for name, c := range map[string]struct {
		given         []File
		verdict, says string
	}{
		"trusted":       {[]File{record, deed, root}, "valid", "“deed” existed on 1 January 2020"},
		"no trust":      {[]File{record, deed}, "intact", "who vouches for that date was not checked"},
		"no data":       {[]File{record, root}, "indeterminate", "is missing"},
		"revoked":       {[]File{record, deed, root, file("crl", fixture.Root().CRL(revocation)).as(Validation)}, "invalid", "lost its standing"},
		"not trusted":   {[]File{record, deed, root.as(Validation)}, "intact", "not checked"},
		"no proof":      {[]File{deed}, Unreadable, "none of the files"},
		"bad trust":     {[]File{record, deed, deed.as(Trust)}, Unreadable, "used as a certificate"},
		"the same name": {[]File{record, file("deed", "forged").as(Data), deed}, "invalid", "differs"},
	} {
		answer := Verify(t.Context(), c.given, "")
		if answer.Verdict != c.verdict || !strings.Contains(answer.Sentence, c.says) {
			t.Errorf("%s: %s: %s", name, answer.Verdict, answer.Sentence)
		}
	}
}

func TestAContainersFirstDateIsNotClaimedForAllOfIt(t *testing.T) {
	first := new(fixture.Year(2015))
	report := &verify.Report{
		Record: "a.asice", Verdict: verify.Intact, ExistedAt: first, Uncovered: []string{"loose.txt"},
		Embedded: []*verify.Report{{ExistedAt: first}, {ExistedAt: new(fixture.Year(2022))}},
	}
	answer := answerTo(report, nil)
	text := answer.Sentence + strings.Join(answer.Notes, " ")
	for _, want := range []string{"in part on 1 January 2015", "in full on 1 January 2022", "“loose.txt”, for which nothing is proved"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in: %s", want, text)
		}
	}
}

func TestConversions(t *testing.T) {
	const looseXML = "<a  b='1'/>"
	for name, c := range map[string]struct {
		given      []File
		says, file string
	}{
		"a record":        {[]File{recordOf("deed.ers", "deed"), file("deed", "deed")}, "Method: direct", "deed.ers.xml"},
		"a container":     {[]File{file("package.xml", fixture.XAIP(fixture.At(2020), "deed"))}, "Method: direct", "converted-package.xml"},
		"a seal's case":   {[]File{recordOf("a.xml.ers", looseXML), file("a.xml", looseXML)}, "with a new time-stamp", ""},
		"an invalid one":  {[]File{recordOf("deed.ers", "deed"), file("deed", "forged")}, "cannot be converted", ""},
		"too large a one": {[]File{{Name: "a", Size: largestConverted + 1, Content: strings.NewReader(""), Role: Proof}}, "256 MiB", ""},
	} {
		given := dropped(t, c.given...)
		got := Convert(t.Context(), given)
		if !strings.Contains(got.Sentence, c.says) || got.Name != c.file {
			t.Errorf("%s: %s, %s %q", name, got.Name, got.Sentence, got.Warnings)
		}
		given[0] = file(got.Name, got.Content).as(Proof)
		if got.Name != "" && Verify(t.Context(), given, "").Verdict != "intact" {
			t.Errorf("%s: the result does not verify", name)
		}
	}
}

func TestAWindowReadsAnyStretchAndStaysSmall(t *testing.T) {
	content := make([]byte, 3*largestWindow+17)
	fixture.Must(rand.NewChaCha8([32]byte{}).Read(content))
	size := int64(len(content))
	w := &windowed{source: bytes.NewReader(content), size: size}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		offset := random.Int64N(size)
		got := make([]byte, random.IntN(3*smallestWindow))
		n, err := w.ReadAt(got, offset)
		want := content[offset:min(size, offset+int64(len(got)))]
		if !bytes.Equal(got[:n], want) || (err == io.EOF) != (n < len(got)) {
			t.Fatalf("%d bytes at %d: %d, %v", len(got), offset, n, err)
		}
	}
	if all := fixture.Must(io.ReadAll(io.NewSectionReader(w, 0, size))); !bytes.Equal(all, content) || cap(w.window) != largestWindow {
		t.Errorf("%d bytes were read through a window of %d", len(all), cap(w.window))
	}
}
