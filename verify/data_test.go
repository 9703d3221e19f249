package verify_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
	"github.com/erskit/erskit/xmlers"
)

func intact(t *testing.T, record *ers.Record, texts ...string) *verify.Report {
	return Must(verify.Integrity().Verify(t.Context(), record, Data(texts...)...))
}

func wantMessage(t *testing.T, report *verify.Report, code, part string) {
	t.Helper()
	if f := find(report, code); f == nil || !strings.Contains(f.Message, part) {
		t.Errorf("no %s that says %q: %v", code, part, report.Findings)
	}
}

func sha256Of(texts ...string) (digests [][]byte) {
	for _, text := range texts {
		digests = append(digests, ers.SHA256.Sum([]byte(text)))
	}
	slices.SortFunc(digests, bytes.Compare)
	return digests
}

func recordOf(syntax ers.Syntax, stamps ...ers.Stamp) *ers.Record {
	return Must(Codecs[syntax].Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: stamps}}}))
}

func stampOver(tree ers.ReducedTree, imprint []byte) ers.Stamp {
	return ers.Stamp{Hash: ers.SHA256, Tree: tree, Token: At(2010).Token("sha256", imprint), TokenType: ers.RFC3161}
}

// batchRecord is the one record that Bouncy Castle 1.71 wrote for the texts.
func batchRecord(texts ...string) *ers.Record {
	level := sha256Of(texts...)
	tree := slices.Collect(slices.Chunk(level, 1))
	for len(level) > 1 {
		var parents [][]byte
		for pair := range slices.Chunk(level, 2) {
			if len(pair) == 2 {
				pair = [][]byte{ers.SHA256.Node(pair...)}
			}
			parents = append(parents, pair[0])
		}
		level = parents
	}
	return recordOf(ers.ASN1, stampOver(tree, level[0]))
}

func TestEachDocumentOfABatchInOneRecord(t *testing.T) {
	texts := strings.Split("abcdefghijk", "")
	for size := 2; size <= len(texts); size++ {
		record := batchRecord(texts[:size]...)
		for _, text := range texts[:size] {
			if report := Must(Must(verify.New(verify.Options{IntegrityOnly: true, Group: true})).Verify(t.Context(), record, Data(text)...)); report.Verdict != verify.Intact {
				t.Errorf("%s of %d: %v", text, size, report.Findings)
			}
		}
		if all, other := intact(t, record, texts[:size]...), intact(t, record, "a", "z"); !slices.Equal(all.Dialects, []string{"batch-in-one-record"}) || all.Verdict != verify.Intact || other.Verdict != verify.Invalid {
			t.Errorf("%d: %v; with other data: %v", size, all.Findings, other.Findings)
		}
	}
}

func TestDocumentsOfABatchAreNoGroup(t *testing.T) {
	v := Must(verify.New(verify.Options{IntegrityOnly: true, Group: true}))
	wantMessage(t, Must(v.Verify(t.Context(), batchRecord("a", "b", "c", "d"), Data("a", "c")...)), "group-mismatch", "several lists")
}

func TestOurRecordIsNotItsNeighbours(t *testing.T) {
	digests := sha256Of("a", "b")
	request := token.Request{Imprint: ers.SHA256.Node(digests...), CertReq: true}
	request.Algorithm.Full = []byte("\x30\x0d\x06\x09\x60\x86\x48\x01\x65\x03\x04\x02\x01\x05\x00") // with NULL, as tsa.Client asks
	stamp := stampOver(ers.ReducedTree{digests[:1], digests[1:]}, request.Imprint)
	stamp.Token = Must(token.FromResponse(At(2010).Respond(request.Marshal())))
	wantMessage(t, intact(t, recordOf(ers.ASN1, stamp), "a", "b"), "data-mismatch", "in list 2")
}

func TestOldBouncyCastleRecordsConvert(t *testing.T) {
	group := recordOf(ers.ASN1, stampOver(nil, ers.SHA256.Node(sha256Of("a", "b")...)))
	for name, c := range map[string]struct {
		record *ers.Record
		texts  []string
		method convert.Method
	}{
		"group":         {group, []string{"a", "b"}, convert.Direct},
		"renewed group": {Rehash(group, At(2015), "a", "b"), []string{"a", "b"}, convert.Carried},
		"batch of two":  {batchRecord("a", "b"), []string{"a"}, convert.Direct},
		"batch":         {batchRecord("a", "b", "c", "d", "e"), []string{"a"}, convert.Direct},
		"renewed batch": {Renew(batchRecord("a", "b", "c", "d", "e"), At(2015)), []string{"a"}, convert.Carried},
	} {
		result, err := convert.Convert(t.Context(), c.record, Data(c.texts...), convert.Options{})
		if err != nil || result.Method != c.method || c.method == convert.Direct && len(result.Report.Dialects) > 0 {
			t.Errorf("%s: %+v, %v", name, result, err)
		}
		if _, err := convert.Convert(t.Context(), c.record, Data(c.texts...), convert.Options{Method: convert.Sealed, TSA: At(2020)}); err != nil {
			t.Errorf("%s, sealed: %v", name, err)
		}
	}
}

