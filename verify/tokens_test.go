package verify_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func TestPostQuantumRecordsOfBouncyCastle(t *testing.T) {
	records := Must(filepath.Glob(filepath.Join(peer.Dir(t, "ERSKIT_TOKENS"), "post-quantum", "*.txt.ers")))
	if len(records) == 0 {
		t.Fatal("no records")
	}
	for _, path := range records {
		name := strings.TrimSuffix(path, ".txt.ers")
		v := Must(verify.New(verify.Options{Anchors: Must(verify.ReadCertificates(Must(os.ReadFile(name + "-root.pem")))), At: Year(2050)}))
		stored := Must(os.ReadFile(path))
		if report := Must(v.Verify(t.Context(), Must(anyers.Parse(stored)), ers.File(name+".txt"))); report.Verdict != verify.Valid {
			t.Error(name, report.Findings)
		}
		stored[len(stored)-100] ^= 1
		if report := Must(v.Verify(t.Context(), Must(anyers.Parse(stored)), ers.File(name+".txt"))); find(report, "token-signature") == nil {
			t.Error(name, "with a changed signature:", report.Findings)
		}
	}
}

func TestEntrustTokenOfXMLSec(t *testing.T) {
	dir := filepath.Join(peer.Dir(t, "ERSKIT_TOKENS"), "xmlentrust")
	read := func(name string) []byte { return Must(os.ReadFile(filepath.Join(dir, name))) }
	options, text := trusting(Year(2028)), string(read("a.txt"))
	options.Anchors = append(options.Anchors, Must(verify.ReadCertificates(read("root.pem")))...)
	v := Must(verify.New(options))
	declared := bytes.Replace(read("a.txt.ers.xml"), []byte(" Version="), []byte(` xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:x="urn:x" Version=`), 1)
	record := Must(anyers.Parse(declared))
	sealed := Must(convert.Convert(t.Context(), record, Data(text), convert.Options{TSA: At(2027), Verifier: v}))
	if sealed.Method != convert.Sealed {
		t.Errorf("converted by the method %s", sealed.Method)
	}
	for name, r := range map[string]*ers.Record{"alone": record, "renewed": Rehash(Renew(record, At(2027)), At(2027), text), "sealed": sealed.Record} {
		if report := Must(v.Verify(t.Context(), r, Data(text)...)); report.Verdict != verify.Valid || report.ExistedAt.Year() != 2026 {
			t.Error(name, report.Findings)
		}
	}
	if _, err := convert.Convert(t.Context(), record, Data(text), convert.Options{}); !errors.As(err, new(*convert.NoMethodError)) {
		t.Errorf("without an authority: %v", err)
	}
	if d := Must(verify.Describe(record)).Chains[0].TimeStamps[0]; d.Problem != "" || d.Policy != "urn:oid:2.999.1" || d.Serial != "07" || d.Authority == "" {
		t.Errorf("%+v", d)
	}
	backdated := Must(anyers.Parse(bytes.Replace(declared, []byte("48.250Z"), []byte("47.250Z"), 1)))
	if report := Must(v.Verify(t.Context(), backdated, Data(text)...)); report.Verdict != verify.Invalid {
		t.Error("backdated:", report.Findings)
	}
}

func TestBareToken(t *testing.T) {
	bare := At(2010).Token("sha512", ers.SHA512.Sum([]byte("data")))
	for _, file := range [][]byte{bare, token.Granted(bare)} {
		record := Must(asn1ers.FromToken(file))
		if report := judge(t, trusting(Year(2030)), record); report.Verdict != verify.Valid || !bytes.Equal(record.Initial().Token, bare) {
			t.Error(report.Findings)
		}
		if report := Must(verify.Integrity().Verify(t.Context(), record, Data("other")...)); report.Verdict != verify.Invalid {
			t.Error("it covers other data")
		}
	}
	for _, file := range [][]byte{nil, token.Rejected(token.BadAlg, "no"), append(bytes.Clone(bare), 0), SignedData([]byte("content"), 1), []byte("<TimeStampToken/>")} {
		if _, err := asn1ers.FromToken(file); err == nil {
			t.Errorf("%.20x was taken", file)
		}
	}
}

func TestDSAKeyInheritsParametersInAPath(t *testing.T) {
	template := func(name string, role testtsa.Role, key testtsa.KeyType) testtsa.Template {
		return testtsa.Template{Name: name, Role: role, Key: key, From: Year(2000), Until: Year(2040)}
	}
	ca := Root().Issue(template("CA", testtsa.CA, testtsa.DSA1024)).Issue(template("Sub-CA", testtsa.CA, testtsa.DSAInheriting))
	report := judge(t, trusting(Year(2006)), Create(ers.ASN1, By(ca.Issue(template("TSA", testtsa.TSA, testtsa.P256)), Year(2005)), "data"))
	if report.Verdict != verify.Valid || report.RenewBy.Year() != 2015 {
		t.Error(report.RenewBy, report.Findings)
	}
}
