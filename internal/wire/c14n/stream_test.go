package c14n_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

var (
	inclusive10 = c14n.Method{Kind: c14n.Inclusive10, Comments: true}
	inclusive11 = c14n.Method{Kind: c14n.Inclusive11, Comments: true}
	exclusive   = c14n.Method{Kind: c14n.Exclusive, Comments: true}
)

func canonical(m c14n.Method, doc string) (string, error) {
	var out strings.Builder
	err := c14n.Stream(strings.NewReader(doc), c14n.ApplyDoctype, c14n.Output{Method: m, W: &out})
	return out.String(), err
}

func TestDocuments(t *testing.T) {
	for _, c := range documentCases {
		var got [3]strings.Builder
		err := c14n.Stream(iotest.OneByteReader(strings.NewReader(c.doc)), c14n.ApplyDoctype,
			c14n.Output{Method: inclusive10, W: &got[0]}, c14n.Output{Method: inclusive11, W: &got[1]}, c14n.Output{Method: exclusive, W: &got[2]})
		for i, want := range []string{c.inclusive, c.inclusive, cmp.Or(c.exclusive, c.inclusive)} {
			if err != nil || got[i].String() != want {
				t.Errorf("%s, kind %d: got %q, %v, want %q", c.name, i, &got[i], err, want)
			}
		}
	}
}

func TestWithoutComments(t *testing.T) {
	got, err := canonical(c14n.Method{}, "<!--1--><?p?><!--2--><a>x<!--3-->y</a><!--4--><?q?><!--5-->")
	if want := "<?p?>\n<a>xy</a>\n<?q?>"; err != nil || got != want {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}

func TestStreamRefusals(t *testing.T) {
	for doc, want := range map[string]error{
		"<!DOCTYPE a><a/>":             xmlread.ErrDoctype,
		`<a xmlns="relative"/>`:        xmlread.ErrUnsupported,
		`<a><b xmlns:p="../a:b"/></a>`: xmlread.ErrUnsupported,
	} {
		if err := c14n.Stream(strings.NewReader(doc), c14n.RefuseDoctype, c14n.Output{Method: exclusive, W: io.Discard}); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", doc, err, want)
		}
	}
	if _, err := canonical(c14n.Method{Kind: 3}, "<a/>"); err == nil {
		t.Error("an unknown kind was accepted")
	}
}

type fullWriter struct{}

var errFull = errors.New("full")

func (fullWriter) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorStopsReading(t *testing.T) {
	src := strings.NewReader("<a>" + strings.Repeat("x", 1<<20) + "</a>")
	if err := c14n.Stream(src, c14n.RefuseDoctype, c14n.Output{W: fullWriter{}}); !errors.Is(err, errFull) || src.Len() == 0 {
		t.Errorf("got %v with %d bytes unread", err, src.Len())
	}
	if err := inclusive10.Subtree(fullWriter{}, find(t, "<x/>"), nil); !errors.Is(err, errFull) {
		t.Errorf("Subtree: got %v", err)
	}
}

func TestURIs(t *testing.T) {
	for uri, want := range map[string]c14n.Method{
		"http://www.w3.org/TR/2001/REC-xml-c14n-20010315":              {Kind: c14n.Inclusive10},
		"http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments": inclusive10,
		"http://www.w3.org/2006/12/xml-c14n11":                         {Kind: c14n.Inclusive11},
		"http://www.w3.org/2006/12/xml-c14n11#WithComments":            inclusive11,
		"http://www.w3.org/2001/10/xml-exc-c14n#":                      {Kind: c14n.Exclusive},
		"http://www.w3.org/2001/10/xml-exc-c14n#WithComments":          exclusive,
	} {
		got, found := c14n.ByURI(uri)
		if !found || got != want {
			t.Errorf("%s: got %+v", uri, got)
		}
		if want.Prefixes = "p"; want.URI() != uri {
			t.Errorf("%+v: got %s", want, want.URI())
		}
	}
	if _, found := c14n.ByURI("http://www.w3.org/2001/10/xml-exc-c14n"); found {
		t.Error("a near miss was accepted")
	}
}

