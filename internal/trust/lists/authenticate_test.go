package lists_test

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/lists"
)

var first, second, third = listtest.Signer("first"), listtest.Signer("second"), listtest.Signer("third")

func pointer(territory string, signers ...*testtsa.Identity) listtest.Pointer {
	return listtest.Pointer{Territory: territory, Signers: signers}
}

// ofLists returns a list of lists that names the successor, and the signers of DE and FR.
func ofLists(sequence int, successor *testtsa.Identity) listtest.List {
	return listtest.List{Territory: "EU", OfLists: true, Sequence: sequence,
		Pointers: []listtest.Pointer{pointer("EU", successor), pointer("DE", german), pointer("FR", french)}}
}

func national(territory string, sequence int) listtest.List {
	return listtest.List{Territory: territory, Sequence: sequence, Services: []listtest.Service{listtest.Granted("Stamps", Signer().Cert.Raw)}}
}

func readAll(signers [][]byte, contents ...[]byte) *lists.Set {
	var files []lists.File
	for i, content := range contents {
		files = append(files, lists.File{Name: strconv.Itoa(i), Content: content})
	}
	return lists.Read(files, signers)
}

func TestWhoMaySign(t *testing.T) {
	head, de := ofLists(1, first).Sign(first), national("DE", 1).Sign(german)
	pdf, renamed, vouching, foreign := ofLists(1, first), ofLists(2, first), national("FR", 1), ofLists(2, first)
	pdf.Pointers[1].MIME, renamed.Pointers[1], vouching.Pointers = "application/pdf", pointer("DE", stranger), []listtest.Pointer{pointer("DE", stranger)}
	foreign.Territory = "DE"
	young := testtsa.Root(testtsa.Template{Name: "young", From: Year(2021), Until: Year(2200)})
	silent, empty := ofLists(1, first), ofLists(2, first)
	silent.Pointers, empty.Pointers[0] = silent.Pointers[1:], pointer("EU")
	later := ofLists(3, young)
	later.Issued = Year(2022)
	for _, c := range []struct {
		name, want string
		lists      [][]byte
	}{
		{"named", "authentic authentic", [][]byte{de, head}},
		{"alone", "unknown-signer", [][]byte{de}},
		{"given", "authentic", [][]byte{national("DE", 1).Sign(first)}},
		{"named by a stranger", "unknown-signer unknown-signer", [][]byte{ofLists(1, stranger).Sign(stranger), de}},
		{"named for another territory", "authentic unknown-signer authentic", [][]byte{head, national("DE", 1).Sign(french), national("FR", 1).Sign(french)}},
		{"named for the PDF", "authentic unknown-signer", [][]byte{pdf.Sign(first), de}},
		{"named by a national list", "authentic authentic unknown-signer", [][]byte{head, vouching.Sign(french), national("DE", 1).Sign(stranger)}},
		{"named no longer", "superseded authentic unknown-signer", [][]byte{head, renamed.Sign(first), de}},
		{"national signer of a list of lists", "authentic unknown-signer unknown-signer", [][]byte{head, ofLists(2, german).Sign(german), foreign.Sign(german)}},
		{"successor as a national signer", "authentic unknown-signer", [][]byte{ofLists(1, second).Sign(first), national("EU", 1).Sign(second)}},
		{"later issue", "authentic authentic superseded unknown-signer", [][]byte{head, national("DE", 2).Sign(german), de, national("DE", 3).Sign(stranger)}},
		{"one bad list", "authentic bad-signature unreadable authentic", [][]byte{head, []byte(edit(string(de), "Stamps", "x")), nil, de}},
		{"pivots", "authentic superseded superseded authentic", [][]byte{ofLists(3, third).Sign(third), ofLists(1, second).Sign(first), ofLists(2, third).Sign(second), de}},
		{"missing pivot", "unknown-signer authentic", [][]byte{ofLists(3, third).Sign(third), ofLists(1, second).Sign(first)}},
		{"pivot after its use", "unknown-signer authentic", [][]byte{ofLists(1, second).Sign(second), ofLists(2, second).Sign(first)}},
		{"retired by a pivot", "authentic unknown-signer", [][]byte{ofLists(1, second).Sign(first), ofLists(2, first).Sign(first)}},
		{"no successor named", "superseded superseded authentic", [][]byte{silent.Sign(first), empty.Sign(first), ofLists(3, first).Sign(first)}},
		{"the pivot is the latest", "superseded authentic", [][]byte{ofLists(1, second).Sign(first), ofLists(1, second).Sign(first)}},
		{"given, and younger than the pivot", "superseded authentic", [][]byte{ofLists(1, second).Sign(first), later.Sign(young)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			set, counting := readAll(raw(first, young), c.lists...), 0
			wantStandings(t, set, c.want)
			for _, l := range set.Lists {
				if l.Standing == lists.Authentic && !l.OfLists {
					counting++
				}
			}
			if got := len(set.ServicesOf(Signer().Cert)); got != counting {
				t.Errorf("%d lists count, but %d give a service", counting, got)
			}
		})
	}
}

