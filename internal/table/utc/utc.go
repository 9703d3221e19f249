// Package utc holds the one spelling of a time in findings and messages.
package utc

import "time"

// Format returns t in UTC, as RFC 3339 writes it, to the second.
func Format(t time.Time) string { return t.UTC().Format(time.RFC3339) }
