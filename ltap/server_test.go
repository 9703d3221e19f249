package ltap_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

func TestTransactionLifeCycle(t *testing.T) {
	s := start(t)
	s.tsa.down.Store(true)
	request := s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque("deed"), Imprint: imprint(ers.SHA384, "deed")})
	request.TransactionID = "t-1"
	first, second := Must(s.Do(t.Context(), request)), Must(s.Do(t.Context(), request))
	artifact, _ := first.Data[0].Content.(ltap.Artifact)
	if in := first.Information; first.Notice.Status != ltap.Waiting || artifact == "" || first.Notice.TransactionID != "t-1" ||
		!bytes.Equal(in.Nonce, request.Information.Nonce) || !in.NextTime.After(in.RequestTime) {
		t.Fatalf("the first answer is %+v with %+v", first, in)
	}
	if second.Data[0].Content != artifact || second.Information.Serial.Cmp(first.Information.Serial) <= 0 {
		t.Errorf("the retry got %v with the serial %v", second.Data[0].Content, second.Information.Serial)
	}
	s.tsa.down.Store(false)
	reference := s.settle(s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: artifact})).Data[0].Content.(ltap.Reference)
	s = s.restart(ltap.ServerOptions{})
	for name, data := range map[string][]ltap.Element{
		"the same request":       request.Data,
		"the artifact":           {{Content: artifact}},
		"the digest":             {{Imprint: imprint(ers.SHA384, "deed")}},
		"no data and the digest": {{Content: ltap.Opaque{}, Imprint: imprint(ers.SHA256, "deed")}},
		"another digest too":     {{Content: artifact, Imprint: imprint(ers.SHA512, "deed")}},
		"the identifier alone":   nil,
	} {
		retry := *request
		retry.Data = data
		r := Must(s.Do(t.Context(), &retry))
		if r.Notice.Status != ltap.Granted || r.Data[0].Content != reference || r.Information.Serial.Cmp(second.Information.Serial) <= 0 {
			t.Errorf("a retry with %s got %+v", name, r)
		}
	}
	request.TransactionID = "t-2"
	if other := s.settle(request).Data[0].Content; other == reference || len(all(t, s.Client)) != 2 {
		t.Error("another transaction did not make another object")
	}
}

func TestRejectionsStoreNothing(t *testing.T) {
	s := start(t)
	reference := s.put("kept")
	wrong := imprint(ers.SHA256, "other")
	large := ltap.MetaData{ltap.Attribute("a", strings.Repeat("x", limits.LTAPMetaDataBytes))}
	extended, syntax := s.NewRequest(0, opaque("new")), s.NewRequest(ltap.ServiceExport, ltap.Element{Content: reference})
	extended.Information.ExtendedService, syntax.Information.BindingInfo = "2.999", ltap.MetaData{ltap.Attribute("syntax", "json")}
	for _, c := range []struct {
		want    string
		request *ltap.Request
	}{
		{"does not match", s.NewRequest(ltap.ServiceArchive, opaque("sound"), ltap.Element{Content: ltap.Opaque("new"), Imprint: wrong})},
		{"does not match", s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque{}, Imprint: wrong})},
		{"does not match", s.NewRequest(ltap.ServiceDelete, ltap.Element{Content: reference, Imprint: wrong})},
		{"does not match", s.NewRequest(ltap.ServiceDelete, ltap.Element{Content: reference, Imprint: imprint(ers.SHA512, "other")})},
		{"not supported", s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque("new"), Imprint: &ltap.Digest{Algorithm: "2.999"}})},
		{"bytes of metadata", s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque("new"), MetaData: large})},
		{"no such object", s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Artifact("lost")})},
		{"holds no data", s.NewRequest(ltap.ServiceArchive)},
		{"holds no data", s.NewRequest(ltap.ServiceDelete)},
		{"more than one", s.NewRequest(ltap.ServiceDelete, ltap.Element{Content: reference}, ltap.Element{Content: reference})},
		{"none of the six", s.NewRequest(6, opaque("new"))},
		{"extended", extended},
		{"asn1 or xml", syntax},
	} {
		if n := Must(s.Do(t.Context(), c.request)).Notice; n.Status != ltap.Rejection || !strings.Contains(n.ErrorInformation, c.want) {
			t.Errorf("want %q, got %+v", c.want, n)
		}
	}
	// Whatever had been queued would be archived with this one at the latest.
	last := s.put("last")
	if got := all(t, s.Client); !slices.Equal(got, []ltap.Reference{reference, last}) {
		t.Errorf("the store holds %v", got)
	}
}

