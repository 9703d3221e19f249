package main

import (
	"archive/zip"
	"bytes"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func TestPackedManifestFitsTheSchema(t *testing.T) {
	peer.Need(t, "unzip", "xmllint")
	dir := t.TempDir()
	data, record := fixture.Write(t, dir, "Größe & 100% +#1.txt", "text"), filepath.Join(dir, "record")
	exits(t, 0, "create", data, "-o", record, "--tsa", serveTSA(t, fixture.Now()))
	exits(t, 0, "pack", record, data, "-o", filepath.Join(dir, "proof.asice"))
	verdicts := peerVerdicts(t, filepath.Join(dir, "proof.asice"), peer.ContainerCase{}, peer.Dir(t, "ERSKIT_SCHEMAS"))
	if !verdicts["unzip -t"] || !verdicts["the schema"] {
		t.Error(verdicts)
	}
}

func TestRecordApartFromItsXAIP(t *testing.T) {
	dir, tsa := t.TempDir(), serveTSA(t, fixture.Now())
	var content bytes.Buffer
	fixture.Must(dir, fixture.WriteXAIP(&content, nil, fixture.Data("text")...))
	xaip, in := fixture.Write(t, dir, "package.xml", content.Bytes()), func(name string) string { return filepath.Join(dir, name) }
	draft := fixture.Must(ers.Create(fixture.Codecs[ers.ASN1], ers.SHA256, fixture.XAIPGroup(fixture.Data("text")...)...))
	record := fixture.Write(t, dir, "record", fixture.Must(draft.Stamp(t.Context(), fixture.At(2010))).Bytes())
	exits(t, 0, "renew", record, xaip, "--tsa", tsa, "--hash", "sha512")
	exits(t, 0, "convert", record, xaip, "--tsa", tsa, "-o", in("converted"))
	exits(t, 0, "create", xaip, "--tsa", tsa, "-o", in("whole"))
	for name, syntax := range map[string]string{"record": "xaip", "converted": "xaip", "whole": "asn1"} {
		if report := judged(t, in(name), xaip); !report.Verdict.Good() || report.Syntax != syntax {
			t.Errorf("%s: %s, %v", name, report.Syntax, report.Findings)
		}
	}
	exits(t, 0, "extract", record, xaip, "-o", in("out"))
	exits(t, 0, "pack", record, xaip, "-o", in("proof.asice"))
	exits(t, 0, "verify", "--integrity-only", in("out"))
	exits(t, 1, "verify", "--integrity-only", record, fixture.Write(t, dir, "changed.xml", strings.Replace(content.String(), "dGV4dA==", "dGV4cA==", 1)))
}

func TestExtensionThatDecidesTheKindIsKept(t *testing.T) {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	fixture.Must(io.WriteString(fixture.Must(w.Create("data")), "text"))
	fixture.Must(fixture.Must(w.Create("META-INF/evidencerecord.ers")).Write(fixture.Create(ers.ASN1, fixture.At(2010), "text").Bytes()))
	fixture.Must(w, w.Close())
	simple := fixture.Write(t, t.TempDir(), "c.asics", content.Bytes())
	exits(t, 4, "convert", simple, "--replace", "-o", simple+".asice")
	exits(t, 0, "convert", simple, "--replace", "-o", simple+".scs")
}
