package main

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

const shelf = ".erskit/superseded/0123456789abcdef/"

func TestSupersededProofOfAnEarlierDateIsKeptUp(t *testing.T) {
	soon := inDays(60)
	end := inDays(3000)
	tsa := serveTSA(t, ending(time.Time{}, end))
	live := holdersBy(t, At(2020))
	for i, old := range holdersBy(t, ending(Year(2010), soon)) {
		t.Run(old.kind, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			live[i].write(t, filepath.Join(dir, "sub"))
			kept := Write(t, dir, shelf+"sub/"+old.name, old.content)
			Write(t, dir, ".erskit/superseded/same/sub/"+old.name, live[i].content)

			wantValid(t, reportsOf(t, 0, dir)[kept], Year(2010), soon)
			checkSays(t, exits(t, 0, "verify", dir, "--integrity-only", "--due", "90d"), "due: "+kept, "1 due by", "1 excluded")
			checkSays(t, exits(t, 0, "verify", dir, "--integrity-only", "--due", "90d", "--exclude", "superseded"), "0 due by", "2 excluded")
			for _, want := range []string{"1 time-stamp-renewal", "2 not-due"} {
				checkSays(t, exits(t, 0, "renew", dir, "--due", "90d", "--containers", "--tsa", tsa), want, "1 excluded")
			}
			wantValid(t, reportsOf(t, 0, dir, "--at", inDays(365).Format(time.DateOnly))[kept], Year(2010), end)
		})
	}
}

func TestSupersededProofFindsItsOldData(t *testing.T) {
	dir := t.TempDir()
	soon := inDays(60)
	end := inDays(3000)
	Write(t, dir, "a", "new")
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2020), "new").Bytes())
	kept := Write(t, dir, shelf+"a.ers", Create(ers.ASN1, ending(Year(2010), soon), "old").Bytes())
	checkSays(t, exits(t, 0, "verify", dir, "--integrity-only"), "not judged: "+kept, "1 excluded")
	exits(t, 0, "renew", dir, "--due", "90d", "--tsa", serveTSA(t, ending(time.Time{}, end)))

	Write(t, dir, ".erskit/superseded/other/a", "older")
	Write(t, dir, ".erskit/superseded/right/a", "old")
	wantValid(t, reportsOf(t, 0, dir)[kept], Year(2010), end)
}

func TestSupersededGroupKeepsItsMembers(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "a", "a")
	member := Write(t, dir, "b", "b")
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2020), "a").Bytes())
	Write(t, dir, "b.ers", Create(ers.ASN1, At(2020), "b").Bytes())
	kept := Write(t, dir, shelf+"a.ers", Create(ers.ASN1, At(2010), "a", "b").Bytes())
	exits(t, 0, "renew", dir, "--hash", "sha512", "--tsa", serveTSA(t, Now()))
	if report := judged(t, kept, member); !report.Verdict.Good() || len(report.TimeStamps) != 2 {
		t.Errorf("%+v", report)
	}
}

func TestRenewedSupersededProofIsNotReplacedByItsOlderSelf(t *testing.T) {
	dir := t.TempDir()
	tsa := serveTSA(t, Now())
	old := Create(ers.ASN1, ending(Year(2010), inDays(60)), "a").Bytes()
	Write(t, dir, "a", "a")
	Write(t, dir, "a.ers", old)
	exits(t, 0, "create", dir, "--force", "--tsa", tsa)
	exits(t, 0, "renew", dir, "--due", "90d", "--tsa", tsa)
	kept := Must(filepath.Glob(filepath.Join(dir, ".erskit/superseded/*/a.ers")))[0]
	renewed := contentOf(kept)

	Write(t, dir, "a.ers", old)
	exits(t, 0, "create", dir, "--force", "--tsa", tsa)
	if renewed == string(old) || contentOf(kept) != renewed {
		t.Error("the renewal was not made, or is lost")
	}
}
