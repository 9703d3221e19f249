package peers_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/verify"
)

func TestTheManualPrintsTheTable(t *testing.T) {
	page := string(Must(os.ReadFile("../../../docs/interop.md")))
	var table strings.Builder
	for _, r := range peers.All {
		fmt.Fprintf(&table, "| %s | %s | %s | %s | `%s` |\n", r.Peer, r.Form, r.Fault, r.Remedy, r.Rule.Code)
	}
	if !strings.Contains(page, "|---|\n"+table.String()+"\n") {
		t.Errorf("the table should be\n%s", table.String())
	}
}

type operation func(*testing.T, erskit.Input, erskit.Options) convert.Outcome

func converting(t *testing.T, in erskit.Input, o erskit.Options) (outcome convert.Outcome) {
	Must(erskit.Convert(t.Context(), in, o, func(r erskit.Result) { outcome = *r.Outcome }))
	return outcome
}

func renewing(t *testing.T, in erskit.Input, o erskit.Options) (outcome convert.Outcome) {
	Must(erskit.Renew(t.Context(), in, o, func(r erskit.Result) { outcome = *r.Outcome }))
	return outcome
}

func creating(t *testing.T, in erskit.Input, o erskit.Options) (outcome convert.Outcome) {
	Must(erskit.Create(t.Context(), in, o, func(r erskit.Result) { outcome = *r.Outcome }))
	return outcome
}

func packing(t *testing.T, in erskit.Input, o erskit.Options) convert.Outcome {
	return Must(erskit.Pack(t.Context(), in, o))
}

func protecting(t *testing.T, in erskit.Input, o erskit.Options) convert.Outcome {
	return Must(erskit.Embed(t.Context(), in, "", o))
}

// try does the work on a file whose data, if it has any, is the text.
func try(t *testing.T, do operation, file []byte, text string, o erskit.Options) convert.Outcome {
	dir := t.TempDir()
	in := erskit.Input{Path: Write(t, dir, "file", file)}
	if text != "" {
		in.Data = []string{Write(t, dir, "data", text)}
	}
	o.Output = filepath.Join(dir, "out.asice")
	return do(t, in, o)
}

func output(outcome convert.Outcome) []byte {
	if outcome.Err != nil {
		panic(outcome.Err)
	}
	return Must(os.ReadFile(outcome.Output))
}

func count(findings []verify.Finding, code string) (n int) {
	for _, f := range findings {
		if f.Code == code {
			n++
		}
	}
	return n
}

func inUTF16(text string) string {
	wide := "\xff\xfe"
	for _, c := range text {
		wide += string(c) + "\x00"
	}
	return wide
}

// rehashedWithoutTree is a hash-tree renewal as other producers write it.
func rehashedWithoutTree(text string) *ers.Record {
	first := Create(ers.ASN1, At(2010), text)
	link := Must(first.ChainLinks(1, ers.Form{Hash: ers.SHA512}))[0]
	token := At(2015).Token("sha512", link.Leaf(ers.SHA512.Sum([]byte(text))))
	return Must(first.WithChain(ers.Stamp{Hash: ers.SHA512, Token: token, TokenType: ers.RFC3161}, ers.Canonicalization{}))
}

func TestEachFormDrawsOneWarning(t *testing.T) {
	seal := erskit.Options{TSA: Now(), Method: convert.Sealed, To: ers.ASN1, Replace: true}
	inXML := erskit.Options{TSA: Now(), To: ers.XML}
	stamp := erskit.Options{TSA: Now()}
	xaip := XAIP(At(2010), "one", "two")
	type attempt struct {
		do      operation
		file    []byte
		data    string
		options erskit.Options
	}
	for i, c := range []struct {
		refusal           peers.Refusal
		refused, accepted attempt
	}{
		{peers.XMLInXAIP, attempt{converting, xaip, "", erskit.Options{}}, attempt{renewing, xaip, "", stamp}},
		{peers.ForeignHash, attempt{converting, xaip, "", seal}, attempt{converting, xaip, "", erskit.Options{}}},
		{peers.CryptoInfos, attempt{converting, History(ers.XML, "a").Bytes(), "a", seal}, attempt{converting, Create(ers.XML, At(2010), "a").Bytes(), "a", stamp}},
		{peers.CryptoInfos, attempt{converting, History(ers.XML, "a").Bytes(), "a", erskit.Options{}}, attempt{converting, History(ers.ASN1, "a").Bytes(), "a", stamp}},
		{peers.SHA3, attempt{creating, []byte("a"), "", erskit.Options{TSA: Now(), Hash: ers.SHA3_256}}, attempt{creating, []byte("a"), "", stamp}},
		{peers.XMLDataStart, attempt{creating, []byte("\n<a/>"), "", inXML}, attempt{creating, []byte("\xef\xbb\xbf<a/>"), "", inXML}},
		{peers.XMLDataStart, attempt{creating, []byte(inUTF16("<a/>")), "", inXML}, attempt{creating, []byte(inUTF16("<a/>")), "", stamp}},
		{peers.XMLDataStart, attempt{packing, Create(ers.XML, At(2010), " <a/>").Bytes(), " <a/>", stamp}, attempt{packing, Create(ers.XML, At(2010), " a").Bytes(), " a", stamp}},
		{peers.NoTree, attempt{packing, rehashedWithoutTree("a").Bytes(), "a", stamp}, attempt{packing, History(ers.ASN1, "a").Bytes(), "a", stamp}},
	} {
		for want, a := range []attempt{c.accepted, c.refused} {
			outcome := try(t, a.do, a.file, a.data, a.options)
			if got := count(outcome.Findings, c.refusal.Rule.Code); outcome.Err != nil || got != want {
				t.Errorf("case %d, %s: %d warnings, want %d; %v", i, c.refusal.Rule.Code, got, want, outcome.Err)
			}
		}
	}
}

