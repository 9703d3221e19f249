package ltap

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/wire/secret"
)

// anyPolicy is that of RFC 5280 §4.2.1.4. The draft defines no policy.
const anyPolicy OID = "2.5.29.32.0"

// ErrUnknown reports an object that the archive does not have for this client.
// A Server does not say whether it has it for another.
var ErrUnknown error = errUnknown

// RejectedError reports a response with the status Rejection.
type RejectedError struct{ Response *Response }

func (e *RejectedError) Error() string {
	return "the archive rejects the request: " + e.Response.Notice.ErrorInformation
}

// Is makes errors.Is find ErrUnknown.
func (e *RejectedError) Is(target error) bool {
	return target == ErrUnknown && e.Response.Notice.ErrorInformation == ErrUnknown.Error()
}

// Do sends one request and returns its response, whatever the status. It
// checks that the response repeats the nonce and the service type.
func (c *Client) Do(ctx context.Context, request *Request) (*Response, error) {
	return c.do(ctx, request, nil)
}

// do is Do, with large data of the response in the spool unless that is nil.
func (c *Client) do(ctx context.Context, request *Request, to *spool) (*Response, error) {
	message, err := request.pieces()
	if err != nil {
		return nil, err
	}
	response, err := c.post(ctx, message, to)
	if err != nil {
		return nil, err
	}
	sent := request.Information
	got := response.Information
	switch {
	case got == nil && response.Notice.Status != Rejection:
		return nil, fmt.Errorf("the archive sent an errorNotice with the status %s", response.Notice.Status)
	case got == nil:
	case !bytes.HasPrefix(got.Nonce, sent.Nonce): // §4.14
		return nil, errors.New("the response does not repeat the request's nonce")
	case !sameService(got, &sent):
		return nil, errors.New("the response is for another service than the request")
	}
	return response, nil
}

// sameService compares the extended service, or the basic one if there is none.
func sameService(a, b *Information) bool {
	if a.ExtendedService != "" || b.ExtendedService != "" {
		return a.ExtendedService == b.ExtendedService
	}
	return a.Service == b.Service
}

func (c *Client) server() *httpclient.Client {
	return &httpclient.Client{
		URL:         c.URL,
		Credentials: httpclient.Credentials{User: c.User, Password: c.Password, Bearer: c.Bearer},
		Through:     cmp.Or(c.HTTP, http.DefaultClient),
	}
}

// post makes one attempt. Client.final repeats a request, since it needs a new nonce each time.
func (c *Client) post(ctx context.Context, message pieces, to *spool) (response *Response, err error) {
	request := httpclient.Request{
		// Every operation may be repeated (§3.3). The empty key lets net/http do so on a stale connection.
		Header: http.Header{"Content-Type": {RequestMediaType}, "Idempotency-Key": nil},
		Body:   httpclient.Body{Size: message.size(), Open: message.reader},
	}
	if request.Body.Size > limits.LTAPInlineBytes { // so that a refusal comes before the body is sent
		request.Header.Set("Expect", "100-continue")
	}
	err = c.server().Post(ctx, request, func(answer *httpclient.Answer) (err error) {
		response, err = receive(answer, to)
		return err
	})
	if failure, ok := errors.AsType[*httpclient.Error](err); ok {
		return nil, c.failure(failure)
	}
	return response, err
}

// refusedError is an answer with an HTTP status of 400 or more, and the pause that it asks for.
type refusedError struct {
	*httpError
	retryAfter time.Duration
}

// refusalBytes is how much is shown of the body of a refusal.
const refusalBytes = 300

func (c *Client) failure(cause *httpclient.Error) error {
	if cause.Status < http.StatusBadRequest {
		return fmt.Errorf("the archive %s: %w", secret.URL(c.URL), cause)
	}
	words := c.server().Hide(string(cause.Body))
	words = strings.TrimSpace(words[:min(len(words), refusalBytes)])
	return &refusedError{&httpError{cause.Status, fmt.Sprintf("HTTP status %d: %s", cause.Status, words)}, cause.RetryAfter}
}

