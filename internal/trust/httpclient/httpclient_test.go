package httpclient_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/trust/httpclient"
)

const stall = 500 * time.Millisecond

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

// question may be repeated, and accepts a SOAP fault.
var question = httpclient.Request{
	Header:     http.Header{"SOAPAction": {"ask"}},
	Body:       httpclient.Bytes([]byte("question")),
	Repeatable: true,
	Accepts:    func(status int, mediaType string) bool { return status == 500 && mediaType == "text/xml" },
}

// ask returns the status and the body of the answer. It hides the reader's error, as a parser may.
func ask(ctx context.Context, client *httpclient.Client, request httpclient.Request) (got string, err error) {
	err = client.Post(ctx, request, func(answer *httpclient.Answer) error {
		body, err := io.ReadAll(answer.Body)
		if err != nil {
			return errors.New("syntax error")
		}
		got = fmt.Sprintf("%d %s", answer.Status, body)
		return nil
	})
	return got, err
}

func answering(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if header != nil {
			w.Header().Set(header[0], header[1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func hanging(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

func closing(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func halfway(then http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, "ha")
		_ = http.NewResponseController(w).Flush()
		then(w, r)
	}
}

func dripping(w http.ResponseWriter, _ *http.Request) {
	for range 15 {
		_, _ = io.WriteString(w, ".")
		_ = http.NewResponseController(w).Flush()
		time.Sleep(stall / 10)
	}
}

func TestWhatIsRetriedAndWhatIsUnusable(t *testing.T) {
	good := answering(200, "whole")
	for name, c := range map[string]struct {
		first, later http.HandlerFunc // later is first, if nil
		once         bool
		want         string
		requests     int32
		unusable     bool
	}{
		"good":            {first: good, want: "200 whole", requests: 1},
		"fault":           {first: answering(500, "<Fault/>", "Content-Type", "Text/XML; charset=utf-8"), want: "500 <Fault/>", requests: 1},
		"500, no fault":   {first: answering(500, "oops"), want: `HTTP 500 Internal Server Error, saying "oops" (attempts: 2)`, requests: 2},
		"busy":            {first: answering(429, ""), later: good, want: "200 whole", requests: 2},
		"busy for long":   {first: answering(503, "", "Retry-After", "3600"), want: "try again in 1h", requests: 1},
		"not repeatable":  {first: answering(503, ""), once: true, want: "HTTP 503", requests: 1},
		"bad request":     {first: answering(400, ""), want: "HTTP 400", requests: 1},
		"no content":      {first: answering(204, ""), want: "HTTP 204", requests: 1},
		"unauthorised":    {first: answering(401, ""), want: "HTTP 401", requests: 1, unusable: true},
		"forbidden":       {first: answering(403, ""), want: "HTTP 403", requests: 1, unusable: true},
		"not found":       {first: answering(404, ""), want: "HTTP 404", requests: 1, unusable: true},
		"redirect":        {first: answering(307, "", "Location", "/moved?key=1"), later: good, want: `redirects to "/moved"`, requests: 1, unusable: true},
		"closed":          {first: closing, later: good, want: "200 whole", requests: 2},
		"always closed":   {first: closing, want: "(attempts: 2)", requests: 2},
		"broken":          {first: halfway(closing), later: good, want: "200 whole", requests: 2},
		"always broken":   {first: halfway(closing), want: "the answer broke off", requests: 2},
		"silent":          {first: hanging, want: "no answer within 500ms", requests: 1},
		"stalled":         {first: halfway(hanging), later: good, want: "200 whole", requests: 2},
		"always stalled":  {first: halfway(hanging), want: "stalled for 500ms", requests: 2},
		"slow but steady": {first: dripping, want: "200 ...............", requests: 1},
	} {
		for _, version := range []int{1, 2} {
			t.Run(fmt.Sprintf("%s over HTTP %d", name, version), func(t *testing.T) {
				t.Parallel()
				var requests atomic.Int32
				server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
					body := string(Must(io.ReadAll(r.Body)))
					if body != "question" || r.Header.Get("SOAPAction") != "ask" || r.ProtoMajor != version {
						t.Errorf("the server got %q and %v over %s", body, r.Header, r.Proto)
					}
					if requests.Add(1) > 1 && c.later != nil {
						c.later(w, r)
					} else {
						c.first(w, r)
					}
				}))
				server.EnableHTTP2 = version == 2
				server.StartTLS()
				defer server.Close()
				request := question
				request.Repeatable = !c.once
				client := &httpclient.Client{URL: server.URL, Transport: httpclient.NewTransport(rootsOf(server), nil), Attempts: 2, Stall: stall}
				got, err := ask(t.Context(), client, request)
				got = cmp.Or(got, fmt.Sprint(err))
				if !strings.Contains(got, c.want) || requests.Load() != c.requests || httpclient.IsUnusable(err) != c.unusable {
					t.Errorf("got %q after %d requests; unusable: %t", got, requests.Load(), httpclient.IsUnusable(err))
				}
			})
		}
	}
}

func TestTheConsumersFailureIsItsOwn(t *testing.T) {
	client := httpclient.Client{URL: serve(t, answering(200, "whole")).URL}
	for _, own := range []error{syscall.ENOSPC, io.ErrUnexpectedEOF} {
		calls := 0
		err := client.Post(t.Context(), question, func(*httpclient.Answer) error {
			calls++
			return own
		})
		if !errors.Is(err, own) || errors.As(err, new(*httpclient.Error)) || calls != 1 {
			t.Errorf("%v after %d calls", err, calls)
		}
	}
}

func TestASlowConsumerIsNoStall(t *testing.T) {
	t.Parallel()
	client := httpclient.Client{URL: serve(t, answering(200, strings.Repeat("x", 1<<20))).URL, Stall: stall, Attempts: 1}
	err := client.Post(t.Context(), question, func(answer *httpclient.Answer) error {
		Must(answer.Body.Read(make([]byte, 1)))
		time.Sleep(stall * 3 / 2)
		_, err := io.Copy(io.Discard, answer.Body)
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

// slowReader gives 16 KiB at a time, each after a pause.
type slowReader struct{}

func (slowReader) Read(p []byte) (int, error) {
	time.Sleep(stall / 10)
	return min(len(p), 16<<10), nil
}

func TestALongUploadIsNoStall(t *testing.T) {
	t.Parallel()
	const size = 15 * 16 << 10
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		count, _ := io.Copy(io.Discard, r.Body)
		_, _ = fmt.Fprint(w, count)
	})
	request := httpclient.Request{Body: httpclient.Body{Size: size, Open: func() io.Reader { return io.LimitReader(slowReader{}, size) }}}
	if got, err := ask(t.Context(), &httpclient.Client{URL: server.URL, Stall: stall}, request); got != fmt.Sprint("200 ", size) {
		t.Error(got, err)
	}
}

func TestTimeoutBoundsTheWholeAnswer(t *testing.T) {
	t.Parallel()
	client := &httpclient.Client{URL: serve(t, dripping).URL, Timeout: stall / 2}
	if _, err := ask(t.Context(), client, question); fmt.Sprint(err) != "no answer within 250ms" {
		t.Error(err)
	}
}

func TestTheCallerMayGiveUp(t *testing.T) {
	for name, handler := range map[string]http.HandlerFunc{
		"before the answer": hanging,
		"within it":         halfway(hanging),
		"in a pause":        answering(503, "", "Retry-After", "50"),
	} {
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			handler(w, r)
		})
		ctx, cancel := context.WithTimeoutCause(t.Context(), 100*time.Millisecond, errors.New("enough"))
		_, err := ask(ctx, &httpclient.Client{URL: server.URL}, question)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) || httpclient.IsUnusable(err) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCredentialsAreSentAndNeverShown(t *testing.T) {
	for want, credentials := range map[string]httpclient.Credentials{
		"Basic dXNlcjpTM0NSRVQ=": {User: "user", Password: "S3CRET", Bearer: "unused"},
		"Bearer S3CRET":          {Bearer: "S3CRET"},
	} {
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if got := r.Header.Get("Authorization"); got != want {
				t.Errorf("want %q, got %q", want, got)
			}
			http.Error(w, "not "+want+" at "+r.URL.RawQuery, http.StatusUnauthorized)
		})
		_, err := ask(t.Context(), &httpclient.Client{URL: server.URL + "?key=QU3RY", Credentials: credentials}, question)
		scheme, _, _ := strings.Cut(want, " ")
		if !strings.HasSuffix(fmt.Sprint(err), `saying "not `+scheme+` xxxxx at xxxxx"`) {
			t.Error(err)
		}
	}
}

