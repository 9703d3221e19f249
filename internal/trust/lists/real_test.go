package lists_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
)

func realPath(t *testing.T, name string) string {
	return filepath.Join(peer.Dir(t, "ERSKIT_LISTS"), name)
}

func realSigners(t *testing.T, name string) [][]byte {
	return Must(pki.FromFile(Must(os.ReadFile(realPath(t, name))))).Certificates
}

// wantStandings compares those of all lists, in order, joined by spaces.
func wantStandings(t *testing.T, set *lists.Set, want string) {
	t.Helper()
	var got []string
	for _, l := range set.Lists {
		got = append(got, string(l.Standing))
		if failed := l.Standing != lists.Authentic && l.Standing != lists.Superseded; failed != (l.Problem != nil) {
			t.Errorf("%s is %s, and its problem is %v", l, l.Standing, l.Problem)
		}
	}
	if diff := cmp.Diff(strings.Fields(want), got); diff != "" {
		t.Error(diff)
		for _, l := range set.Lists {
			t.Log(l, l.Problem)
		}
	}
}

func TestRealLists(t *testing.T) {
	set := Must(lists.Load(files.Disk, []string{realPath(t, "2026")}, nil))
	// AT, BE, EL, ES, HR, LT, UK and the list of lists. Croatia has since changed its signers.
	wantStandings(t, set, "authentic authentic authentic authentic unknown-signer authentic authentic authentic")
	at := time.Date(2026, 9, 1, 0, 0, 0, 0, time.UTC)
	for _, l := range set.Lists {
		if stale := l.StaleAt(at) != nil; stale != (l.Territory == "HR") || len(l.Omitted) > 0 {
			t.Errorf("%s: stale %t, omitted %v", l, stale, l.Omitted)
		}
		for _, s := range l.Services {
			if certificates, omitted := s.Parsed(); len(certificates) == 0 || len(omitted) > 0 {
				t.Errorf("%s: %s has %d certificates: %v", l, s.Name, len(certificates), omitted)
			}
		}
		// Every service with a time-stamping type is found, by xmllint's count.
		count := peer.Run(t, "", "xmllint", "--xpath", `count(//*[local-name()="TSPService"][.//*[local-name()="ServiceTypeIdentifier"][contains(., "Svctype/TSA")]])`, l.File)
		if diff := cmp.Diff(string(bytes.TrimSpace(count)), strconv.Itoa(len(l.Services))); diff != "" {
			t.Error(l, diff)
		}
	}
}

func TestRealPivots(t *testing.T) {
	pivot := func(number string) string { return realPath(t, "pivots/eu-lotl-pivot-"+number+".xml") }
	signers, latest := realSigners(t, "pivots/signers-of-282.pem"), realPath(t, "2026/eu-lotl.xml")
	wantStandings(t, Must(lists.Load(files.Disk, []string{realPath(t, "pivots"), latest}, signers)), "superseded superseded superseded superseded superseded authentic")
	// Old pivots do not unseat the Journal's signers.
	wantStandings(t, Must(lists.Load(files.Disk, []string{pivot("282"), pivot("300"), latest}, signers)), "superseded superseded authentic")

	// The chain reaches the latest list by itself, and only when it is whole.
	defer lists.ForgetJournal()()
	wantStandings(t, Must(lists.Load(files.Disk, []string{realPath(t, "pivots"), latest}, signers)), "superseded superseded superseded superseded superseded authentic")
	wantStandings(t, Must(lists.Load(files.Disk, []string{pivot("282"), pivot("300"), latest}, signers)), "superseded authentic unknown-signer")
}

func TestBuiltInSignersAreTheJournals(t *testing.T) {
	var want []string
	for _, der := range realSigners(t, "journal-C-2026-1944.pem") {
		want = append(want, lists.Fingerprint(Must(pki.ParseCertificate(der))))
	}
	if diff := cmp.Diff(want, lists.JournalSigners()); diff != "" {
		t.Error(diff)
	}
}

// xmlsecAccepts checks the signature alone, with the certificate that it carries.
func xmlsecAccepts(t *testing.T, content []byte) bool {
	peer.Need(t, "xmlsec1")
	return exec.Command("xmlsec1", "--verify", "--insecure", "--enabled-reference-uris", "empty,same-doc", "--id-attr:Id", "SignedProperties",
		"--id-attr:Id", "TrustServiceStatusList", Write(t, t.TempDir(), "list.xml", content)).Run() == nil
}

func TestRealListsAgreeWithXmlsec(t *testing.T) {
	checked := 0
	for _, path := range Must(filepath.Glob(realPath(t, "*/*.xml"))) {
		content := Must(os.ReadFile(path))
		if !lists.IsList(content) {
			continue
		}
		checked++
		changed := bytes.Replace(content, []byte("TSLSequenceNumber>"), []byte("TSLSequenceNumber>1"), 1)
		for i, content := range [][]byte{content, changed} {
			l := lists.Read([]lists.File{{Name: path, Content: content}}, nil).Lists[0]
			if ours, theirs := l.Signer != nil, xmlsecAccepts(t, content); ours != theirs || ours != (i == 0) {
				t.Errorf("%s, changed %d times: xmlsec1 accepts it: %t; we say: %v", path, i, theirs, l.Problem)
			}
		}
	}
	if checked == 0 {
		t.Error("no list was found")
	}
}