func TestStreamedSignaturesDrawAWarning(t *testing.T) {
	peer.Need(t, "openssl")
	dir := t.TempDir()
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -nodes -subj /CN=Signer -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout key -out cert")...)
	for _, c := range []struct {
		size     int
		flags    string
		warnings int
	}{{1500, "-stream", 1}, {900, "-stream", 0}, {10000, "", 0}} {
		Write(t, dir, "doc", make([]byte, c.size))
		signed := peer.Run(t, dir, "openssl", strings.Fields("cms -sign -binary -nodetach -signer cert -inkey key -in doc -outform DER "+c.flags)...)
		outcome := try(t, protecting, signed, "", erskit.Options{TSA: Now()})
		if got := count(outcome.Findings, peers.SegmentedContent.Rule.Code); got != c.warnings {
			t.Errorf("%+v: %d warnings", c, got)
		}
	}
}

func entriesOf(file []byte) map[string]string {
	entries := map[string]string{}
	for _, f := range Must(zip.NewReader(bytes.NewReader(file), int64(len(file)))).File {
		entries[f.Name] = string(Must(io.ReadAll(Must(f.Open()))))
	}
	return entries
}

func zipped(entries map[string]string) []byte {
	var file bytes.Buffer
	out := zip.NewWriter(&file)
	for name, content := range entries {
		Must(io.WriteString(Must(out.Create(name)), content))
	}
	Must(0, out.Close())
	return file.Bytes()
}

func judged(t *testing.T, file []byte, text string, v *verify.Verifier) (report *verify.Report) {
	try(t, func(t *testing.T, in erskit.Input, _ erskit.Options) convert.Outcome {
		Must(erskit.Verify(t.Context(), in, erskit.Options{Verifier: v}, func(r erskit.Verified) { report = Must(r.Report, r.Err) }))
		return convert.Outcome{}
	}, file, text, erskit.Options{})
	return report
}