func TestRecordsAreNativeInBothSyntaxes(t *testing.T) {
	s := start(t)
	metadata, dir := fullRequest().Data[0].MetaData, t.TempDir()
	var jobs [][]string
	var xmlRecords []string
	for i, text := range []string{"plain", "", "<?xml version='1.0'?>\n<not  canonical='yes'/>", "<broken"} {
		reference := Must(s.Archive(t.Context(), []byte(text), metadata))
		checkHolds(t, s.Client, reference, text)
		for _, syntax := range []ers.Syntax{ers.ASN1, ers.XML} {
			object := Must(s.Export(t.Context(), reference, syntax))
			if diff := cmp.Diff(metadata, object.MetaData, byValue); diff != "" || object.Method != ltap.Stored || object.Record.Source() != nil {
				t.Errorf("%q in %s is %s: %s", text, syntax, object.Method, diff)
			}
			if path := Write(t, dir, fmt.Sprint(i, syntax), object.Record.Bytes()); syntax == ers.XML {
				xmlRecords = append(xmlRecords, path)
			} else {
				jobs = append(jobs, []string{path, s.file(reference, "data")})
			}
		}
	}
	checkPlainDirectory(t, s.dir, 8)
	t.Run("xmllint", func(t *testing.T) {
		peer.Run(t, "", "xmllint", append([]string{"--noout", "--nonet", "--schema", peer.Schema(t)}, xmlRecords...)...)
	})
	t.Run("Bouncy Castle", func(t *testing.T) {
		for i, verdict := range peer.BouncyCastleVerdicts(t, jobs) {
			if verdict != "ok" {
				t.Errorf("%s: %s", jobs[i][0], verdict)
			}
		}
	})
}

func TestDataComesBackInItsForm(t *testing.T) {
	s := start(t)
	most := Must(ltap.ParseRequest(withData(structured(bytes.Repeat(ber.Encode(ber.OctetString, []byte{1}), limits.LTAPValues-1))))).Data[0].Content
	for _, content := range []ltap.Content{ltap.Text("grüß"), fullRequest().Data[0].MetaData, most} {
		reference := s.settle(s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: content})).Data[0].Content
		got := s.ask(ltap.ServiceExport, ltap.Element{Content: reference}).Data[0].Content
		if !bytes.Equal(encoded(t, got), encoded(t, content)) {
			t.Errorf("a %T came back changed", content)
		}
	}
}

func encoded(t *testing.T, content ltap.Content) []byte {
	return marshal(t, &ltap.Request{Information: ltap.Information{Policy: "2.999"}, Data: []ltap.Element{{Content: content}}})
}

func TestOutageLeavesRequestsWaitingForOneTimeStamp(t *testing.T) {
	s := start(t)
	s.tsa.down.Store(true)
	var artifacts []ltap.Element
	for i := range 20 {
		artifacts = append(artifacts, s.ask(ltap.ServiceArchive, opaque(fmt.Sprint(i))).Data[0])
	}
	before := s.tsa.refused.Load()
	eventually(t, "another attempt", func() bool { return s.tsa.refused.Load() > before })
	for _, service := range []ltap.Service{ltap.ServiceArchive, ltap.ServiceStatus, ltap.ServiceVerify, ltap.ServiceExport, ltap.ServiceDelete} {
		if status := s.ask(service, artifacts[0]).Notice.Status; status != ltap.Waiting {
			t.Errorf("%s says %s", service, status)
		}
	}
	if got := all(t, s.Client); len(got) > 0 {
		t.Errorf("%v are listed", got)
	}
	checkPlainDirectory(t, s.dir, 0)
	s.tsa.down.Store(false)
	for i, element := range s.settle(s.NewRequest(ltap.ServiceArchive, artifacts...)).Data {
		checkHolds(t, s.Client, element.Content.(ltap.Reference), fmt.Sprint(i))
	}
	if checkPlainDirectory(t, s.dir, 40); s.tsa.granted.Load() != 1 {
		t.Errorf("%d time-stamps", s.tsa.granted.Load())
	}
}

