package main

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestDueTakesEveryGainAndNothingElse(t *testing.T) {
	end := inDays(60)
	later := end.Add(time.Second)
	for _, h := range holdersBy(t, ending(Year(2010), end)) {
		t.Run(h.kind, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			file := h.write(t, dir)[0]
			renew := func(until time.Time, args ...string) (changed bool) {
				before := Snapshot(t, dir)
				said := exits(t, 4, append([]string{"renew", "--due", "90d", "--tsa", serveTSA(t, ending(time.Time{}, until))}, args...)...)
				if !strings.Contains(said, "still-due") || !strings.Contains(said, "only until "+until.Format(time.DateOnly)) {
					t.Error(said)
				}
				after := Snapshot(t, dir)
				if len(after) != len(before) {
					t.Errorf("%d files became %d", len(before), len(after))
				}
				return !maps.Equal(before, after)
			}
			if renew(end, dir, "--containers") || renew(inDays(20), file, "--force") {
				t.Error("a time-stamp was added that gains nothing")
			}
			renew(later, dir, "--containers")
			wantValid(t, reportsOf(t, 0, dir)[file], Year(2010), later)
			if renew(later, dir, "--containers") {
				t.Error("the same gain was taken twice")
			}
		})
	}
}

func TestDueRenewsHashesThatEndAfterTheTimeStamp(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "a", "text")
	file := Write(t, dir, "a.ers", CreateWith(ers.ASN1, ers.SHA1, ending(Year(2005), Year(2006)), "text").Bytes())
	exits(t, 0, "renew", dir, "--due", "90d", "--tsa", serveTSA(t, Now()))
	if stamps := judged(t, file).TimeStamps; stamps[len(stamps)-1].Hash != ers.SHA512 {
		t.Errorf("%+v", stamps)
	}
}