func TestASealListsItsSource(t *testing.T) {
	const source, manifest = "META-INF/evidencerecord.ers", "META-INF/ASiCEvidenceRecordManifest002.xml"
	packed := output(try(t, packing, History(ers.ASN1, "a").Bytes(), "a", erskit.Options{}))
	sealed := output(try(t, converting, packed, "", erskit.Options{TSA: At(2021)}))
	lists := func(file []byte) bool { return strings.Contains(entriesOf(file)[manifest], `URI="`+source+`"`) }
	if !lists(sealed) {
		t.Fatalf("the manifest is %s", entriesOf(sealed)[manifest])
	}
	trusting := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}}))
	rehashed := output(try(t, renewing, sealed, "", erskit.Options{TSA: Now(), Hash: ers.SHA512}))
	resealed := output(try(t, converting, rehashed, "", erskit.Options{TSA: Now(), To: ers.ASN1, Method: convert.Sealed, Replace: true}))
	if !lists(rehashed) || lists(resealed) || entriesOf(rehashed)[source] != entriesOf(packed)[source] {
		t.Error("a renewal must keep the source and its listing, and a new seal, which does not list it, must drop that")
	}

	edited := func(name string, edit func(string) string) []byte {
		entries := entriesOf(sealed)
		entries[name] = edit(entries[name])
		return zipped(entries)
	}
	unlisted := edited(manifest, func(text string) string {
		return text[:strings.LastIndex(text, "<asic:DataObjectReference")] + "</asic:ASiCManifest>"
	})
	for name, file := range map[string][]byte{"sealed": sealed, "rehashed": rehashed, "resealed": resealed, "as once written": unlisted} {
		if report := judged(t, file, "", trusting); report.Verdict != verify.Valid || !report.ExistedAt.Equal(Year(2010)) {
			t.Errorf("%s: %s from %v: %v", name, report.Verdict, report.ExistedAt, report.Obstacle())
		}
	}
	if at := judged(t, sealed, "", trusting).Embedded[0].At; !at.Equal(Year(2021)) {
		t.Errorf("the source must hold until the seal, and was judged at %v", at)
	}

	wrongDigest := edited(manifest, func(text string) string {
		at := strings.LastIndex(text, "<ds:DigestValue>") + len("<ds:DigestValue>")
		return text[:at] + "AAAA" + text[at+4:]
	})
	unknownDigest := edited(manifest, func(text string) string {
		at := strings.LastIndex(text, "sha512")
		return text[:at] + "other" + text[at:]
	})
	otherSource := edited(source, func(string) string { return string(Create(ers.ASN1, At(2009), "a").Bytes()) })
	for name, file := range map[string][]byte{"a wrong digest": wrongDigest, "an unknown digest": unknownDigest, "another source": otherSource} {
		if report := judged(t, file, "", nil); report.Verdict.Good() {
			t.Errorf("%s: %s", name, report.Verdict)
		}
	}
}

func TestASealTakesOverFromTheSealThatItFreezes(t *testing.T) {
	packed := output(try(t, packing, History(ers.ASN1, "a").Bytes(), "a", erskit.Options{}))
	once := output(try(t, converting, packed, "", erskit.Options{TSA: At(2021)}))
	twice := output(try(t, converting, once, "", erskit.Options{TSA: At(2022), To: ers.ASN1, Method: convert.Sealed}))
	report := judged(t, twice, "", Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}})))
	if len(report.Embedded) < 3 || report.Verdict != verify.Valid {
		t.Fatalf("%s, with %d records", report.Verdict, len(report.Embedded))
	}
	if at := report.Embedded[1].At; !at.Equal(Year(2022)) {
		t.Errorf("the first seal must hold until the second, and was judged at %v", at)
	}
	if findings := try(t, renewing, twice, "", erskit.Options{TSA: Now()}).Findings; count(findings, "record-kept") > 0 {
		t.Errorf("a renewal leaves a record behind: %v", findings)
	}
}

func recordIn(t *testing.T, path string, data ...*ers.Object) *ers.Record {
	file := Must(container.Open(path, container.Options{Data: data}))
	defer func() { Must(t, file.Close()) }()
	return file.Contents().Records[0].Record
}

func TestANewChainKeepsEveryListedFile(t *testing.T) {
	const vectors = "../../../conformance/vectors/"
	dir := t.TempDir()
	contract := Write(t, dir, "contract.txt", Must(os.ReadFile(vectors+"data/contract.txt")))
	entries := entriesOf(output(try(t, packing, Create(ers.ASN1, At(2010), "a", "unlisted").Bytes(), "a", erskit.Options{})))
	entries["annex"] = "unlisted"
	for name, c := range map[string]struct {
		in     erskit.Input
		listed []byte
	}{
		"XAdES": {erskit.Input{Path: vectors + "xades/detached-file-listed-beside.xades.xml", Data: []string{contract}}, Must(os.ReadFile(contract))},
		"ASiC":  {erskit.Input{Path: Write(t, dir, "a.asice", zipped(entries))}, []byte("unlisted")},
	} {
		outcome := renewing(t, c.in, erskit.Options{TSA: Now(), Hash: ers.SHA512, Output: filepath.Join(dir, name+filepath.Ext(c.in.Path))})
		output(outcome)
		report := Must(verify.Integrity().Verify(t.Context(), recordIn(t, outcome.Output), ers.Bytes("listed", c.listed)))
		if report.Verdict != verify.Intact || count(outcome.Findings, "members-not-renewed") > 0 {
			t.Errorf("%s: %v; %v", name, report.Obstacle(), outcome.Findings)
		}
	}
}

func TestEveryHashTreeRenewalHasATree(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		if renewed := Rehash(Create(syntax, At(2010), "a"), Now(), "a"); len(renewed.Latest().Tree) == 0 {
			t.Error("it has none")
		}
	})
}