func receive(answer *httpclient.Answer, to *spool) (reply *Response, err error) {
	if answer.MediaType != ResponseMediaType {
		return nil, fmt.Errorf("the answer has the media type %.80q, so this is no LTAP archive", answer.MediaType)
	}
	tooLarge := limits.Exceeded("bytes in a response", limits.LTAPResponseBytes)
	if answer.Size > limits.LTAPResponseBytes {
		return nil, tooLarge
	}
	body := http.MaxBytesReader(nil, io.NopCloser(answer.Body), limits.LTAPResponseBytes)
	var whole []byte
	if to != nil {
		to.clear() // of an earlier answer
		reply, err = newSplitter(body, to, io.Discard).response()
	} else if whole, err = io.ReadAll(body); err == nil {
		reply, err = ParseResponse(whole)
	}
	if errors.As(err, new(*http.MaxBytesError)) {
		return nil, tooLarge
	}
	return reply, err
}

// NewRequest returns a request for Do, with the mandatory fields and a fresh nonce.
func (c *Client) NewRequest(service Service, data ...Element) *Request {
	server := "urn:erskit:ltap:server"
	if u, err := url.Parse(c.URL); err == nil {
		u.User = nil
		u.RawQuery = "" // they may be secrets
		server = u.String()
	}
	return &Request{Data: data, Information: Information{
		Policy: cmp.Or(c.Policy, anyPolicy), Service: service, Nonce: []byte(rand.Text()),
		RequestorID: []GeneralName{URIName("urn:erskit:ltap:client")}, ServiceID: []GeneralName{URIName(server)},
	}}
}

const (
	shortestPoll, longestPoll = 5 * time.Millisecond, time.Minute
	// pause is the wait after a failure, and where a server suggests none.
	pause = 500 * time.Millisecond
	// reconnects bounds the failures in a row once a transaction has begun.
	reconnects = 10
)

// final runs a transaction to its end (§3.4.1). A rejection is an error.
func (c *Client) final(ctx context.Context, first *Request, to *spool) (*Response, error) {
	request := *first
	begun := false
	failures := 0
	for {
		response, err := c.do(ctx, &request, to)
		refusal, _ := errors.AsType[*refusedError](err)
		wait := pause
		switch {
		case refusal != nil && refusal.code == http.StatusServiceUnavailable:
			wait = min(max(pause, refusal.retryAfter), longestPoll)
		case begun && failures < reconnects && errors.As(err, new(*url.Error)):
			failures++
		case err != nil:
			return nil, err
		case response.Notice.Status == Waiting:
			begun = true
			failures = 0
			wait = pollDelay(response.Information)
			request.Data = c.retryData(first, response)
		case response.Notice.Status == Rejection:
			err = &RejectedError{response}
			if !begun || first.Information.Service != ServiceArchive || !errors.Is(err, ErrUnknown) {
				return nil, err
			}
			request.Data = first.Data
			begun = false // T3: the archive has lost the transaction
		case response.Notice.Status == More && first.Information.Service == ServiceListIDs,
			response.Notice.Status == Granted, response.Notice.Status == GrantedWithMods:
			return response, nil
		default:
			return nil, fmt.Errorf("the archive answers with the status %s, which has no meaning here", response.Notice.Status)
		}
		if ended := sleep(ctx, wait); ended != nil {
			return nil, fmt.Errorf("the archive has given no final answer: %w", errors.Join(ended, err))
		}
		request.Information.Nonce = []byte(rand.Text())
	}
}

// retryData puts the artifact, if there is one, in place of the data (§6.1).
func (c *Client) retryData(first *Request, response *Response) []Element {
	var artifact Artifact
	if len(response.Data) > 0 {
		artifact, _ = response.Data[0].Content.(Artifact)
	}
	if c.OnWaiting != nil {
		c.OnWaiting(artifact)
	}
	if artifact == "" || first.Information.Service != ServiceArchive {
		return first.Data
	}
	return []Element{{Content: artifact, Imprint: first.Data[0].Imprint}}
}

// pollDelay goes by the server's clock alone, if it can.
func pollDelay(in *Information) time.Duration {
	if in.NextTime.IsZero() {
		return pause
	}
	return min(max(in.NextTime.Sub(cmp.Or(in.RequestTime, time.Now())), shortestPoll), longestPoll)
}
