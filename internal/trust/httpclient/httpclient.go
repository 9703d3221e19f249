// Package httpclient posts requests to a server that the user has named: a time-stamping
// authority or an archive. It decides where credentials go, what is tried again, and
// what an error may show. Public files, which may be behind redirects, are not its job.
package httpclient

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"time"
)

const (
	defaultAttempts = 3
	firstPause      = 250 * time.Millisecond
	longestPause    = time.Minute
)

// Credentials are a User and Password (RFC 7617), or else a Bearer token (RFC 6750).
type Credentials struct{ User, Password, Bearer string }

// Client talks to one server. Only URL is needed. It is safe for concurrent use.
type Client struct {
	URL string
	Credentials
	// Transport is best made by NewTransport. The default takes the proxy from the environment.
	Transport http.RoundTripper
	// Through, if set, is a library user's own client, and takes the place of Transport.
	// Without Credentials it follows redirects: by its own rule, or else all but those out of TLS.
	Through *http.Client
	// Attempts bounds the attempts at a Repeatable request; 3 if zero.
	Attempts int
	// Timeout bounds a whole attempt, and Stall each wait for the network within one.
	// Zero is no bound.
	Timeout, Stall time.Duration
}

// Request is what Post sends, and what it makes of the answer.
type Request struct {
	Header http.Header
	Body   Body
	// Repeatable says that no harm is done if the server gets the request twice.
	// Any other is sent once.
	Repeatable bool
	// Accepts, if set, picks the answers with a status of 400 or more that are the caller's
	// to read, as a SOAP fault is. Their status causes no further attempt.
	Accepts func(status int, mediaType string) bool
	// Explain, if set, takes the place of Client.Saying for the body of a refusal.
	Explain func(body []byte) string
}

// Body is the content of a request. Open gives it from the start, at each call.
type Body struct {
	Size int64
	Open func() io.Reader
}

// Bytes returns content as a Body.
func Bytes(content []byte) Body {
	return Body{Size: int64(len(content)), Open: func() io.Reader { return bytes.NewReader(content) }}
}

// Answer has the status 200, or one that the request accepts.
type Answer struct {
	Status    int
	Header    http.Header
	MediaType string // in lower case, without parameters
	Size      int64  // -1 if the server does not say
	// Body can be read until the consumer returns. Its errors, but for io.EOF, are of type *Error.
	Body io.Reader
}

// Post sends the request, and has consume read the answer as it arrives. If that breaks off,
// consume may be called again with a new one, and must then start afresh.
//
// A failure of the server or the network is an *Error, whatever consume has made of it.
// Any other error of consume is returned as it is, and ends the attempts.
// If ctx ends, the error matches ctx.Err().
func (c *Client) Post(ctx context.Context, request Request, consume func(*Answer) error) error {
	for count := 1; ; count++ {
		failure, err := c.postOnce(ctx, request, consume)
		if failure == nil {
			return err
		}
		if !failure.mayPass || !request.Repeatable {
			return failure
		}
		pause := max(failure.RetryAfter, backOff(count))
		switch {
		case count >= cmp.Or(c.Attempts, defaultAttempts):
			return failure.adding(" (attempts: %d)", count)
		case pause > longestPause:
			return failure.adding(", and asks to try again in %s", pause.Round(time.Second))
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// backOff is the pause after so many attempts.
func backOff(attempts int) time.Duration {
	return min(firstPause<<min(attempts-1, 8), longestPause)
}
