package xmlreport_test

import (
	"bytes"
	"encoding/base64"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/xmlreport"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/verify"
)

func written(t *testing.T, reports ...*verify.Report) string {
	spool := Must(os.Create(filepath.Join(t.TempDir(), "spool")))
	defer spool.Close() //nolint:errcheck // it is thrown away
	report := xmlreport.New(spool, "test", func(text string) string { return text })
	for _, r := range reports {
		report.Add(r)
	}
	var out strings.Builder
	Must(t, report.Write(&out))
	return out.String()
}

func judged(t *testing.T, options verify.Options, record *ers.Record, texts ...string) *verify.Report {
	report := Must(Must(verify.New(options)).Verify(t.Context(), record, Data(texts...)...))
	report.Record = "r"
	return report
}

func trusting(year int) verify.Options {
	return verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: Year(year)}
}

// sketch gives an entry's name and codes, and then a word for each time-stamp. The word has a sign
// for its hashes, their suitability, the token, its signature and its path: + valid, ? indetermined, - invalid.
func sketch(e peer.XMLEntry) string {
	line := e.Object.Name + ": " + e.Result.String()
	for _, chain := range e.Record.Chains {
		line += " |"
		for _, s := range chain.Stamps {
			line += " "
			for _, r := range []peer.XMLResult{s.Format, s.Hash, s.Token, s.Signature, s.Path} {
				line += map[string]string{"valid": "+", "indetermined": "?", "invalid": "-"}[strings.TrimPrefix(r.Major, "urn:oasis:names:tc:dss:1.0:detail:")]
			}
		}
	}
	return line
}

func withFault(year int, fault testtsa.Fault) *TSA {
	tsa := At(year)
	tsa.Fault = fault
	return tsa
}

func signerWith(change func(*testtsa.Template)) *testtsa.Identity {
	template := testtsa.Template{Name: "Other TSA", From: Year(2000), Until: Year(2100)}
	change(&template)
	return Root().Issue(template)
}

// edited returns a record that its codec has written anew after the change.
func edited(record *ers.Record, change func([]ers.Chain)) *ers.Record {
	chains := Must(anyers.Parse(bytes.Clone(record.Bytes()))).Chains
	change(chains)
	return Must(Codecs[record.Syntax].Encode(&ers.Evidence{Chains: chains}))
}

func converted(t *testing.T, method convert.Method, record *ers.Record) *ers.Record {
	return Must(convert.Convert(t.Context(), record, Data("text"), convert.Options{To: ers.XML, Method: method, TSA: At(2022)})).Record
}

func TestEachCheckSaysWhatWasJudged(t *testing.T) {
	history := History(ers.ASN1, "text")
	integrity := verify.Options{IntegrityOnly: true}
	shortLived := By(signerWith(func(c *testtsa.Template) { c.Until = Year(2012) }), Year(2010))
	late := Renew(Create(ers.ASN1, shortLived, "text"), At(2015))
	withCRL := trusting(2023)
	withCRL.Validation = []ers.Attribute{{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{
		From: Year(2022), Until: Year(2100), Revoked: []testtsa.Revoked{{Identity: Signer(), At: Year(2009), Reason: pki.KeyCompromise}},
	})}}
	renewedXML := Renew(Create(ers.XML, At(2010), "text"), At(2015))
	rewritten := func(old, replacement string) *ers.Record {
		return Must(anyers.Parse([]byte(strings.ReplaceAll(string(renewedXML.Bytes()), old, replacement))))
	}
	plain := Create(ers.ASN1, At(2010), "text")
	forged := edited(plain, func(c []ers.Chain) {
		c[0].Stamps[0].Token = withFault(2010, testtsa.BadSignature).Token("sha256", c[0].Stamps[0].Tree.Root(ers.SHA256))
	})
	unlinked := edited(Renew(plain, At(2015)), func(c []ers.Chain) { c[0].Stamps[0] = Create(ers.ASN1, At(2011), "text").Initial() })
	unreadable := edited(renewedXML, func(c []ers.Chain) { c[0].Stamps[1].Token = []byte{0x30, 0} })
	rehashed := History(ers.XML, "text")
	lastToken := base64.StdEncoding.EncodeToString(rehashed.Latest().Token)
	unreadableChain := Must(anyers.Parse(bytes.Replace(rehashed.Bytes(), []byte(lastToken), []byte("MAA="), 1)))
	mixed := edited(Renew(plain, At(2015)), func(c []ers.Chain) { c[0].Stamps[1] = CreateWith(ers.ASN1, ers.SHA1, At(2015), "text").Initial() })

	var paths []string
	dir := t.TempDir()
	for _, c := range []struct {
		name   string
		report *verify.Report
		want   string
	}{
		{"valid", judged(t, trusting(2023), history, "text"), "r: Success | +++++ +++++ | +++++"},
		{"integrity only", judged(t, integrity, history, "text"), "r: InsufficientInformation | +?++? +?++? | +?++?"},
		{"no anchor", judged(t, verify.Options{At: Year(2023)}, history, "text"), "r: InsufficientInformation | ++++? ++++? | ++++?"},
		{"no data", judged(t, trusting(2023), history), "r: InsufficientInformation parameterError | ?++++ +++++ | ?++++"},
		{"other data", judged(t, trusting(2023), history, "other"), "r: RequesterError hashValueMismatch | -++++ +++++ | -++++"},
		{"broken link", judged(t, trusting(2023), unlinked, "text"), "r: RequesterError hashValueMismatch | +++++ -++++"},
		{"forged", judged(t, trusting(2023), forged, "text"), "r: RequesterError invalidSignature | ++?-?"},
		{"unreadable token", judged(t, trusting(2023), unreadable, "text"), "r: RequesterError invalidFormat | ++++? ??-??"},
		{"unreadable next chain", judged(t, trusting(2023), unreadableChain, "text"), "r: RequesterError invalidFormat | +?+++ +?++? | ??-??"},
		{"another hash within a chain", judged(t, trusting(2023), mixed, "text"), "r: RequesterError hashValueMismatch | +++++ -?+++"},
		{"revoked", judged(t, withCRL, plain, "text"), "r: RequesterError certificateRevoked | ++++-"},
		{"renewed late", judged(t, trusting(2023), late, "text"), "r: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | ++++? +++++"},
		{
			"weak hash", judged(t, trusting(2023), Renew(CreateWith(ers.ASN1, ers.SHA1, At(2005), "text"), At(2006)), "text"),
			"r: ResponderError hashAlgorithmNotSuitable | +?+++ +?+++",
		},
		{
			"unknown hash", judged(t, integrity, rewritten(ers.SHA256.URI(), "%zz :: not a URI"), "text"),
			"r: ResponderError hashAlgorithmNotSupported | ??++? ??++?",
		},
		{
			"unknown canonicalisation", judged(t, trusting(2023), rewritten(renewedXML.Chains[0].Canonicalization.URI, "urn:other"), "text"),
			"r: InsufficientInformation unknownCanonicalizationMethod | ?++++ ?++++",
		},
		{
			"carried", judged(t, trusting(2023), converted(t, convert.Carried, history), "text"),
			"r: Success | +++++\nr/source: Success | +++++ +++++ | +++++",
		},
		{
			"carried, and its first time-stamp ran out", judged(t, trusting(2023), converted(t, convert.Carried, late), "text"),
			"r: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | ++++?\n" +
				"r/source: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | ++++? +++++",
		},
		{
			"sealed", judged(t, trusting(2023), converted(t, convert.Sealed, history), "text"),
			"r: Success | +++++\nr/source: Success | +++++ +++++ | +++++",
		},
		{
			"sealed after the time of verification", judged(t, trusting(2021), converted(t, convert.Sealed, history), "text"),
			"r: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | ++++?\n" +
				"r/source: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | +++++ +++++ | +++++",
		},
	} {
		document := written(t, c.report)
		paths = append(paths, Write(t, dir, c.name, document))
		var got []string
		for _, e := range peer.ReadXMLReport(t, document).Entries {
			got = append(got, sketch(e))
		}
		if diff := cmp.Diff(strings.Split(c.want, "\n"), got); diff != "" {
			t.Errorf("%s: %s%v", c.name, diff, c.report.Findings)
		}
	}
	t.Run("schema", func(t *testing.T) { peer.ValidateXMLReports(t, paths...) })
}