func FuzzStream(f *testing.F) {
	for _, c := range documentCases {
		f.Add([]byte(c.doc))
	}
	for _, doc := range randomDocuments(10) {
		f.Add([]byte(doc))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, parseErr := xmlread.Parse(data)
		for _, m := range []c14n.Method{inclusive11, {Kind: c14n.Exclusive, Prefixes: "p"}} {
			streamed, err := canonical(m, string(data))
			if parseErr == nil {
				var tree strings.Builder
				if treeErr := m.Subtree(&tree, doc.Root.Parent(), nil); (treeErr == nil) != (err == nil) || err == nil && tree.String() != streamed {
					t.Fatalf("Subtree gave %q, %v, but Stream %q, %v", &tree, treeErr, streamed, err)
				}
			} else if err == nil && !errors.Is(parseErr, xmlread.ErrDoctype) {
				t.Fatalf("Stream accepted what Parse refused: %v", parseErr)
			}
			if err != nil {
				return
			}
			// An entity can put a CR in a comment or instruction, where nothing can escape it.
			if strings.Contains(streamed, "\r") && errors.Is(parseErr, xmlread.ErrDoctype) {
				continue
			}
			if again, err := canonical(m, streamed); err != nil || again != streamed {
				t.Fatalf("%q became %q, %v", streamed, again, err)
			}
		}
	})
}

var largeDocuments = []struct{ name, head, unit, tail string }{
	{"elements", `<a xmlns="u:1" xmlns:p="u:2">`, `<p:item id="12345" p:kind='x'><name>Some &amp; more text</name><empty/></p:item>` + "\r\n", "</a>"},
	{"text", "<a>", "QUJDREVGR0hJSktMTU5PUFFSU1RVVldYWVo=\n", "</a>"},
	{"CDATA", "<a><![CDATA[", "if (a < b) { c[d[0]] }\r\n", "]]></a>"},
	{"comment", "<a><!--", "a long - remark\n", "--></a>"},
	{"instruction", "<a><?p ", "a long ? instruction\n", "?></a>"},
	{"ISO-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?><a>", "Gr\xFC\xDFe aus K\xF6ln\n", "</a>"},
}

// heapMeter discards what is written, and samples the heap on the way.
type heapMeter struct {
	writes int
	peak   uint64
}

func (m *heapMeter) Write(p []byte) (int, error) {
	if m.writes++; m.writes%32 == 0 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		m.peak = max(m.peak, stats.HeapAlloc)
	}
	return len(p), nil
}

// peakHeap streams a generated document of about the given size.
func peakHeap(t testing.TB, head, unit, tail string, mebibytes int) uint64 {
	block := bytes.Repeat([]byte(unit), 1<<20/len(unit))
	parts := []io.Reader{strings.NewReader(head)}
	for range mebibytes {
		parts = append(parts, bytes.NewReader(block))
	}
	runtime.GC()
	var meter heapMeter
	if err := c14n.Stream(io.MultiReader(append(parts, strings.NewReader(tail))...), c14n.RefuseDoctype, c14n.Output{Method: exclusive, W: &meter}); err != nil {
		t.Fatal(err)
	}
	return meter.peak
}

func TestMemoryStaysFlat(t *testing.T) {
	const mebibytes = 16
	for _, c := range largeDocuments {
		if peak := peakHeap(t, c.head, c.unit, c.tail, mebibytes); peak == 0 || peak > mebibytes<<20*3/4 {
			t.Errorf("%s: the heap peaked at %d bytes", c.name, peak)
		}
	}
}

func BenchmarkStream500MiB(b *testing.B) {
	const mebibytes = 500
	for _, c := range largeDocuments {
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(mebibytes << 20)
			var peak uint64
			for b.Loop() {
				peak = max(peak, peakHeap(b, c.head, c.unit, c.tail, mebibytes))
			}
			b.ReportMetric(float64(peak)/(1<<20), "peak-heap-MiB")
		})
	}
}
