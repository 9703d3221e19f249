package tsa

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/secret"
)

const (
	defaultTimeout  = 20 * time.Second
	defaultAttempts = 3
	firstPause      = 250 * time.Millisecond
	refusalTime     = 2 * time.Second
	longestPause    = time.Minute
)

// transient is a failure that another attempt may overcome.
type transient struct {
	error
	retryAfter time.Duration
}

// post is the transport of RFC 3161 §3.4, with retries.
func (c *Client) post(ctx context.Context, request []byte) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		reply, err := c.postOnce(ctx, request)
		var failure transient
		if !errors.As(err, &failure) {
			return reply, err
		}
		pause := max(failure.retryAfter, min(firstPause<<min(attempt-1, 8), longestPause))
		switch {
		case attempt >= cmp.Or(c.Attempts, defaultAttempts):
			return nil, fmt.Errorf("%w (attempts: %d)", failure.error, attempt)
		case pause > longestPause:
			return nil, fmt.Errorf("%w, and asks to try again in %s", failure.error, pause.Round(time.Second))
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Client) postOnce(parent context.Context, body []byte) ([]byte, error) {
	timeout := cmp.Or(c.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeout(parent, timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL, bytes.NewReader(body))
	if err != nil {
		return nil, errors.New("the URL is malformed")
	}
	request.Header.Set("Content-Type", "application/timestamp-query")
	request.Header.Set("Accept", "application/timestamp-reply")
	if c.User != "" {
		request.SetBasicAuth(c.User, c.Password)
	} else if c.Bearer != "" {
		request.Header.Set("Authorization", "Bearer "+c.Bearer)
	}
	// A redirect is not followed: credentials go only where they were sent.
	client := http.Client{Transport: c.Transport, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	var reply []byte
	response, err := client.Do(request)
	if err == nil {
		reply, err = c.readReply(response)
	}
	var urlError *url.Error
	if errors.As(err, &urlError) {
		err = urlError.Err
	}
	var network *net.OpError
	switch {
	case err != nil && ctx.Err() != nil && parent.Err() == nil: // not retried: the wait was long enough
		return nil, fmt.Errorf("no answer within %s", timeout)
	case errors.As(err, &network) && network.Op != "remote error", errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, transient{error: err}
	}
	return reply, err
}

func (c *Client) readReply(response *http.Response) ([]byte, error) {
	defer response.Body.Close() //nolint:errcheck // only read
	switch code := response.StatusCode; {
	case code == http.StatusOK:
	case fetch.MayPass(code):
		return nil, transient{c.refusal(response), fetch.RetryAfter(response.Header.Get("Retry-After"))}
	case code >= 300 && code < 400:
		return nil, fmt.Errorf("it redirects to %.200q: name that URL if you trust it", secret.URL(response.Header.Get("Location")))
	default:
		return nil, c.refusal(response)
	}
	reply, err := io.ReadAll(io.LimitReader(response.Body, limits.TSAReplyBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(reply) > limits.TSAReplyBytes:
		return nil, limits.Exceeded("bytes in a reply", limits.TSAReplyBytes)
	}
	// Some authorities answer in base64, with or without saying so.
	if blocks, err := armor.Blocks(reply); err == nil && len(blocks) == 1 && isSequence(blocks[0]) {
		return blocks[0], nil
	}
	if !isSequence(reply) {
		return nil, fmt.Errorf("it answered with %.60q and not a time-stamp response%s: check the URL", http.DetectContentType(reply), c.ownWords(reply))
	}
	return reply, nil
}

func (c *Client) refusal(response *http.Response) error {
	status := fmt.Sprintf("it answered HTTP %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	// The status is the answer, so a body that stalls is not waited for.
	giveUp := time.AfterFunc(refusalTime, func() { _ = response.Body.Close() })
	defer giveUp.Stop()
	body, err := io.ReadAll(io.LimitReader(response.Body, refusalBytes))
	if err != nil { // it may end within a secret
		return errors.New(status)
	}
	return errors.New(status + c.ownWords(body))
}

func isSequence(b []byte) bool { return ber.NewReader(b).Peek(ber.Sequence) }