func TestTheJournalsSigners(t *testing.T) {
	wantStandings(t, readAll(nil, ofLists(400, first).Sign(first)), "unknown-signer")
	defer lists.ForgetJournal(lists.Fingerprint(first.Cert))()
	wantStandings(t, readAll(nil, ofLists(400, first).Sign(first), national("DE", 1).Sign(first)), "authentic unknown-signer")
	// The user's own list of lists stands beside the Commission's, unless it is an older issue of that.
	own := ofLists(1, second)
	wantStandings(t, readAll(raw(second), ofLists(400, first).Sign(first), own.Sign(second)), "authentic superseded")
	own.Territory = "XX"
	wantStandings(t, readAll(raw(second), ofLists(400, first).Sign(first), own.Sign(second)), "authentic authentic")
	// A pivot after the notice replaces its signers, and one before it changes nothing.
	wantStandings(t, readAll(nil, ofLists(391, second).Sign(first), ofLists(392, second).Sign(second), ofLists(393, first).Sign(first)), "superseded authentic unknown-signer")
	wantStandings(t, readAll(nil, ofLists(300, second).Sign(first), ofLists(392, first).Sign(first), ofLists(391, second).Sign(second)), "superseded authentic unknown-signer")
}

func TestStaleness(t *testing.T) {
	head, de, closed := ofLists(1, first), national("DE", 1), national("FR", 1)
	head.NextUpdate, de.NextUpdate, closed.Closed = Year(2030), Year(2025), true
	all := readAll(raw(first), head.Sign(first), de.Sign(german), closed.Sign(french)).Lists
	if all[1].StaleAt(Year(2025)) != nil || all[1].StaleAt(Year(2026)) != all[1] || all[2].StaleAt(Year(2026)) != nil || all[2].StaleAt(Year(2031)) != all[0] {
		t.Error("a list is stale when it or its list of lists is past its next update")
	}
}

func TestLoad(t *testing.T) {
	dir, de := t.TempDir(), national("DE", 1).Sign(german)
	notes := Write(t, dir, "notes.txt", "about these")
	if _, err := lists.Load(files.Disk, []string{dir}, nil); !errors.Is(err, lists.ErrNoList) {
		t.Error("a directory without lists:", err)
	}
	if _, err := lists.Load(files.Disk, []string{notes}, nil); !errors.Is(err, lists.ErrNotList) || !strings.Contains(err.Error(), notes) {
		t.Error("another kind of file:", err)
	}
	Write(t, dir, "a.xtsl", de)
	Write(t, dir, "b.XML", de[1:])
	Must(dir, os.Truncate(Write(t, dir, "c.xml", de), limits.ListBytes+1))
	Write(t, dir, "old/d.xml", de)
	Write(t, dir, ".erskit-tmp-1", de)
	set := Must(lists.Load(files.Disk, []string{dir}, raw(german)))
	wantStandings(t, set, "authentic unreadable unreadable")
	if !errors.As(set.Lists[2].Problem, new(*limits.Error)) || len(set.Skipped) != 3 || set.Skipped[2] != filepath.Join(dir, "old") {
		t.Error(set.Lists[2].Problem, set.Skipped)
	}
	for i := range limits.ListFiles {
		Write(t, dir, strconv.Itoa(i), "")
	}
	if _, err := lists.Load(files.Disk, []string{dir}, nil); !errors.As(err, new(*limits.Error)) {
		t.Error("too many files:", err)
	}
}
