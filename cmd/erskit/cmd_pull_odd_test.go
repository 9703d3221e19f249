package main

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

// withSparePart returns an MTOM message with a part that nothing in it refers to.
func withSparePart(message string) (contentType, body string) {
	contentType, body = MTOM(message, "edge")
	return contentType, strings.Replace(body, "--edge--", "--edge\r\nContent-ID: <spare>\r\n\r\nprecious\r\n--edge--", 1)
}

func TestPullLosesNothingOfAnAnswer(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	ids := []string{"part", "element", "body", "header", "attached", "twice"}
	for _, id := range ids {
		a.holds(id, 2010)
	}
	const more = "<vendor:More>precious</vendor:More>"
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		message := a.answerTo(r, OK)
		contentType := "text/xml"
		switch r.aoid + " " + r.operation {
		case "part ArchiveRetrieval":
			contentType, message = withSparePart(message)
		case "attached ArchiveRetrieval":
			contentType, message = withSparePart(Answer(r.operation, OK))
		case "element ArchiveRetrieval":
			message = a.answerTo(r, OK+more)
		case "body ArchiveEvidence":
			message = strings.Replace(message, "</S:Body>", more+"</S:Body>", 1)
		case "header ArchiveRetrieval":
			message = strings.Replace(message, "<S:Body>", "<S:Header>"+more+"</S:Header><S:Body>", 1)
		case "twice ArchiveRetrieval":
			message = strings.Replace(message, "as it was stored", "precious", 1)
		case "twice ArchiveEvidence":
			message = Answer(r.operation, OK, a.xaips[r.aoid], a.records[r.aoid][0])
		}
		w.Header().Set("Content-Type", contentType)
		_, _ = io.WriteString(w, message)
		return true
	})
	dir := t.TempDir()
	lines, _ := pulled(t, exitFailed, pullArgs(t, dir, a.URL, ids...)...)
	for i, id := range ids {
		line := lines[id]
		isKept := slices.ContainsFunc(line.Kept, func(path string) bool { return strings.Contains(contentOf(path), "precious") })
		if isKept == (id == "header") || hasCode(line, "content-uncovered") != (i < 3) || (line.Output != "") != (i < 4) {
			t.Errorf("%s: %+v", id, line)
		}
	}
	exits(t, 0, "verify", dir, "--integrity-only", "--require-records", "--exclude", "failed")
}

func TestExtractNamesWhatItLeavesInAnAnswer(t *testing.T) {
	t.Parallel()
	xaip, _ := VersionedXAIP("a", At(2010))
	const object = `<p:PO xmlns:p="http://uri.etsi.org/19512/v1.1.2#" ID="contract"><p:binaryData>dGV4dA==</p:binaryData></p:PO>`
	whole := string(XAIP(At(2010), "text"))
	_, withPart := withSparePart(Answer("ArchiveRetrieval", OK, whole))
	for says, message := range map[string]string{
		`such as the MIME part "spare"`: withPart,
		"such as contract":              Answer("ArchiveRetrieval", OK+object, xaip),
		"":                              Answer("ArchiveRetrieval", OK, whole),
	} {
		said := exits(t, 0, "extract", Write(t, t.TempDir(), "answer", message), "-o", t.TempDir())
		if !strings.Contains(said, says) || strings.Contains(said, "content-uncovered") != (says != "") {
			t.Errorf("%s: %s", says, said)
		}
	}
}

func TestPullAsksAgainWithoutItsOption(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	ids := []string{"fault", "coded", "gone", "warned", "later"}
	for _, id := range ids {
		a.holds(id, 2010)
	}
	ignored := AnswerResult("warning", "notSupported", "")
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		switch {
		case r.option == "":
			return r.aoid == "gone" && reply(w, http.StatusInternalServerError, soapFault("down"))
		case r.aoid == "fault":
			return reply(w, http.StatusInternalServerError, soapFault("not now"))
		case r.aoid == "coded":
			return reply(w, http.StatusOK, Answer(r.operation, AnswerResult("error", "unknownOptionalInput", "")))
		}
		return reply(w, http.StatusOK, a.answerTo(r, ignored))
	})
	lines, said := pulled(t, exitFailed, append(pullArgs(t, t.TempDir(), a.URL, ids...), "--jobs", "1")...)
	checkSays(t, said, "4 fetched, 1 failed")
	if len(lines["gone"].Kept) != 1 {
		t.Errorf("the only copy is lost: %+v", lines["gone"])
	}
	var withOption []string
	for _, r := range a.asked() {
		if r.option != "" {
			withOption = append(withOption, r.aoid)
		}
	}
	if !slices.Equal(withOption, ids[:4]) {
		t.Errorf("it asked with the option for %q", withOption)
	}
}

