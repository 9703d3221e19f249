package main

import (
	"bytes"
	"encoding/pem"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/testtsa"
)

func TestTrustFlags(t *testing.T) {
	dir, root, signer := t.TempDir(), fixture.Root(), listtest.Signer("DE")
	armoured := func(der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: "X509 CRL", Bytes: der}) }
	short := root.Issue(testtsa.Template{Name: "Short", From: fixture.Year(2000), Until: fixture.Year(2015)})
	crl := root.CRL(testtsa.List{From: fixture.Year(2020), Until: fixture.Year(2100)})
	for name, content := range map[string][]byte{
		"data": []byte("data"), "data.ers": fixture.Create(ers.ASN1, fixture.At(2020), "data").Bytes(),
		"late.ers": fixture.Renew(fixture.Create(ers.ASN1, fixture.By(short, fixture.Year(2010)), "data"), fixture.At(2020)).Bytes(),
		"root.der": root.Cert.Raw, "signer.der": signer.Cert.Raw,
		"lists/DE.xml":  listtest.List{Territory: "DE", Services: []listtest.Service{listtest.Granted("Stamps", fixture.Signer().Cert.Raw)}}.Sign(signer),
		"two.crl":       slices.Concat(armoured(crl), armoured(crl[:50])),
		"crls/good.crl": crl, "crls/cut.crl": crl[:50], "crls/root.der": root.Cert.Raw,
	} {
		fixture.Write(t, dir, name, content)
	}
	const lists, anchor = " --trust-lists lists --list-signer signer.der", " --trust root.der"
	for _, c := range []struct {
		args        string
		exit        int
		says, omits string
	}{
		{"verify data.ers" + lists, 0, `time-stamp 1.1 is qualified: list DE, service "Stamps" (TSA/QTST, granted)`, "warning"},
		{"verify data.ers --json" + lists, 0, `"qualified":true,"service":{"list":"DE","name":"Stamps","type":"TSA/QTST","status":"granted"}`, `"qualified":false`},
		{"verify data.ers --json" + anchor, 0, `"qualified":false`, "service"},
		{"verify data.ers --trust-lists lists", 3, "DE.xml gives no anchors", "is qualified"},
		{"convert data.ers -o no.xml --trust-lists lists", 3, "no-trust-anchor", "panic"},
		{"convert data.ers -o yes.xml --at 2030-01-01" + lists, 0, "yes.xml", "no-trust-anchor"},
		{"verify data.ers", 3, "`erskit lists update DIR` and then `erskit verify RECORD --trust-lists DIR`", "panic"},
		{"verify data.ers --trust lists/DE.xml", 2, "trusted list (ETSI TS 119 612); give it with --trust-lists", "PEM"},
		{"verify data.ers --trust lists", 2, "give it with --trust-lists", "PEM"},
		{"verify data.ers --trust-lists root.der", 2, "root.der", "panic"},
		{"verify data.ers --list-signer signer.der", 2, "needs --trust-lists", "panic"},
		{"verify data.ers --fetch-issuers" + anchor, 2, "needs --online", "panic"},
		{"verify data.ers --at 2160-01-01" + anchor, 3, "--at DATE", "panic"},
		{"verify late.ers data --integrity-only", 0, "that date was missed; the next time-stamp renewal is due by 2150-01-01", "renew by 2150"},
		{"verify data.ers --crl two.crl" + anchor, 0, "warning: --crl: passed over something unreadable: two.crl: item 2", "revocation-missing"},
		{"verify data.ers --crl crls" + anchor, 0, "cut.crl", "root.der"},
		{"verify data.ers --cert-policy 2.999.1" + anchor, 3, "path-policy", "panic"},
		{"verify data.ers --cert-policy 2.999.1 --explicit-policy=false" + anchor, 0, "valid", "path-policy"},
		{"verify data.ers --cert-policy gold" + anchor, 2, "not an object identifier", "panic"},
		{"verify data.ers --explicit-policy", 2, "needs --trust", "panic"},
	} {
		process := exec.Command("erskit", strings.Fields(c.args)...)
		process.Dir = dir
		output, _ := process.CombinedOutput() // the exit code tells
		if process.ProcessState.ExitCode() != c.exit || !bytes.Contains(output, []byte(c.says)) || bytes.Contains(output, []byte(c.omits)) {
			t.Errorf("%s: exit %d:\n%s", c.args, process.ProcessState.ExitCode(), output)
		}
	}
}
