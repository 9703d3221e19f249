package lists_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

// quirk is how a server treats its nth request. It reports whether it has answered.
type quirk func(w http.ResponseWriter, r *http.Request, n int64) bool

func failing(times int64, code int, retryAfter string) quirk {
	return func(w http.ResponseWriter, _ *http.Request, n int64) bool {
		if n > times {
			return false
		}
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(code)
		return true
	}
}

func TestUpdateAgainstEurope(t *testing.T) {
	defer lists.SetPauses(time.Millisecond, 20*time.Millisecond)()
	reminded := make(chan struct{}, 1)
	var turnedAway atomic.Pointer[time.Time]
	quirks := map[string]quirk{
		"IT": func(_ http.ResponseWriter, r *http.Request, _ int64) bool { // slow
			select {
			case <-reminded:
			case <-r.Context().Done():
			}
			return false
		},
		"PT": failing(2, http.StatusBadGateway, ""),
		"FR": func(w http.ResponseWriter, r *http.Request, n int64) bool { // serves only those who wait as it asks
			turnedAway.CompareAndSwap(nil, new(time.Now()))
			return time.Since(*turnedAway.Load()) < time.Second && failing(n, http.StatusTooManyRequests, "1")(w, r, n)
		},
		"NL": func(w http.ResponseWriter, _ *http.Request, n int64) bool { // breaks off once
			if n == 1 {
				w.Header().Set("Content-Length", "100")
			}
			return n == 1
		},
		"ES": func(w http.ResponseWriter, r *http.Request, _ int64) bool {
			_, err := r.Cookie("seen")
			if err != nil {
				w.Header().Set("Set-Cookie", "seen=1")
				http.Redirect(w, r, "/", http.StatusFound)
			}
			return err != nil
		},
		"RO": func(w http.ResponseWriter, _ *http.Request, _ int64) bool {
			_, _ = w.Write([]byte("<!DOCTYPE html><html><body>Maintenance<br></body></html>"))
			return true
		},
		"BG": failing(100, http.StatusServiceUnavailable, ""),
		"CY": failing(100, http.StatusServiceUnavailable, "3600"),
		"MT": failing(100, http.StatusNotFound, ""),
	}
	missing := map[string]struct {
		cause    error
		words    string
		requests int64
	}{
		"RO": {lists.ErrNotServed, "an HTML page", 1},
		"BG": {lists.ErrUnavailable, "HTTP 503", limits.ListAttempts},
		"CY": {lists.ErrUnavailable, "a pause of 1h", 1},
		"MT": {lists.ErrNotServed, "HTTP 404", 1},
		"HU": {tlsconfig.ErrUnknownRoot, "Unknown Root", 0},
	}

	p := newPublisher(t)
	root := listtest.IssueWeb(t, nil, listtest.WebCA("Root"))
	ca := listtest.IssueWeb(t, root, listtest.WebCA("CA"))
	p.put("ca.cer", ca.Cert.Raw)
	web := listtest.IssueWeb(t, ca, listtest.WebServer(p.url+"ca.cer"))
	head := listtest.List{Territory: "EU", OfLists: true}
	requests := map[string]*atomic.Int64{}
	published := map[string]string{}
	for state := range strings.FieldsSeq("AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK") {
		signer := listtest.Signer(state)
		content := national(state, 1).Sign(signer)
		published[state] = string(content)
		count := new(atomic.Int64)
		requests[state] = count
		handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			n := count.Add(1)
			if quirks[state] == nil || !quirks[state](w, r, n) {
				_, _ = w.Write(content)
			}
		})
		to := pointer(state, signer)
		switch state {
		case "IE":
			to.Location = listtest.ServeTLS(t, handler, web)
		case "LU": // its issuer's repository fails once
			var asked atomic.Int64
			repository := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if !failing(1, http.StatusServiceUnavailable, "")(w, r, asked.Add(1)) {
					_, _ = w.Write(ca.Cert.Raw)
				}
			}))
			t.Cleanup(repository.Close)
			to.Location = listtest.ServeTLS(t, handler, listtest.IssueWeb(t, ca, listtest.WebServer(repository.URL)))
		case "HU":
			to.Location = listtest.ServeTLS(t, handler, listtest.IssueWeb(t, listtest.IssueWeb(t, nil, listtest.WebCA("Unknown Root")), listtest.WebServer()))
		case "SK":
			plain := httptest.NewServer(handler)
			t.Cleanup(plain.Close)
			to.Location = plain.URL
		default:
			to.Location = listtest.ServeTLS(t, handler, web, ca)
		}
		head.Pointers = append(head.Pointers, to)
	}
	p.put("EU", head.Sign(first))

	outcomes := map[string]lists.Outcome{}
	notes := ""
	Must(t, lists.Update{
		Dir: p.dir, URL: p.url + "EU", Signers: raw(first), TLSRoots: Write(t, t.TempDir(), "root.der", root.Cert.Raw),
		Planned: func(int) {},
		Done:    func(o lists.Outcome) { outcomes[o.Territory] = o },
		Note: func(note string) {
			notes += note + "\n"
			if strings.HasPrefix(note, "Italy (IT): still waiting") && len(reminded) == 0 {
				reminded <- struct{}{}
			}
		},
	}.Run(t.Context()))

	stored := Snapshot(t, p.dir)
	if len(published) != 30 || len(outcomes) != 31 || len(stored) != 31-len(missing) {
		t.Errorf("%d states, %d outcomes, %d files", len(published), len(outcomes), len(stored))
	}
	for state, content := range published {
		o := outcomes[state]
		want, fails := missing[state]
		switch {
		case !fails && (o.Result != lists.New || stored["list-"+state+".xml"] != content):
			t.Errorf("%s is not stored: %v", state, o.Err)
		case !fails:
		case o.Result != lists.Failed || !errors.Is(o.Err, want.cause) || !strings.Contains(o.Err.Error(), want.words):
			t.Errorf("%s %s: %v", state, o.Result, o.Err)
		case requests[state].Load() != want.requests:
			t.Errorf("%s was asked %d times", state, requests[state].Load())
		}
	}
	if strings.Count(notes, "Portugal (PT): it answered HTTP 502; trying again") != 2 {
		t.Error(notes)
	}
}
