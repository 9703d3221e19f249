package xmlread_test

import (
	"io"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

func TestTranscriptFindsWhatTheReaderSaw(t *testing.T) {
	for _, c := range encodedFiles {
		file := io.NewSectionReader(strings.NewReader(c.head+c.tail), 0, int64(len(c.head+c.tail)))
		r := xmlread.NewReader(file, false)
		var start, end int64
		for token, err := r.Next(); err == nil; token, err = r.Next() {
			switch token.Kind {
			case xmlread.StartElement:
				_, start = r.TagSpan()
			case xmlread.EndElement:
				end, _ = r.TagSpan()
			}
		}
		transcript, err := r.Transcript(file)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got, err := io.ReadAll(io.NewSectionReader(transcript, start, end-start)); err != nil || string(got) != c.text {
			t.Errorf("%s: content is %.40q, %v", c.name, got, err)
		}
		if got, err := transcript.FileOffset(end); err != nil || got != int64(len(c.head)) {
			t.Errorf("%s: the end tag is at %d, %v; want %d", c.name, got, err, len(c.head))
		}
	}
}

func TestStopsAgreeWithIndexAny(t *testing.T) {
	stops := xmlread.NewStops("<&")
	for _, at := range []int{0, 1, 23, 24, 25, 215, 216, 217, 1944, 40_000} {
		for _, tail := range []string{"", "<", "&x<", "<x&"} {
			text := strings.Repeat("x", at) + tail
			if a, b := stops.Span([]byte(text)), stops.SpanString(text); a != at || b != at {
				t.Errorf("%d and %q: got %d and %d", at, tail, a, b)
			}
		}
	}
}
