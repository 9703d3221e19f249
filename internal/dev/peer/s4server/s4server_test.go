package s4server

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

const (
	allVersions = `<a:VersionID>all</a:VersionID>`
	includeERS  = `<OptionalInputs xmlns="urn:oasis:names:tc:dss:1.0:core:schema"><a:IncludeERS>urn:ietf:rfc:4998</a:IncludeERS></OptionalInputs>`
)

var small = Package{
	AOID: "ä&1",
	XAIP: []byte(`<?xml version="1.0"?><XAIP xmlns="urn:x" xmlns:p='urn:p' xmlns:tr="urn:other">` + "ü\r\n" +
		`<binaryData>AAEC</binaryData><binaryData>AA` + "\n" + `EC</binaryData></XAIP>`),
}

const askForSmall = `<a:AOID>ä&amp;1</a:AOID>` + allVersions

func request(version, operation, content string) string {
	return fmt.Sprintf(`<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>`+
		`<a:%[1]sRequest xmlns:a="%[2]s" RequestID="r1">%[3]s</a:%[1]sRequest></s:Body></s:Envelope>`,
		operation, apis[version].namespace, content)
}

type answer struct {
	status      int
	contentType string
	body        []byte
}

func tryPost(s *Server, operation, body string) (answer, error) {
	message, err := http.NewRequest(http.MethodPost, s.URL, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	message.Header.Set("Content-Type", "text/xml; charset=utf-8")
	message.Header.Set("SOAPAction", `"http://www.bsi.bund.de/tr-esor/`+operation+`"`)
	client := http.Client{Timeout: time.Minute}
	response, err := client.Do(message)
	if err != nil {
		return answer{}, err
	}
	defer func() { _ = response.Body.Close() }()
	content, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header.Get("Content-Type"), content}, err
}

func post(t *testing.T, s *Server, version, operation, content string) answer {
	t.Helper()
	got, err := tryPost(s, operation, request(version, operation, content))
	check(t, err)
	if got.status != http.StatusOK {
		t.Fatalf("status %d: %s", got.status, got.body)
	}
	return got
}

func wantText(t *testing.T, got []byte, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !bytes.Contains(got, []byte(text)) {
			t.Errorf("%.300q is not in %.3000s", text, got)
		}
	}
}

var includePattern = regexp.MustCompile(`<xop:Include [^>]*href="cid:([^"]*)"/>`)

// restore returns the envelope of an MTOM answer with its parts put back, and their number.
func restore(t *testing.T, got answer) ([]byte, int) {
	t.Helper()
	kind, parameters, err := mime.ParseMediaType(got.contentType)
	check(t, err)
	if kind != "multipart/related" || parameters["type"] != "application/xop+xml" {
		t.Fatalf("the answer is %s", got.contentType)
	}
	parts := map[string][]byte{}
	reader := multipart.NewReader(bytes.NewReader(got.body), parameters["boundary"])
	for {
		next, err := reader.NextRawPart()
		if errors.Is(err, io.EOF) {
			break
		}
		check(t, err)
		parts[next.Header.Get("Content-ID")], err = io.ReadAll(next)
		check(t, err)
	}
	envelope := includePattern.ReplaceAllFunc(parts[parameters["start"]], func(include []byte) []byte {
		id := includePattern.FindSubmatch(include)[1]
		return base64.StdEncoding.AppendEncode(nil, parts["<"+string(id)+">"])
	})
	return envelope, len(parts) - 1
}

