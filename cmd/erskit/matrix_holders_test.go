package main

import (
	"encoding/base64"
	"io"
	"maps"
	"strings"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// holderKind is a row of the matrix: one kind of file with evidence in it.
type holderKind struct {
	name string
	// files is what the directory holds, with the holder under the name file.
	files map[string]string
	file  string
	data  []string
	// refused has the reason for each operation that must fail, by its name.
	refused map[string]refusal
}

// refusal is an exit code, and a few words of the message.
type refusal struct {
	code exitCode
	says string
}

var (
	nothingWithin = refusal{exitUsage, "nothing to extract"}
	notCMS        = refusal{exitUsage, "not a CMS container"}
	noSoleRecord  = refusal{exitUsage, "where the file of one record is needed"}
	noRecord      = refusal{exitUsage, "not an evidence record"}
	losesArmour   = refusal{exitFailed, "armour"}
	savedAnswer   = refusal{exitFailed, "never rewritten"}
	noPlaceForXML = refusal{exitFailed, "cannot hold"}
)

func refusing(why refusal, operations ...string) map[string]refusal {
	refused := map[string]refusal{}
	for _, name := range operations {
		refused[name] = why
	}
	return refused
}

func joined(tables ...map[string]refusal) map[string]refusal {
	all := map[string]refusal{}
	for _, table := range tables {
		maps.Copy(all, table)
	}
	return all
}

func written(content io.WriterTo) string {
	var out strings.Builder
	Must(content.WriteTo(&out))
	return out.String()
}

func holderKinds(t *testing.T) []holderKind {
	then := At(2010)
	record := Create(ers.ASN1, then, "text")
	base64Of := func(r *ers.Record) string { return base64.StdEncoding.EncodeToString(r.Bytes()) }
	labelled := func(r *ers.Record) string {
		return `<evidenceRecord xmlns="` + XAIPNamespace + `" VersionID="V001"><asn1EvidenceRecord>` + base64Of(r) + `</asn1EvidenceRecord></evidenceRecord>`
	}
	signature := func(content []byte, detached ...*ers.Object) string {
		message := Must(cms.Parse(SignedData(content, 1)))
		return written(Must(archive.ProtectCMS(t.Context(), message, detached, cms.Placement{}, archive.CreateOptions{TSA: then})).Container)
	}
	var bareXAIP, packed strings.Builder
	Must(t, WriteXAIP(&bareXAIP, nil, Data("text")...))
	Must(archive.Pack(t.Context(), &packed, record, Data("text"), nil))

	otherThanCMS := refusing(notCMS, "cms protect", "cms extract", "cms strip")
	ofRecords := joined(otherThanCMS, refusing(nothingWithin, "extract", "cms extract"))
	ofContainers := refusing(noSoleRecord, "pack", "unwrap")
	beside := func(name, file, content, data string, refused map[string]refusal) holderKind {
		stem, _ := layout.Stem(file)
		return holderKind{name, map[string]string{file: content, stem: data}, file, []string{stem}, refused}
	}
	alone := func(name, file, content string, refused map[string]refusal) holderKind {
		return holderKind{name, map[string]string{file: content}, file, nil, joined(ofContainers, refused)}
	}
	inCMS := refusing(noPlaceForXML, "convert")
	ofStamps := joined(
		otherThanCMS, refusing(refusal{exitFailed, "does not extend"}, "convert", "renew", "renew -o", "pack", "unwrap"),
	)
	ofAnswers := joined(otherThanCMS, refusing(savedAnswer, "convert", "renew", "renew -o"))
	answer := Answer("ArchiveRetrieval", OK, string(XAIP(then, "text")))
	_, attached := MTOM(answer, "edge")
	return []holderKind{
		alone("SOAP answer", "answer.xml", answer, ofAnswers),
		alone("MTOM answer", "answer.mime", attached, ofAnswers),
		alone("ASiC-S with time-stamps", "p.asics", string(StampedASiC("S", "text", then, At(2015))), ofStamps),
		alone("ASiC-E with time-stamps", "p.asice", string(StampedASiC("E", "text", then, At(2015))), ofStamps),
		alone("TimeStampedData", "p.tsd", string(TimeStampedData("text", then, At(2015))), joined(ofStamps, refusing(refusal{exitUsage, "RFC 5544"}, "cms protect", "cms strip"))),
		beside("ASN.1 record", "a.ers", string(record.Bytes()), "text", ofRecords),
		beside("XML record", "a.ers.xml", string(History(ers.XML, "text").Bytes()), "text", ofRecords),
		beside("armoured record", "a.ers", base64Of(record), "text", joined(ofRecords, refusing(losesArmour, "renew", "renew DIR"))),
		beside("wrapped record", "a.ers", labelled(record), "text", ofRecords),
		beside("detached record", "p.xml.ers", string(objectsRecord(t).Bytes()), bareXAIP.String(), otherThanCMS),
		beside("wrapped detached record", "p.xml.ers", labelled(objectsRecord(t)), bareXAIP.String(), otherThanCMS),
		alone("XAIP", "p.xml", string(XAIP(then, "text")), otherThanCMS),
		alone("ASiC-E", "p.asice", packed.String(), otherThanCMS),
		alone("XAdES", "s.xml", contentOf("../../conformance/vectors/xades/content-signed-anew.enveloped.twin.xades.xml"), otherThanCMS),
		alone("CMS", "s.p7m", signature([]byte("text")), inCMS),
		{
			"detached CMS", map[string]string{"a.p7s": signature(nil, Data("text")...), "a": "text"}, "a.p7s", []string{"a"},
			joined(ofContainers, inCMS),
		},
		{
			"LXAIP", map[string]string{"p.xml": lxaip("a", "text", Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, Data("text")...)).Stamp(t.Context(), then))), "a": "text"},
			"p.xml", []string{"a"}, joined(ofContainers, otherThanCMS),
		},
		{
			"bare time-stamp", map[string]string{"a.tst": string(then.Token("sha256", ers.SHA256.Sum([]byte("text")))), "a": "text"}, "a.tst", []string{"a"},
			joined(
				refusing(noRecord, "convert", "renew", "renew -o", "extract", "cms extract", "pack", "unwrap"),
				refusing(refusal{exitUsage, "holds its content"}, "cms protect"),
				refusing(refusal{exitUsage, "holds no"}, "cms strip"),
			),
		},
	}
}

// isNeverRewritten reports whether erskit leaves the file's evidence as it is.
func (k holderKind) isNeverRewritten() bool {
	_, isRefused := k.refused["convert"]
	return isRefused && k.refused["renew"] == k.refused["convert"]
}

func (k holderKind) holdsOnlyStamps() bool {
	return k.isNeverRewritten() && k.refused["renew"] != savedAnswer
}
