package ltap_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// afterALook starts a server, and waits until it has checked all records.
func afterALook(t *testing.T, store string, options ltap.ServerOptions) *service {
	s := startIn(t, store, options)
	eventually(t, "the renewal", func() bool { return s.log.count("records checked")+s.log.count("renewal failed") > 0 })
	return s
}

// proves reports whether the record is intact for the texts, from 2010 on.
func proves(t *testing.T, record *ers.Record, texts ...string) bool {
	report := Must(verify.Integrity().Verify(t.Context(), record, Data(texts...)...))
	return report.Verdict == verify.Intact && report.ExistedAt.Equal(Year(2010))
}

func TestRenewalKeepsAGroupTogether(t *testing.T) {
	for syntax := range Codecs {
		source, store := t.TempDir(), t.TempDir()
		pair(t, source, "a", CreateWith(syntax, ers.SHA1, At(2010), "a", "b", "rotting", "foreign"))
		for _, name := range []string{"b", "rotting"} {
			Write(t, source, name, name)
		}
		results := imported(t, store, source, ltap.ImportOptions{})
		Write(t, store, objectDir(results["rotting"].Reference)+"/data", "rotten")
		elsewhere := t.TempDir()
		pair(t, elsewhere, "foreign", Must(anyers.ReadFile(Must(filepath.Glob(filepath.Join(source, "a.*")))[0])))
		imported(t, store, elsewhere, ltap.ImportOptions{Owner: certificateWithKey("other")})

		s := afterALook(t, store, ltap.ServerOptions{})
		for _, name := range []string{"a", "b"} {
			record := Must(s.Export(t.Context(), results[name].Reference, syntax)).Record
			if record.Latest().Hash != ers.SHA512 || !proves(t, record, "a", "b") {
				t.Errorf("the %s record of %s no longer proves its group", syntax, name)
			}
			if proves(t, record, "foreign") {
				t.Errorf("another client's data went into the record of %s", name)
			}
		}
		if s.log.count("a record cannot be renewed") != 1 || s.log.count(rule.MembersLeft.Code) != 1 {
			t.Error(s.log.lines.String())
		}
	}
}

func TestRenewalSealsACarriedGroup(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	original := History(ers.ASN1, "a", "b")
	carried := Must(convert.Convert(t.Context(), original, Data("a", "b"), convert.Options{To: ers.XML})).Record
	pair(t, source, "a", carried)
	Write(t, source, "b", "b")
	results := imported(t, store, source, ltap.ImportOptions{})
	// The authority must outlast the record, which is made due by a long period.
	s := afterALook(t, store, ltap.ServerOptions{TSA: expiring(150 * 365), RenewWithin: 200 * 365 * 24 * time.Hour})
	for _, name := range []string{"a", "b"} {
		record := Must(s.Export(t.Context(), results[name].Reference, ers.XML)).Record
		if !record.Sealed() || !bytes.Equal(record.Source(), original.Bytes()) || !proves(t, record, "a", "b") {
			t.Errorf("the record of %s lost its history or its group:\n%s", name, &s.log.lines)
		}
	}
}

func TestLapseIsToldAndStaysVisible(t *testing.T) {
	source, store := t.TempDir(), t.TempDir()
	expired := By(Root().Issue(testtsa.Template{Name: "Expired", From: Year(2000), Until: Year(2015)}), Year(2010))
	pair(t, source, "a", Create(ers.ASN1, expired, "a"))
	result := importAll(t, store, archive.Directory{Path: source}, ltap.ImportOptions{})[0]
	if !hasCode(result.Description.Findings, rule.RenewByPassed.Code) {
		t.Errorf("the import says %v", result.Description.Findings)
	}
	before := Snapshot(t, filepath.Join(store, "objects"))
	s := afterALook(t, store, ltap.ServerOptions{Verifier: trusting()})
	if s.stop(); s.log.count("a record cannot be renewed") != 1 || !maps.Equal(before, Snapshot(t, filepath.Join(store, "objects"))) {
		t.Errorf("with trust judged:\n%s", &s.log.lines)
	}
	s = afterALook(t, store, ltap.ServerOptions{})
	if s.log.count(rule.RenewByPassed.Code) != 1 || s.log.count("change the authority") > 0 || !proves(t, Must(s.Export(t.Context(), result.Reference, "")).Record, "a") {
		t.Errorf("without:\n%s", &s.log.lines)
	}
	s.stop()
	if s = afterALook(t, store, ltap.ServerOptions{}); s.tsa.granted.Load() > 0 {
		t.Error("a record that once lapsed is renewed at every look")
	}
	if d := Must(s.restart(ltap.ServerOptions{Verifier: trusting()}).Verify(t.Context(), result.Reference)); d.Verdict.Good() {
		t.Errorf("the renewal hides the lapse: %+v", d)
	}
}

