package container_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"io"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/container/internal/asic"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

const sourceName, sealName = "META-INF/evidencerecord1.ers", "META-INF/evidencerecord2.ers"

func sealOf(source *ers.Record, syntax ers.Syntax) *ers.Record {
	return Must(Must(ers.Seal(Codecs[syntax], ers.SHA256, source, nil, Data(first.content)...)).Stamp(context.Background(), At(2020)))
}

// sealedFiles returns the files of a container in which a seal lists the source entry. Its manifest is the last.
func sealedFiles(source []byte, seal *ers.Record) []file {
	entry := file{sourceName, string(source)}
	return []file{
		first, entry, {"META-INF/ASiCEvidenceRecordManifest1.xml", manifestText(sourceName, first)},
		{sealName, string(seal.Bytes())}, {"META-INF/ASiCEvidenceRecordManifest2.xml", manifestText(sealName, first, entry)},
	}
}

func TestOnlyTheSealedBytesPassForTheSource(t *testing.T) {
	source := Create(ers.ASN1, At(2010), first.content)
	seal := sealOf(source, ers.ASN1)
	if report := judge(t, open(t, "c.asice", zipped(sealedFiles(source.Bytes(), seal)...))); report.Verdict != verify.Intact {
		t.Errorf("the source: %s, %v", report.Verdict, report.Findings)
	}
	changed := bytes.Clone(source.Bytes())
	changed[len(changed)-1] ^= 1
	unreadable := ers.Evidence{Chains: source.Chains}
	unreadable.Info = []ers.Attribute{{Kind: ers.KindSource, Value: ber.EncodeSequence()}}
	for name, files := range map[string][]file{
		"an empty entry, and no seal":   sealedFiles(nil, source),
		"other bytes of the same size":  sealedFiles(changed, seal),
		"a record that carries no seal": sealedFiles(source.Bytes(), Must(Codecs[ers.ASN1].Encode(&unreadable))),
	} {
		report := judge(t, open(t, "c.asice", zipped(files...)))
		if later := report.Embedded[1]; later.Verdict != verify.Invalid || !has(later, "data-mismatch") {
			t.Errorf("%s: %s, %v", name, later.Verdict, later.Findings)
		}
	}
}

func TestTheStatedDigestOfASourceIsChecked(t *testing.T) {
	source := Create(ers.ASN1, At(2010), first.content)
	seal := sealOf(source, ers.ASN1)
	for code, change := range map[string][2]string{
		"declared-digest-unknown":  {"#sha256", "#other"},
		"declared-digest-mismatch": {"<ds:DigestValue>", "<ds:DigestValue>AAAA"},
	} {
		files := sealedFiles(source.Bytes(), seal)
		manifest := &files[len(files)-1]
		at := strings.Index(manifest.content, sourceName)
		manifest.content = manifest.content[:at] + strings.Replace(manifest.content[at:], change[0], change[1], 1)
		if report := judge(t, open(t, "c.asice", zipped(files...))); report.Verdict.Good() || !has(report, code) {
			t.Errorf("%s: %s, %v", code, report.Verdict, report.Findings)
		}
	}
}

func TestASourceThatCannotBeReadIsNotCalledChanged(t *testing.T) {
	source := Create(ers.ASN1, At(2010), first.content)
	files := sealedFiles(source.Bytes(), sealOf(source, ers.ASN1))
	// With a second algorithm the source is read once more.
	bySHA512 := strings.NewReplacer(ers.SHA256.URI()+`"/><ds:DigestValue>`+digestText(files[1]),
		ers.SHA512.URI()+`"/><ds:DigestValue>`+base64.StdEncoding.EncodeToString(ers.SHA512.Sum(source.Bytes())))
	files[4].content = bySHA512.Replace(files[4].content)
	withEachReadingFailing(t, zipped(files...), func(content *io.SectionReader) (container.Container, error) {
		return asic.Open(model.Source{Name: "c.asice", Bytes: content})
	})
}

func TestASourceIsARecordEntryOfAReadableSeal(t *testing.T) {
	source := Create(ers.ASN1, At(2010), first.content)
	files := sealedFiles(source.Bytes(), sealOf(source, ers.ASN1))
	copied := file{"copy.ers", files[1].content}
	files[4].content = manifestText(sealName, first, files[1], copied)
	if objects := open(t, "c.asice", zipped(append(files, copied)...)).Contents().Records[1].Objects; len(objects) != 2 {
		t.Errorf("the seal has %d objects, and the copy must be one", len(objects))
	}
	files[3].content = "no record"
	if report := judge(t, open(t, "c.asice", zipped(files...))); !has(report, "record-unreadable") {
		t.Errorf("%s, %v", report.Verdict, report.Findings)
	}
}

func TestASealListsItsSourceUnlessBothAreXML(t *testing.T) {
	extensions := map[ers.Syntax]string{ers.ASN1: ".ers", ers.XML: ".xml"}
	for from, extension := range extensions {
		for to := range extensions {
			source := Create(from, At(2010), first.content)
			name := "META-INF/evidencerecord1" + extension
			c := open(t, "c.asice", zipped(first, file{name, string(source.Bytes())}, file{"META-INF/ASiCEvidenceRecordManifest1.xml", manifestText(name, first)}))
			files := unzipped(bytesOf(Must(c.Splice(container.Edit{Record: sealOf(source, to), Beside: true}))))
			manifest := files[len(files)-1].content
			if strings.Contains(manifest, `URI="`+name+`"`) != (from == ers.ASN1 || to == ers.ASN1) {
				t.Errorf("from %s to %s the manifest is %s", from, to, manifest)
			}
		}
	}
}
