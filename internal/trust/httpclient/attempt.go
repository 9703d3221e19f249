package httpclient

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
	"time"
)

// The causes with which an attempt is given up.
var (
	errTimeout = errors.New("the attempt took too long")
	errStall   = errors.New("the connection stalled")
)

// attempt is one request on its way, and its answer.
type attempt struct {
	*Client
	caller context.Context
	ctx    context.Context // ends with caller, or with errTimeout or errStall
	cancel context.CancelCauseFunc
	stall  *time.Timer // nil without Client.Stall

	// How far it has come. Only the transports of net/http tell.
	connected, answered atomic.Bool
}

// postOnce returns the failure of the server or the network, or else the error of consume.
func (c *Client) postOnce(caller context.Context, request Request, consume func(*Answer) error) (*Error, error) {
	a := &attempt{Client: c, caller: caller}
	a.ctx, a.cancel = context.WithCancelCause(caller)
	defer a.cancel(nil)
	if c.Timeout != 0 {
		defer time.AfterFunc(c.Timeout, func() { a.cancel(errTimeout) }).Stop()
	}
	if c.Stall != 0 {
		a.stall = time.AfterFunc(c.Stall, func() { a.cancel(errStall) })
	}
	defer a.stopWaiting()
	outgoing, err := a.outgoing(request)
	if err != nil {
		return &Error{Unusable: true, text: "the URL is malformed"}, nil
	}
	response, err := c.sender().Do(outgoing)
	a.stopWaiting()
	if err != nil {
		return a.unanswered(err), nil
	}
	defer response.Body.Close() //nolint:errcheck // only read
	// An answer that comes after we gave up may only be the server's reaction to that.
	// A refusal still tells a caller who gave up what it was waiting for.
	isLastRefusal := caller.Err() != nil && response.StatusCode >= http.StatusBadRequest
	if err := a.ctx.Err(); err != nil && !isLastRefusal {
		return a.unanswered(err), nil
	}

	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type")) // empty if there is none
	if !request.accepts(response.StatusCode, mediaType) {
		return a.refusal(response, request.Explain), nil
	}
	body := &download{attempt: a, from: response.Body}
	err = consume(&Answer{Status: response.StatusCode, Header: response.Header, MediaType: mediaType, Size: response.ContentLength, Body: body})
	if failure := body.failure.Load(); failure != nil && err != nil {
		return failure, nil
	}
	return nil, err
}

func (r Request) accepts(status int, mediaType string) bool {
	if status < http.StatusBadRequest || r.Accepts == nil {
		return status == http.StatusOK
	}
	return r.Accepts(status, mediaType)
}

func (a *attempt) outgoing(request Request) (*http.Request, error) {
	ctx := httptrace.WithClientTrace(a.ctx, &httptrace.ClientTrace{
		GetConn:              func(string) { a.connected.Store(false) },
		GotConn:              func(httptrace.GotConnInfo) { a.connected.Store(true) },
		GotFirstResponseByte: func() { a.answered.Store(true) },
	})
	outgoing, err := http.NewRequestWithContext(ctx, http.MethodPost, a.URL, nil)
	if err != nil {
		return nil, err
	}
	if request.Body.Size > 0 {
		outgoing.ContentLength = request.Body.Size
		outgoing.Body = a.upload(request.Body)
		outgoing.GetBody = func() (io.ReadCloser, error) { return a.upload(request.Body), nil }
	}
	maps.Copy(outgoing.Header, request.Header)
	if a.User != "" {
		outgoing.SetBasicAuth(a.User, a.Password)
	} else if a.Bearer != "" {
		outgoing.Header.Set("Authorization", "Bearer "+a.Bearer)
	}
	return outgoing, nil
}

// sender follows no redirect, so that credentials go only where they were sent.
// The exception is Client.Through without credentials.
func (c *Client) sender() *http.Client {
	if c.Through == nil {
		return &http.Client{Transport: c.Transport, CheckRedirect: refuseRedirect}
	}
	sender := *c.Through
	switch {
	case c.Credentials != (Credentials{}):
		sender.CheckRedirect = refuseRedirect
	case sender.CheckRedirect == nil:
		sender.CheckRedirect = followDiscreetly
	}
	return &sender
}

func refuseRedirect(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

// mostRequests bounds a series of redirects, as net/http does.
const mostRequests = 10

// followDiscreetly is the default rule of net/http without its two leaks: that rule sends the
// body again in the clear, and shows the next server the URL's query, which may be a secret.
func followDiscreetly(next *http.Request, earlier []*http.Request) error {
	leavesTLS := earlier[0].URL.Scheme == "https" && next.URL.Scheme != "https"
	if leavesTLS || len(earlier) >= mostRequests {
		return http.ErrUseLastResponse
	}
	next.Header.Del("Referer")
	return nil
}

// FollowWithinServer is a rule for Client.Through that shows no other server the body or a client certificate.
func FollowWithinServer(next *http.Request, earlier []*http.Request) error {
	if next.URL.Host != earlier[0].URL.Host {
		return http.ErrUseLastResponse
	}
	return followDiscreetly(next, earlier)
}

// startWaiting gives the network the time of Client.Stall, from now.
func (a *attempt) startWaiting() {
	if a.stall != nil {
		a.stall.Reset(a.Stall)
	}
}

func (a *attempt) stopWaiting() {
	if a.stall != nil {
		a.stall.Stop()
	}
}

// upload leaves small content as it is: net/http sends what it knows to be in memory
// in one packet with the header, and some servers expect that.
func (a *attempt) upload(body Body) io.ReadCloser {
	const small = 64 << 10
	if a.stall == nil || body.Size <= small {
		return io.NopCloser(body.Open())
	}
	return io.NopCloser(&upload{attempt: a, from: body.Open()})
}

// upload is the body of a request. Each read shows that the network has taken the one before.
type upload struct {
	attempt *attempt
	from    io.Reader
}

func (u *upload) Read(p []byte) (int, error) {
	if !u.attempt.answered.Load() {
		u.attempt.startWaiting()
	}
	return u.from.Read(p)
}

// download is the body of an answer. The time between two reads is the consumer's, and no stall.
type download struct {
	attempt *attempt
	from    io.Reader
	failure atomic.Pointer[Error]
}

func (d *download) Read(p []byte) (int, error) {
	d.attempt.startWaiting()
	n, err := d.from.Read(p)
	d.attempt.stopWaiting()
	if err != nil { // a server that sees us hang up may still end the body in good form
		err = cmp.Or(d.attempt.ctx.Err(), err)
	}
	if err == nil || err == io.EOF {
		return n, err
	}
	failure := d.attempt.brokenOff(err)
	d.failure.Store(failure)
	return n, failure
}