// wantServed demands each source's content as it was, and its root's declarations on the envelope alone.
func wantServed(t *testing.T, envelope []byte, sources ...[]byte) {
	t.Helper()
	got := mustParse(t, envelope)
	result := got.named("Result")[0]
	wantText(t, got.content(result), "resultmajor#ok")
	served := slices.DeleteFunc(slices.Clone(got.elements), func(e *element) bool { return e == result || e.parent != result.parent })
	if len(served) != len(sources) {
		t.Fatalf("%d elements follow the result, want %d", len(served), len(sources))
	}
	for i, source := range sources {
		want := mustParse(t, source)
		if served[i].Name != want.root().Name || !bytes.Equal(got.content(served[i]), want.content(want.root())) {
			t.Errorf("%v has changed", want.root().Name)
		}
		declarations := want.root().declarations()
		if len(served[i].declarations()) > 0 || len(served[i].Attr) != len(want.root().Attr)-len(declarations) {
			t.Errorf("the root has the attributes %v", served[i].Attr)
		}
		for _, d := range declarations {
			if !slices.Contains(got.root().declarations(), d) {
				t.Errorf("the envelope lacks %v", d)
			}
		}
	}
}

func TestServesRealPackages(t *testing.T) {
	for version := range apis {
		t.Run(version, func(t *testing.T) {
			var packages []Package
			for _, c := range Intact(t) {
				if c.API == version {
					packages = append(packages, c.Package)
				}
			}
			plain := Start(t, Options{API: version}, packages...)
			mtom := Start(t, Options{API: version, MTOM: true}, packages...)
			var answers [][]byte
			parts := 0
			for _, p := range packages {
				for operation, sources := range map[string][][]byte{"ArchiveRetrieval": {p.XAIP}, "ArchiveEvidence": p.Records} {
					content := "<a:AOID>" + p.AOID + "</a:AOID>" + allVersions
					envelope := post(t, plain, version, operation, content).body
					wantServed(t, envelope, sources...)
					answers = append(answers, envelope)
					restored, count := restore(t, post(t, mtom, version, operation, content))
					wantServed(t, restored, sources...)
					parts += count
				}
			}
			t.Logf("%d packages, %d parts", len(packages), parts)
			if parts == 0 {
				t.Error("nothing was sent as a part")
			}
			check(t, Validate(t, version, plain.Requests()...))
			check(t, Validate(t, version, answers...))
		})
	}
}

func TestIncludeERS(t *testing.T) {
	var packages []Package
	for _, c := range Intact(t) {
		if c.API == "1.3" {
			packages = append(packages, c.Package)
		}
	}
	embedding := Start(t, Options{API: "1.3", EmbedsRecords: true}, packages...)
	ignoring := Start(t, Options{API: "1.3"}, packages...)
	var answers [][]byte
	for _, p := range packages {
		content := "<a:AOID>" + p.AOID + "</a:AOID>" + allVersions
		wantServed(t, post(t, embedding, "1.3", "ArchiveRetrieval", content).body, p.XAIP)
		wantServed(t, post(t, ignoring, "1.3", "ArchiveRetrieval", includeERS+content).body, p.XAIP)
		envelope := post(t, embedding, "1.3", "ArchiveRetrieval", includeERS+content).body
		held := len(mustParse(t, envelope).named("evidenceRecord"))
		if held != len(p.Records) {
			t.Errorf("%s holds %d records, want %d", p.AOID, held, len(p.Records))
		}
		answers = append(answers, envelope)
	}
	check(t, Validate(t, "1.3", answers...))
}

func TestWhatStaysInPlace(t *testing.T) {
	s := Start(t, Options{API: "1.3", MTOM: true}, small)
	got := post(t, s, "1.3", "ArchiveRetrieval", askForSmall)
	wantText(t, got.body, `xmlns:p="urn:p"`, `<XAIP xmlns="urn:x" xmlns:tr="urn:other">`+"ü\r\n<binaryData><xop:Include ",
		"<binaryData>AA\nEC</binaryData>", "\r\n\r\n\x00\x01\x02\r\n")
}