func TestTheSignerIsNamedWhateverItsSerialNumber(t *testing.T) {
	var paths []string
	dir := t.TempDir()
	longest := strings.Repeat("9", 24)
	number := func(digits string) []byte {
		value, _ := new(big.Int).SetString(digits, 10)
		return value.Bytes()
	}
	for _, c := range []struct {
		contents               []byte
		digits, issuer, serial string
	}{
		{[]byte{0x30, 0x39}, "12345", "CN=Example Root", "12345"},
		{[]byte{0xfe}, "-2", "CN=Example Root", "-2"},
		{append([]byte{0}, number(longest)...), longest, "CN=Example Root", longest},
		{number("1" + longest), "1" + longest, "unknown", "0"},
	} {
		signer := signerWith(func(template *testtsa.Template) { template.Serial = c.contents })
		document := written(t, judged(t, trusting(2023), Create(ers.ASN1, By(signer, Year(2010)), "text"), "text"))
		paths = append(paths, Write(t, dir, c.digits, document))
		report := peer.ReadXMLReport(t, document)
		s := report.Entries[0].Record.Stamps()[0]
		if s.Issuer != c.issuer || s.Serial != c.serial || !strings.Contains(s.Path.Message, " "+c.digits+" from CN=Example Root") {
			t.Errorf("%s: %+v", c.digits, s)
		}
		if report.Time != "2023-01-01T00:00:00Z" {
			t.Errorf("verified at %s", report.Time)
		}
	}
	t.Run("schema", func(t *testing.T) { peer.ValidateXMLReports(t, paths...) })
}

func TestARecordThatRanOutSucceedsOnlyUnderATimelyCover(t *testing.T) {
	shortLived := By(signerWith(func(c *testtsa.Template) { c.Until = Year(2012) }), Year(2010))
	record := Create(ers.ASN1, shortLived, "text")
	file := string(record.Bytes())
	for year, want := range map[int]string{
		2011: "r: Success | +++++",
		2015: "r: InsufficientInformation referenceTimeNotWithinCertificateValidityPeriod | ++++?",
	} {
		cover := judged(t, trusting(2023), Create(ers.ASN1, At(year), file), file)
		report := Must(Must(verify.New(trusting(2023))).Under(cover, false).Verify(t.Context(), record, Data("text")...))
		report.Record = "r"
		entry := peer.ReadXMLReport(t, written(t, report)).Entries[0]
		namesCover := strings.Contains(entry.Result.Message, "[taken-over]")
		if sketch(entry) != want || namesCover != (year == 2011) {
			t.Errorf("covered in %d: %s\n%s", year, sketch(entry), entry.Result.Message)
		}
	}
}
