package lists

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

var (
	// ErrUnavailable reports a failure of the server or the network that may pass.
	ErrUnavailable = errors.New("the server is not available")
	// ErrNotServed reports a server that answers, but not with a list.
	ErrNotServed = errors.New("the server does not give the list")
)

var (
	fetchTime = limits.ListFetchTime
	// firstPause comes before the second attempt, and each later one is twice as long.
	firstPause = time.Second
	// patience is the time between two notes that a list has not arrived yet.
	patience = 10 * time.Second
)

// passing is a failure after which another attempt may succeed.
type passing struct {
	error
	retryAfter time.Duration // as the server asks, if it does
}

// get makes several attempts, all within fetchTime. Plain HTTP is allowed, as some
// states use it, and the signature is what counts.
func (u *Update) get(ctx context.Context, p pointer) ([]byte, error) {
	if _, err := webURL(p.location); err != nil {
		return nil, err
	}
	deadline := time.Now().Add(fetchTime)
	ctx, cancel := context.WithDeadlineCause(ctx, deadline, fmt.Errorf("%w: the list did not arrive within %s", ErrUnavailable, fetchTime))
	defer cancel()
	defer u.remind(p)()
	jar, err := cookiejar.New(nil) // some servers redirect until their cookie comes back
	if err != nil {
		return nil, err
	}
	client := &http.Client{Transport: u.transport, Jar: jar, CheckRedirect: fetch.LimitRedirects}
	for attempt := 1; ; attempt++ {
		content, err := getOnce(ctx, client, p.location)
		if err != nil && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		failure, mayPass := errors.AsType[passing](err)
		if !mayPass {
			return content, err
		}
		pause := max(firstPause<<(attempt-1), failure.retryAfter)
		switch {
		case failure.retryAfter > time.Until(deadline):
			return nil, fmt.Errorf("%w: %w, and asks for a pause of %s", ErrUnavailable, failure.error, pause.Round(time.Second))
		case attempt == limits.ListAttempts || pause > time.Until(deadline):
			return nil, fmt.Errorf("%w: %w (attempt %d)", ErrUnavailable, failure.error, attempt)
		}
		u.note("%s: %v; trying again in %s", TerritoryName(p.territory), failure.error, pause.Round(time.Second))
		select {
		case <-time.After(pause):
		case <-ctx.Done():
		}
	}
}

// remind notes from time to time that p has not arrived, until stop.
func (u *Update) remind(p pointer) (stop func()) {
	arrived := make(chan struct{})
	go func() {
		for waited := patience; ; waited += patience {
			select {
			case <-arrived:
				return
			case <-time.After(patience):
				u.note("%s: still waiting after %s", TerritoryName(p.territory), waited)
			}
		}
	}()
	return func() { arrived <- struct{}{} }
}

func getOnce(ctx context.Context, client *http.Client, location string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, location, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "erskit")
	request.Header.Set("Accept", "*/*")
	response, err := client.Do(request)
	if err != nil {
		return nil, connectionFailure(err)
	}
	defer response.Body.Close() //nolint:errcheck // only read
	switch code := response.StatusCode; {
	case fetch.MayPass(code):
		return nil, passing{fmt.Errorf("it answered HTTP %d", code), fetch.RetryAfter(response.Header.Get("Retry-After"))}
	case code != http.StatusOK:
		return nil, fmt.Errorf("%w: it answered HTTP %d", ErrNotServed, code)
	}
	tooLarge := limits.Exceeded("bytes in a trusted list", limits.ListBytes)
	if response.ContentLength > limits.ListBytes {
		return nil, tooLarge
	}
	content, err := io.ReadAll(io.LimitReader(response.Body, limits.ListBytes+1))
	switch {
	case len(content) > limits.ListBytes:
		return nil, tooLarge
	case err != nil:
		return nil, passing{error: fmt.Errorf("the answer broke off: %w", err)}
	}
	return content, nil
}

// connectionFailure sorts the error of a request that got no answer.
func connectionFailure(err error) error {
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err // without the URL, which the caller knows
	}
	lookup, isLookup := errors.AsType[*net.DNSError](err)
	switch {
	case errors.Is(err, tlsconfig.ErrIssuerUnavailable):
		return passing{error: err}
	case errors.Is(err, tlsconfig.ErrUnknownRoot), errors.Is(err, tlsconfig.ErrCertificate):
		return err
	case errors.As(err, new(*limits.Error)):
		return fmt.Errorf("%w: %w", ErrNotServed, err)
	case isLookup && lookup.IsNotFound:
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return passing{error: err}
}