func TestMismatchesNameTheirCause(t *testing.T) {
	h, own := ers.SHA256, sha256Of("data")
	sibling := bytes.Repeat([]byte{0x80}, h.Size())
	wantMessage(t, intact(t, recordOf(ers.XML, stampOver(ers.ReducedTree{own, {sibling}}, h.Sum(sibling, own[0]))), "data"), "root-mismatch", "signed bytes")

	first := recordOf(ers.XML, stampOver(nil, own[0]))
	link := Must(first.StampDigests(0, 0, h))
	late := Must(first.WithStamp(stampOver(ers.ReducedTree{{sibling}, link}, h.Node(sibling, link[0]))))
	wantMessage(t, intact(t, late, "data"), "link-mismatch", "in list 2")

	edited := func(r *ers.Record, pattern, replacement string) *ers.Record {
		return Must(anyers.Parse(regexp.MustCompile(pattern).ReplaceAll(r.Bytes(), []byte(replacement))))
	}
	compact := func(r *ers.Record) *ers.Record { return edited(r, `>\s+<`, "><") }
	renewed := compact(Renew(compact(first), At(2015)))
	wantMessage(t, intact(t, edited(renewed, "><", ">\n  <"), "data"), "link-mismatch", "indented")
	wantMessage(t, intact(t, edited(renewed, "<TimeStamp>", "<TimeStamp> <?added?>"), "data"), "link-mismatch", "one of the two was changed")
}

func TestPartsThatTheCanonicalFormLeavesOut(t *testing.T) {
	const commented = "<a><!-- due 2031 --></a>"
	create := func(method, text string) *ers.Record {
		form := ers.Form{Hash: ers.SHA256, Canonicalization: ers.Canonicalization{URI: "http://www.w3.org/TR/2001/REC-xml-c14n-20010315" + method}}
		stamp := stampOver(nil, Must(Data(text)[0].Digest(form)))
		return Must(xmlers.Codec{}.Encode(&ers.Evidence{Chains: []ers.Chain{{Canonicalization: form.Canonicalization, Stamps: []ers.Stamp{stamp}}}}))
	}
	wantMessage(t, intact(t, create("", commented), commented), "data-partly-covered", "its comments")
	for name, report := range map[string]*verify.Report{
		"with comments": intact(t, create("#WithComments", commented), commented),
		"none there":    intact(t, create("", "<a/>"), "<a/>"),
		"plain bytes":   intact(t, Create(ers.ASN1, At(2010), commented), commented),
	} {
		if len(report.Findings) > 0 {
			t.Error(name, report.Findings)
		}
	}
}

func TestDroppedDataIsToldHowManyChainsHold(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		record := Create(syntax, At(2010), "a", "b")
		wantMessage(t, intact(t, Rehash(record, At(2011), "a"), "b"), "data-mismatch", "the first chain covers it")
		record = Rehash(Rehash(Rehash(record, At(2011), "a", "b"), At(2012), "a"), At(2013), "a")
		if got := fmt.Sprint(intact(t, record, "b").Findings); strings.Count(got, "the first 2 chains cover it") != 2 {
			t.Error(got)
		}
		if got := fmt.Sprint(intact(t, record, "c").Findings); strings.Contains(got, "the first") {
			t.Error(got)
		}
	})
}

func TestUpperNodesAreSharedOnlyIfEqual(t *testing.T) {
	texts := make([]string, 600)
	leaves := make([][]byte, len(texts))
	for i := range texts {
		texts[i] = fmt.Sprint(i)
		leaves[i] = ers.SHA256.Sum([]byte(texts[i]))
	}
	tree := Must(ers.BuildTree(ers.SHA256, 2, leaves))
	stamp := stampOver(nil, tree.Root())
	for i := range 20 {
		stamp.Tree = tree.Reduce(i, leaves[i])
		if report := intact(t, recordOf(ers.ASN1, stamp), texts[i]); report.Verdict != verify.Intact {
			t.Fatal(i, report.Findings)
		}
		level := 1 + i%(len(stamp.Tree)-1)
		stamp.Tree[level] = [][]byte{ers.SHA256.Sum()}
		wantMessage(t, intact(t, recordOf(ers.ASN1, stamp), texts[i]), "root-mismatch", "leads to")
	}
}

func TestDataThatDecodersDifferOn(t *testing.T) {
	const stored = `<?xml version="1.0" encoding="Shift_JIS"?><a>\` + "\x81\x60</a>"
	for decoded, otherwise := range map[string]bool{"<a>\u00A5\u301C</a>": false, "<a>\\\u301C</a>": true, "<a>\\\uFF5E</a>": true} {
		report := intact(t, Create(ers.XML, At(2010), decoded), stored)
		if report.Verdict != verify.Intact || (find(report, "data-decoded-otherwise") != nil) != otherwise {
			t.Errorf("%q: %v", decoded, report.Findings)
		}
	}
}

func TestRegroupedDialectsStayInTheirPlace(t *testing.T) {
	batch := batchRecord("a", "b", "c", "d", "e").Initial()
	if batch.Regrouped(sha256Of("a")...) == nil || batch.Regrouped(sha256Of("z")...) != nil || batch.Regrouped(sha256Of("a", "b")...) != nil || batch.Regrouped() != nil {
		t.Error("a tree is given for other than one list's digests")
	}
	first := recordOf(ers.ASN1, stampOver(ers.ReducedTree{sha256Of("a", "b")}, ers.SHA256.Node(sha256Of("a", "b")...)))
	unlinked := Must(first.WithChain(stampOver(nil, ers.SHA256.Node(sha256Of("a", "b")...)), ers.Canonicalization{}))
	if report := intact(t, unlinked, "a", "b"); report.Verdict != verify.Invalid {
		t.Error("a later chain over the group alone passes for a renewal:", report.Findings)
	}
}