func TestServerNeverShortensAProof(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{TSA: expiring(80), RenewWithin: time.Hour})
	s.put("a")
	s.stop()
	before := Snapshot(t, filepath.Join(s.dir, "objects"))
	s = afterALook(t, s.dir, ltap.ServerOptions{TSA: expiring(2)})
	if s.log.count("change the authority") != 1 || !maps.Equal(before, Snapshot(t, filepath.Join(s.dir, "objects"))) {
		t.Error(s.log.lines.String())
	}
}

func TestUnusableTokenIsNeverStored(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{TSA: expiring(30), RenewWithin: time.Hour})
	s.put("due")
	s.stop()
	before := Snapshot(t, filepath.Join(s.dir, "objects"))
	s = afterALook(t, s.dir, ltap.ServerOptions{TSA: expiring(-1)})
	artifact := s.ask(ltap.ServiceArchive, opaque("new")).Data[0]
	eventually(t, "the refusal", func() bool { return s.log.count("objects keep waiting") > 0 })
	if s.ask(ltap.ServiceArchive, artifact).Notice.Status != ltap.Waiting || s.log.count("unusable") < 2 {
		t.Error(s.log.lines.String())
	}
	s.stop()
	if records := Must(filepath.Glob(filepath.Join(s.dir, waitingDir, "*", "*.ers*"))); len(records) > 0 || !maps.Equal(before, Snapshot(t, filepath.Join(s.dir, "objects"))) {
		t.Errorf("the store changed, and has %v", records)
	}
}

func TestRecordOfABatchThatWasCutShortIsKept(t *testing.T) {
	inSample(t)
	earlier := string(Create(ers.ASN1, At(2025), "waiting").Bytes())
	Write(t, waitingDir+string(sampleWaiting), "data.ers", earlier)
	s := startIn(t, ".", ltap.ServerOptions{})
	checkHolds(t, s.Client, sampleWaiting, "waiting")
	if !slices.Contains(slices.Collect(maps.Values(Snapshot(t, objectDir(sampleWaiting)+"/.erskit/superseded"))), earlier) {
		t.Error("the earlier proof is gone")
	}
	Must(s, s.Delete(t.Context(), sampleWaiting))
	if _, err := os.Stat(objectDir(sampleWaiting)); err == nil {
		t.Error("the deletion left it")
	}
}

func TestXMLPastALimitGetsAnASN1RecordAlone(t *testing.T) {
	s := start(t)
	deep := strings.Repeat("<a>", limits.XMLDepth+1) + strings.Repeat("</a>", limits.XMLDepth+1)
	archived := s.settle(s.NewRequest(ltap.ServiceArchive, opaque(deep), opaque("other"))).Data
	reference := archived[0].Content.(ltap.Reference)
	if d := Must(s.Verify(t.Context(), reference)); d.Verdict != verify.Intact || Must(s.Export(t.Context(), reference, "")).Syntax != ers.ASN1 {
		t.Errorf("%+v", d)
	}
	if _, err := s.Export(t.Context(), reference, ers.XML); err == nil || !strings.Contains(err.Error(), "export in asn1") || strings.Contains(err.Error(), s.dir) {
		t.Errorf("an export in XML gives %v", err)
	}
	checkHolds(t, s.Client, archived[1].Content.(ltap.Reference), "other")
}