func TestResults(t *testing.T) {
	for version := range apis {
		s := Start(t, Options{API: version}, small)
		var answers [][]byte
		for _, c := range []struct{ operation, content, major, minor string }{
			{"ArchiveRetrieval", `<a:AOID>other</a:AOID>` + allVersions, "error", "unknownAOID"},
			{"ArchiveEvidence", `<a:AOID>other</a:AOID>` + allVersions, "error", "unknownAOID"},
			{"ArchiveRetrieval", `<a:AOID>ä&amp;1</a:AOID>`, "error", "notSupported"},
			{"ArchiveEvidence", `<a:AOID>ä&amp;1</a:AOID><a:VersionID>V001</a:VersionID>`, "error", "notSupported"},
			{"ArchiveEvidence", askForSmall, "warning", "requestOnlyPartlySuccessfulWarning"},
		} {
			got := post(t, s, version, c.operation, c.content).body
			wantText(t, got, version+"/resultmajor#"+c.major, version+"/resultminor/arl/"+c.minor, `RequestID="r1"`)
			answers = append(answers, got)
		}
		check(t, Validate(t, version, answers...))
	}
}

func TestFaults(t *testing.T) {
	s := Start(t, Options{API: "1.3"}, small)
	retrieval := func(content string) string { return request("1.3", "ArchiveRetrieval", content) }
	soap12 := strings.Replace(retrieval(askForSmall), "schemas.xmlsoap.org/soap/envelope/", "www.w3.org/2003/05/soap-envelope", 1)
	for name, c := range map[string]struct{ action, body string }{
		"no AOID":           {"ArchiveRetrieval", retrieval(allVersions)},
		"two AOIDs":         {"ArchiveRetrieval", retrieval(`<a:AOID>1</a:AOID>` + askForSmall)},
		"unqualified AOID":  {"ArchiveRetrieval", retrieval(`<AOID>1</AOID>` + allVersions)},
		"unknown element":   {"ArchiveRetrieval", retrieval(askForSmall + `<a:More/>`)},
		"other API":         {"ArchiveRetrieval", request("1.2", "ArchiveRetrieval", askForSmall)},
		"SOAP 1.2":          {"ArchiveRetrieval", soap12},
		"wrong action":      {"ArchiveEvidence", retrieval(askForSmall)},
		"unknown action":    {"", retrieval(askForSmall)},
		"another operation": {"ArchiveDeletion", request("1.3", "ArchiveDeletion", `<a:AOID>1</a:AOID>`)},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := tryPost(s, c.action, c.body)
			check(t, err)
			wantText(t, got.body, ":Fault>")
		})
	}
}

func TestValidateChecksOrder(t *testing.T) {
	for version := range apis {
		err := Validate(t, version, []byte(request(version, "ArchiveRetrieval", allVersions+`<a:AOID>1</a:AOID>`)))
		if err == nil {
			t.Errorf("%s: a VersionID before the AOID is valid", version)
		}
	}
}

func TestDiesInTheAnswer(t *testing.T) {
	large := Package{AOID: small.AOID, XAIP: []byte("<XAIP><binaryData>" + strings.Repeat("AAAA", 1<<17) + "</binaryData></XAIP>")}
	body := request("1.3", "ArchiveRetrieval", askForSmall)
	for _, p := range []Package{small, large} {
		for _, mtom := range []bool{false, true} {
			s := Start(t, Options{API: "1.3", MTOM: mtom, DieAfter: 2}, p)
			whole := post(t, s, "1.3", "ArchiveRetrieval", askForSmall)
			cut, err := tryPost(s, "ArchiveRetrieval", body)
			if !errors.Is(err, io.ErrUnexpectedEOF) || len(cut.body) < len(whole.body)/8 {
				t.Errorf("%d of %d bytes came: %v", len(cut.body), len(whole.body), err)
			}
			s.Close()
			requests := s.Requests()
			if len(requests) != 2 || string(requests[1]) != body {
				t.Errorf("the requests are %q", requests)
			}
		}
	}
}

func TestServesBesideAStalledConnection(t *testing.T) {
	s := Start(t, Options{API: "1.3"}, small)
	stalled, err := net.Dial("tcp", strings.Trim(strings.TrimPrefix(s.URL, "http:"), "/"))
	check(t, err)
	defer func() { _ = stalled.Close() }()
	_, err = io.WriteString(stalled, "POST / HTTP/1.1\r\n")
	check(t, err)
	wantText(t, post(t, s, "1.3", "ArchiveRetrieval", askForSmall).body, "resultmajor#ok")
}