func TestBatchWaitsForItsWindow(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{Batch: time.Hour})
	waiting := s.ask(ltap.ServiceArchive, opaque("a"), opaque("b"))
	if wait := waiting.Information.NextTime.Sub(waiting.Information.RequestTime); wait < 50*time.Minute {
		t.Errorf("the client is to ask again after %s", wait)
	}
	if s.stop(); s.tsa.granted.Load() != 0 {
		t.Error("a time-stamp was asked for")
	}
	s = s.restart(ltap.ServerOptions{})
	if r := s.settle(s.NewRequest(ltap.ServiceArchive, waiting.Data...)); r.Notice.Status != ltap.Granted || s.tsa.granted.Load() != 1 {
		t.Errorf("%+v after %d time-stamps", r.Notice, s.tsa.granted.Load())
	}
}

func TestUntrustedAuthorityGrantsNothing(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{Verifier: Must(verify.New(verify.Options{}))})
	artifact := s.ask(ltap.ServiceArchive, opaque("a")).Data[0]
	eventually(t, "the refusal", func() bool { return s.log.count("would not verify") > 0 })
	if status := s.ask(ltap.ServiceArchive, artifact).Notice.Status; status != ltap.Waiting {
		t.Error(status)
	}
}

func TestListIsPagedOrderedAndBounded(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{PageSize: 3})
	var elements []ltap.Element
	for i := range 8 {
		elements = append(elements, opaque(fmt.Sprint(i)))
	}
	var want []ltap.Reference
	for _, element := range s.settle(s.NewRequest(ltap.ServiceArchive, elements...)).Data {
		want = append(want, element.Content.(ltap.Reference))
	}
	if r := s.ask(ltap.ServiceListIDs); r.Notice.Status != ltap.More || len(r.Data) != 3 {
		t.Errorf("the first page is %+v", r)
	}
	if r := s.ask(ltap.ServiceListIDs, ltap.Element{Content: ltap.Artifact(want[5])}); r.Notice.Status != ltap.Granted || len(r.Data) != 3 || r.Data[0].Content != ltap.Artifact(want[5]) {
		t.Errorf("the last page is %+v", r)
	}
	received := func(i int) time.Time { return Must(s.Status(t.Context(), want[i])).Received }
	for _, c := range []struct {
		start, end time.Time
		want       []ltap.Reference
	}{
		{time.Time{}, time.Time{}, want}, {Year(1900), Year(9999), want}, {received(2), received(7), want[2:7]},
		{Year(9999), time.Time{}, nil}, {time.Time{}, Year(1900), nil},
	} {
		if got := listed(t, s.Client, c.start, c.end); !slices.Equal(got, c.want) {
			t.Errorf("from %s to %s: %v", c.start, c.end, got)
		}
	}
	var deleted []ltap.Reference
	for reference, err := range s.List(t.Context(), time.Time{}, time.Time{}) {
		deleted = append(deleted, Must(reference, errors.Join(err, s.Delete(t.Context(), reference))))
	}
	if !slices.Equal(deleted, want) {
		t.Errorf("deleting along the way listed %v", deleted)
	}
}

