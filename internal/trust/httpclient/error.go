package httpclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/wire/secret"
)

const (
	refusalBytes = 64 << 10 // that are read
	refusalTime  = 2 * time.Second
)

// Error is a failure of the server or the network. Its text holds no secret, and
// leaves it to the caller to name the server. If no answer came, it wraps a *url.Error.
type Error struct {
	// Unusable says that other requests would fail as well: there is no connection, TLS
	// fails, or the server redirects or answers 401, 403, 404, 405 or 407.
	Unusable bool
	// Status is that of a refusal or a redirect, and otherwise zero.
	Status int
	// Body is the start of a refusal's body. It may hold secrets, which Client.Hide removes.
	Body []byte
	// RetryAfter is the pause that a refusal asks for, if it does.
	RetryAfter time.Duration

	text    string
	cause   error
	mayPass bool // another attempt may succeed
}

func (e *Error) Error() string { return e.text }
func (e *Error) Unwrap() error { return e.cause }

func (e *Error) adding(format string, values ...any) *Error {
	e.text += fmt.Sprintf(format, values...)
	return e
}

// IsUnusable reports whether err is or wraps an Error that is Unusable.
func IsUnusable(err error) bool {
	failure, ok := errors.AsType[*Error](err)
	return ok && failure.Unusable
}

// unanswered sorts the error of a request that got no answer.
// A time-out is not retried: the wait was long enough.
func (a *attempt) unanswered(err error) *Error {
	failure := &Error{cause: err}
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		withURL.URL = secret.URL(withURL.URL)
		err = withURL.Err
	}
	failure.text = a.Hide(err.Error())
	if a.caller.Err() != nil {
		failure.cause = errors.Join(failure.cause, a.caller.Err())
		return failure
	}
	network, isNetwork := errors.AsType[*net.OpError](err)
	// In TLS 1.3 a server refuses a client's certificate only after the handshake.
	isAlert := isNetwork && network.Op == "remote error"
	failure.Unusable = isAlert || !a.connected.Load()
	switch cause := context.Cause(a.ctx); {
	case errors.Is(cause, errTimeout):
		failure.text = noAnswerWithin(a.Timeout)
	case errors.Is(cause, errStall):
		failure.text = noAnswerWithin(a.Stall)
	case isAlert:
	case isNetwork, errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		failure.mayPass = true
	default: // net/http has no type for a connection or a stream that is closed before its answer
		failure.mayPass = a.connected.Load() && !a.answered.Load()
	}
	return failure
}

// brokenOff sorts the error of an answer whose body has not come whole.
func (a *attempt) brokenOff(err error) *Error {
	switch cause := context.Cause(a.ctx); {
	case a.caller.Err() != nil:
		return &Error{text: a.caller.Err().Error(), cause: a.caller.Err()}
	case errors.Is(cause, errTimeout):
		return &Error{text: noAnswerWithin(a.Timeout)}
	case errors.Is(cause, errStall):
		return &Error{text: fmt.Sprintf("the answer stalled for %s", a.Stall), mayPass: true}
	}
	return &Error{text: "the answer broke off: " + a.Hide(err.Error()), cause: err, mayPass: true}
}

func noAnswerWithin(wait time.Duration) string { return fmt.Sprintf("no answer within %s", wait) }

// refusal describes an answer whose status the caller does not accept.
func (a *attempt) refusal(response *http.Response, explain func([]byte) string) *Error {
	status := response.StatusCode
	if status >= http.StatusMultipleChoices && status < http.StatusBadRequest {
		target := a.Hide(secret.URL(response.Header.Get("Location")))
		return &Error{Unusable: true, Status: status, text: fmt.Sprintf("it redirects to %.200q: name that URL if you trust it", target)}
	}
	failure := &Error{
		Unusable:   refusesAll(status),
		Status:     status,
		RetryAfter: fetch.RetryAfter(response.Header.Get("Retry-After")),
		text:       fmt.Sprintf("it answered HTTP %d %s", status, http.StatusText(status)),
		mayPass:    fetch.MayPass(status),
	}
	// The status is the answer, so a body that stalls is not waited for.
	defer time.AfterFunc(refusalTime, func() { a.cancel(errStall) }).Stop()
	body, err := io.ReadAll(io.LimitReader(response.Body, refusalBytes))
	if err != nil || a.ctx.Err() != nil { // a body that is cut within a secret would show its start
		return failure
	}
	if explain == nil {
		explain = a.Saying
	}
	failure.Body = body
	failure.text += a.Hide(explain(body))
	return failure
}

// refusesAll reports whether a status is about the address or the client, and not about one request.
func refusesAll(status int) bool {
	switch status {
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusProxyAuthRequired:
		return true
	}
	return false
}
