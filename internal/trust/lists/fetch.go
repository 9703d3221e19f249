package lists

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/url"

	"github.com/erskit/erskit/internal/table/limits"
)

// fetchesAtOnce is not the number of cores, as most of the time is spent waiting.
const fetchesAtOnce = 8

var fetchTime = limits.ListFetchTime

// ErrURL reports a location that is not on the web.
var ErrURL = errors.New("it is not an http or https URL")

func webURL(location string) (*url.URL, error) {
	u, err := url.Parse(location)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return nil, ErrURL
	}
	return u, nil
}

// Plain HTTP is allowed, as some states use it, and the signature is what counts.
var client = &http.Client{CheckRedirect: func(_ *http.Request, via []*http.Request) error {
	if len(via) > limits.ListRedirects {
		return limits.Exceeded("redirections", limits.ListRedirects)
	}
	return nil
}}

// download is a list with a sound signature, whose signer is yet to be judged, or an error.
type download struct {
	pointer
	list    *List
	content []byte
	err     error
}

func fetch(ctx context.Context, p pointer) download {
	d := download{pointer: p}
	if d.content, d.err = get(ctx, p.location); d.err == nil {
		d.list = parse(File{p.location, d.content})
		d.err = d.list.Problem
	}
	return d
}

func get(ctx context.Context, location string) (content []byte, err error) {
	if _, err := webURL(location); err != nil {
		return nil, err
	}
	tooSlow := fmt.Errorf("it did not arrive within %s", fetchTime)
	ctx, cancel := context.WithTimeoutCause(ctx, fetchTime, tooSlow)
	defer cancel()
	defer func() {
		if failure, ok := errors.AsType[*url.Error](err); ok {
			err = failure.Err // without the URL, which the caller knows
		}
	}()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, location, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "erskit")
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered HTTP %d", response.StatusCode)
	}
	if response.ContentLength <= limits.ListBytes {
		if content, err = io.ReadAll(io.LimitReader(response.Body, limits.ListBytes+1)); len(content) <= limits.ListBytes {
			return content, err
		}
	}
	return nil, limits.Exceeded("bytes in a trusted list", limits.ListBytes)
}

// fetchAll yields the downloads as they end. All have ended when it returns.
func fetchAll(ctx context.Context, pointers []pointer) iter.Seq[download] {
	return func(yield func(download) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		ended := make(chan download)
		started := 0
		wanted := true
		for received := range pointers {
			for ; started < min(len(pointers), received+fetchesAtOnce); started++ {
				go func(p pointer) { ended <- fetch(ctx, p) }(pointers[started])
			}
			if d := <-ended; wanted && !yield(d) {
				wanted = false
				cancel()
			}
		}
	}
}