func TestDeleteLeavesNothing(t *testing.T) {
	s := start(t)
	kept, first := s.put("kept"), s.put("secret")
	second := Must(s.Archive(t.Context(), []byte("secret"), ltap.MetaData{ltap.Attribute("copy", "2")}))
	if n := s.ask(ltap.ServiceDelete, opaque("secret")).Notice; n.Status != ltap.Rejection {
		t.Errorf("an ambiguous deletion got %+v", n)
	}
	for range 2 {
		Must(first, s.Delete(t.Context(), first))
	}
	s.ask(ltap.ServiceDelete, ltap.Element{Imprint: imprint(ers.SHA256, "secret")})
	s = s.restart(ltap.ServerOptions{})
	if _, err := s.Status(t.Context(), second); !errors.Is(err, ltap.ErrUnknown) || !slices.Equal(all(t, s.Client), []ltap.Reference{kept}) {
		t.Errorf("err = %v", err)
	}
	for path, content := range Snapshot(t, s.dir) {
		if content == "secret" {
			t.Errorf("%s was left", path)
		}
	}
	checkPlainDirectory(t, s.dir, 2)
}

func TestDamageIsNeverCalledGood(t *testing.T) {
	s := start(t)
	const text = "<a b='c'/>"
	foreign := Create(ers.XML, Now(), "other").Bytes()
	for name, c := range map[string]struct {
		file    string
		content []byte // nil removes it
		exports bool   // in XML
	}{
		"other data":          {"data", []byte("<b/>"), false},
		"same canonical form": {"data", []byte(`<a b="c"></a>`), false},
		"no data":             {"data", nil, false},
		"foreign record":      {"data.ers.xml", foreign, false},
		"torn record":         {"data.ers.xml", foreign[:99], false},
		"one record lost":     {"data.ers", nil, true},
		"no description":      {"object.json", nil, false},
		"torn description":    {"object.json", []byte("{"), false},
	} {
		metadata := ltap.MetaData{ltap.Attribute("case", name)}
		reference := Must(s.Archive(t.Context(), []byte(text), metadata))
		if d := Must(s.Verify(t.Context(), reference)); d.Verdict != verify.Intact || d.ExistedAt.IsZero() {
			t.Errorf("before %s: %+v", name, d)
		}
		if Must(c, os.Remove(s.file(reference, c.file))); c.content != nil {
			Write(t, "", s.file(reference, c.file), c.content)
		}
		d := Must(s.Verify(t.Context(), reference))
		if d.Verdict != verify.Invalid || d.Problem == "" || !d.ExistedAt.IsZero() || strings.Contains(fmt.Sprint(d), s.dir) {
			t.Errorf("%s: %+v", name, d)
		}
		if status := s.ask(ltap.ServiceVerify, ltap.Element{Content: reference}).Notice.Status; status != ltap.Rejection {
			t.Errorf("%s: the status is %s", name, status)
		}
		if _, err := s.Export(t.Context(), reference, ers.XML); errors.As(err, new(*verify.RefusedError)) == c.exports {
			t.Errorf("%s: the export gives %v", name, err)
		}
		// Sending the data again must not be answered with the damaged object.
		checkHolds(t, s.Client, Must(s.Archive(t.Context(), []byte(text), metadata)), text)
	}
}

func TestVerifyJudgesTrustIfTheServerHasAnchors(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{Verifier: trusting()})
	reference := s.put("a")
	if d := Must(s.Verify(t.Context(), reference)); d.Verdict != verify.Valid || !d.RenewBy.Equal(Year(2150)) {
		t.Errorf("%+v", d)
	}
	s = s.restart(ltap.ServerOptions{Verifier: Must(verify.New(verify.Options{}))})
	if d := Must(s.Verify(t.Context(), reference)); d.Verdict != verify.Indeterminate || len(d.Findings) == 0 {
		t.Errorf("%+v", d)
	}
	checkHolds(t, s.Client, reference, "a")
}

func TestOpenRefusesBadOptions(t *testing.T) {
	for _, options := range []ltap.ServerOptions{
		{}, {TSA: Now(), Hash: "md5"}, {TSA: Now(), Batch: -1}, {TSA: Now(), PageSize: 1}, {TSA: Now(), MaxRequestBytes: limits.LTAPObjectBytes + 1},
	} {
		dir := t.TempDir()
		if _, err := ltap.Open(dir, options); err == nil || len(Snapshot(t, dir)) > 0 {
			t.Errorf("%+v: err = %v", options, err)
		}
	}
}
