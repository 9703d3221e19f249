package xmlread

import (
	"bytes"
	"strings"
)

// Stops finds the next of a few bytes. Records are mostly base64, which has none
// of them, so long runs are left to the processor's vector instructions.
type Stops struct {
	set     *byteSet
	members string
}

// NewStops returns the Stops for the bytes of members, the likeliest first.
func NewStops(members string) *Stops { return &Stops{setOf(members), members} }

// Runs up to shortRun are found faster by table. Beyond it, each look goes a
// few times as far as all before, which keeps the work linear.
const (
	shortRun    = 24
	lookFactor  = 8
	longestLook = 16 << 10
)

// Span returns the length of the longest prefix of b that has no stop.
func (s *Stops) Span(b []byte) int { return spanOf(s, b, bytes.IndexByte) }

// SpanString is Span for a string.
func (s *Stops) SpanString(text string) int { return spanOf(s, text, strings.IndexByte) }

func spanOf[T string | []byte](s *Stops, data T, index func(T, byte) int) int {
	done := min(len(data), shortRun)
	for i := range done {
		if s.set[data[i]] {
			return i
		}
	}
	for done < len(data) {
		end := min(len(data), done+min(done*lookFactor, longestLook))
		first := end
		for i := range len(s.members) {
			if at := index(data[done:first], s.members[i]); at >= 0 {
				first = done + at
			}
		}
		if first < end {
			return first
		}
		done = end
	}
	return done
}
