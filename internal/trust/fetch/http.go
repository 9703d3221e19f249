package fetch

import (
	"net/http"
	"strconv"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
)

// LimitRedirects is a CheckRedirect for an http.Client.
func LimitRedirects(_ *http.Request, via []*http.Request) error {
	if len(via) > limits.ListRedirects {
		return limits.Exceeded("redirections", limits.ListRedirects)
	}
	return nil
}

// MayPass reports whether an HTTP status says that a later request may succeed.
func MayPass(status int) bool {
	return status == http.StatusRequestTimeout || status == http.StatusTooManyRequests || status >= http.StatusInternalServerError
}

// RetryAfter reads either form of that header (RFC 9110 §10.2.3). It returns zero for anything else.
func RetryAfter(value string) time.Duration {
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(value); err == nil {
		return max(0, time.Until(at))
	}
	return 0
}
