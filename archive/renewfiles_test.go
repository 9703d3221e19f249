package archive_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

// packagesIn fills dir with XAIP packages, of which one has its record beside it.
func packagesIn(t *testing.T, dir string, count int) {
	for i := range count {
		Write(t, dir, fmt.Sprintf("p%d.xml", i), XAIP(At(2020), fmt.Sprint("object ", i)))
	}
	record := Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, XAIPGroup(Data("apart")...)...)).Stamp(t.Context(), At(2020)))
	var bare bytes.Buffer
	Must(record, WriteXAIP(&bare, nil, Data("apart")...))
	Write(t, dir, "apart.xml", bare.Bytes())
	Write(t, dir, "apart.xml.ers", record.Bytes())
}

func verifyAll(t *testing.T, dir string, check func(*verify.Report)) (count int) {
	for e := range Must(archive.Directory{Path: dir}.Walk(t.Context())) {
		if e.Record == "" {
			continue
		}
		report := Must(e.Verify(t.Context(), verify.Integrity()))
		if count++; report.Verdict != verify.Intact || !report.ExistedAt.Equal(Year(2020)) {
			t.Fatalf("%s: %v", e.Record, report.Findings)
		}
		check(report)
	}
	return count
}

func TestContainersInADirectoryShareATimeStamp(t *testing.T) {
	const packages = 20 // more than stay open
	dir, authority := t.TempDir(), Now()
	packagesIn(t, dir, packages)
	options := archive.RenewOptions{TSA: authority, Hash: ers.SHA512, Root: dir}
	entries := slices.DeleteFunc(slices.Collect(Must(archive.Directory{Path: dir}.ToRenew(t.Context(), options))), func(e archive.Entry) bool { return e.Record == "" })
	Must(dir, archive.RenewFiles(t.Context(), slices.Values(entries), options, func(o convert.Outcome) {
		if o.Method != archive.HashTreeRenewal || hasCode(o.Findings, "output-superseded") {
			t.Errorf("%+v", o)
		}
	}))
	count := verifyAll(t, dir, func(report *verify.Report) {
		if len(report.Embedded[0].TimeStamps) != 2 {
			t.Errorf("%s was not renewed", report.Record)
		}
	})
	if count != packages+1 || authority.Requests.Load() != 1 {
		t.Errorf("%d were renewed by %d requests", count, authority.Requests.Load())
	}
}

func TestMigrationTakesContainersAlong(t *testing.T) {
	for _, method := range []convert.Method{convert.Direct, convert.Sealed} {
		m := convert.Migration{Source: t.TempDir(), Destination: t.TempDir(), CopyData: true, Options: convert.Options{To: ers.XML, Method: method, TSA: At(2021)}}
		packagesIn(t, m.Source, 2)
		var letter bytes.Buffer
		Must(Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData([]byte("letter"), 1))), nil, cms.Placement{}, archive.CreateOptions{TSA: At(2020)})).Container.WriteTo(&letter))
		Write(t, m.Source, "letter.p7m", letter.Bytes())
		for _, unchanged := range []int{0, 4} {
			summary := Must(m.Run(t.Context(), func(o convert.Outcome) {
				if o.Err != nil || (o.Method == convert.Kept) != hasCode(o.Findings, "record-kept") {
					t.Errorf("%+v", o)
				}
			}))
			if summary.Direct+summary.Sealed != 3 || summary.Kept != 1 || summary.Unchanged != unchanged {
				t.Errorf("%s: %+v", method, summary)
			}
		}
		count := verifyAll(t, m.Destination, func(report *verify.Report) {
			if last := report.Embedded[len(report.Embedded)-1]; (last.Syntax == "xml") != (report.Syntax == "xaip") {
				t.Errorf("%s ends in a record of the syntax %s", report.Record, last.Syntax)
			}
		})
		if count != 4 || Snapshot(t, m.Destination)["letter.p7m"] != letter.String() {
			t.Errorf("%s: %d arrived", method, count)
		}
	}
}

func TestARecordThatASignatureProtectsIsNotRenewed(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "a", "a")
	record := Write(t, dir, "a.ers", Create(ers.ASN1, At(2020), "a").Bytes())
	var signature bytes.Buffer
	Must(Must(archive.ProtectCMS(t.Context(), Must(cms.Parse(SignedData(nil, 1))), []*ers.Object{ers.File(record)}, cms.Placement{}, archive.CreateOptions{TSA: At(2021)})).Container.WriteTo(&signature))
	Write(t, dir, "a.ers.p7s", signature.Bytes())
	var failure error
	Must(dir, archive.RenewFiles(t.Context(), slices.Values([]archive.Entry{{Record: record}}), archive.RenewOptions{TSA: Now()}, func(o convert.Outcome) { failure = o.Err }))
	if !errors.Is(failure, archive.ErrWeakens) {
		t.Errorf("err = %v", failure)
	}
}
