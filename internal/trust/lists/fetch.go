package lists

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"net/http"
	"net/url"
	"strings"
)

// fetchesAtOnce is not the number of cores, as most of the time is spent waiting.
const fetchesAtOnce = 8

// ErrURL reports a location that is not on the web.
var ErrURL = errors.New("it is not an http or https URL")

func webURL(location string) (*url.URL, error) {
	u, err := url.Parse(location)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return nil, ErrURL
	}
	return u, nil
}

// download is a list with a sound signature, whose signer is yet to be judged, or an error.
type download struct {
	pointer
	list    *List
	content []byte
	err     error
}

func (u *Update) fetch(ctx context.Context, p pointer) download {
	d := download{pointer: p}
	d.content, d.err = u.get(ctx, p)
	if d.err != nil {
		return d
	}
	d.list = parse(File{p.location, d.content})
	d.err = d.list.Problem
	if errors.Is(d.err, ErrNotList) {
		d.err = fmt.Errorf("%w: it answered with %s, which is not a trusted list", ErrNotServed, kindOf(d.content))
	}
	return d
}

func kindOf(content []byte) string {
	switch {
	case len(content) == 0:
		return "an empty file"
	case strings.HasPrefix(http.DetectContentType(content), "text/html"):
		return "an HTML page"
	}
	return "another kind of file"
}

// fetchAll yields the downloads as they end. All have ended when it returns.
func (u *Update) fetchAll(ctx context.Context, pointers []pointer) iter.Seq[download] {
	return func(yield func(download) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		ended := make(chan download)
		started := 0
		wanted := true
		for received := range pointers {
			for ; started < min(len(pointers), received+fetchesAtOnce); started++ {
				go func(p pointer) { ended <- u.fetch(ctx, p) }(pointers[started])
			}
			if d := <-ended; wanted && !yield(d) {
				wanted = false
				cancel()
			}
		}
	}
}