func TestAUsersOwnClientIsRedirectedOnlyWithoutCredentials(t *testing.T) {
	target := serve(t, answering(200, "moved"))
	client := &httpclient.Client{URL: serve(t, answering(307, "", "Location", target.URL)).URL, Through: &http.Client{}}
	if got, err := ask(t.Context(), client, question); got != "200 moved" {
		t.Error(got, err)
	}
	client.Bearer = "S3CRET"
	if _, err := ask(t.Context(), client, question); !strings.Contains(fmt.Sprint(err), `redirects to "`+target.URL) {
		t.Error(err)
	}
}

func TestARedirectGivesNothingAway(t *testing.T) {
	var requests atomic.Int32
	target := serve(t, func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		answering(200, "from "+r.Referer()+".")(w, r)
	})
	redirect := answering(307, "", "Location", target.URL)
	client := &httpclient.Client{URL: serve(t, redirect).URL + "/?key=S3CRET", Through: &http.Client{}}
	if got, err := ask(t.Context(), client, question); got != "200 from ." {
		t.Error(got, err)
	}

	secure := httptest.NewTLSServer(redirect)
	defer secure.Close()
	client = &httpclient.Client{URL: secure.URL, Through: secure.Client()}
	_, err := ask(t.Context(), client, question)
	if !strings.Contains(fmt.Sprint(err), `redirects to "`+target.URL) || requests.Load() != 1 {
		t.Errorf("from https to http: %v, after %d requests", err, requests.Load())
	}

	client.Through.CheckRedirect = func(*http.Request, []*http.Request) error { return nil }
	if _, err := ask(t.Context(), client, question); err != nil {
		t.Errorf("with the user's own rule: %v", err)
	}
}

func TestEndlessRedirectsEnd(t *testing.T) {
	client := &httpclient.Client{URL: serve(t, answering(307, "", "Location", "/again")).URL, Through: &http.Client{}}
	if _, err := ask(t.Context(), client, question); !strings.Contains(fmt.Sprint(err), `redirects to "/again"`) {
		t.Error(err)
	}
}