func TestPullJudgesARecordThatItDidNotFetch(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("a", 2010)
	dir := t.TempDir()
	args := pullArgs(t, dir, a.URL, "a")
	stray := Write(t, dir, "a.xaip.record-2.ers", "damaged")
	checkSays(t, exits(t, 4, args...), filepath.Base(stray))
	Must(t, os.Remove(stray))
	exits(t, 0, args...)
	exits(t, 0, "verify", dir, "--integrity-only")
}

func TestPullWarnsOfAnotherPackageInEveryRun(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.put("alias")(VersionedXAIP("true name", At(2010)))
	args := pullArgs(t, t.TempDir(), a.URL, "alias")
	for range 2 {
		checkSays(t, exits(t, 0, args...), "answer-other-package")
	}
}

func TestPullStoresNoPackageWhoseDataWasNotJudged(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	var bare strings.Builder
	Must(t, WriteXAIP(&bare, nil, Data("text")...))
	record := objectsRecord(t)
	a.put("example")(strings.Replace(bare.String(), "xml-exc-c14n#", "unknown-c14n#", 1), []string{Wrapped(record, "example", "V001")})
	dir := t.TempDir()
	if lines, _ := pulled(t, exitFailed, pullArgs(t, dir, a.URL, "example")...); len(lines["example"].Kept) != 2 {
		t.Errorf("%+v", lines)
	}
}

func TestPullGivesUpOnAServerThatNeverAnswers(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.behave(func(w http.ResponseWriter, _ s4Request) bool {
		http.Error(w, "not for you", http.StatusForbidden) // that may be about one package alone
		return true
	})
	var ids []string
	for i := range 25 {
		ids = append(ids, fmt.Sprint(i))
	}
	said := exits(t, 4, append(pullArgs(t, t.TempDir(), a.URL, ids...), "--jobs", "1")...)
	checkSays(t, said, "25 IDs: 20 failed, 5 not asked for", "20 IDs in all fail as 0 does", "not for you")
}

func TestOnePullOfAShardAtATime(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	a.holds("a", 2010)
	args := pullArgs(t, t.TempDir(), a.URL, "a")
	second := make(chan []byte, 1)
	var isAsked atomic.Bool
	a.behave(func(http.ResponseWriter, s4Request) bool {
		if !isAsked.Swap(true) {
			said, _ := exec.Command("erskit", args...).CombinedOutput()
			second <- said
		}
		return false
	})
	exits(t, 0, args...)
	checkSays(t, string(<-second), "another pull")
}

func TestPullDoesWithoutEvidenceOnlyIfEveryVersionHasItsRecord(t *testing.T) {
	t.Parallel()
	a := startArchive(t)
	for id, count := range map[string]int{"none": 0, "half": 1, "whole": 2} {
		xaip, records := VersionedXAIP(id, At(2010), At(2012))
		credentials := ""
		for i, record := range records[:count] {
			credentials += fmt.Sprintf(`<xaip:credential credentialID="ER%d">%s</xaip:credential>`, i, record)
		}
		a.put(id)(strings.Replace(xaip, "</xaip:XAIP>", "<xaip:credentialsSection>"+credentials+"</xaip:credentialsSection></xaip:XAIP>", 1), nil)
	}
	a.behave(func(w http.ResponseWriter, r s4Request) bool {
		return r.operation == "ArchiveEvidence" && reply(w, http.StatusOK, Answer(r.operation, AnswerResult("error", "notSupported", "not here")))
	})
	lines, _ := pulled(t, exitFailed, pullArgs(t, t.TempDir(), a.URL, "none", "half", "whole")...)
	wantYear(t, lines["whole"], 2010)
	checkSays(t, lines["none"].Message, "not here")
	checkSays(t, lines["half"].Message, "not here")
	if !hasCode(lines["whole"], "answer-not-ok") {
		t.Errorf("%v", lines["whole"].Findings)
	}
}
