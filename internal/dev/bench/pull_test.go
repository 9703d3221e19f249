package bench

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// serveArchive answers ArchiveRetrieval through retrieval, and ArchiveEvidence with the records.
func serveArchive(b *testing.B, retrieval func(http.ResponseWriter), records ...string) string {
	evidence := Answer("ArchiveEvidence", OK, records...)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/xml")
		if strings.Contains(r.Header.Get("SOAPAction"), "Evidence") {
			_, _ = io.WriteString(w, evidence)
		} else {
			retrieval(w)
		}
	}))
	b.Cleanup(server.Close)
	return server.URL
}

// BenchmarkPullLarge fetches a package with an object of 1 GiB, whose record comes apart.
func BenchmarkPullLarge(b *testing.B) {
	erskit := build(b)
	data := large(b, "", "data", 1024, "")
	record := Must(Must(ers.Create(Codecs[ers.ASN1], ers.SHA256, XAIPGroup(ers.File(data))...)).Stamp(b.Context(), At(2010)))
	var small strings.Builder
	Must(b, WriteXAIP(&small, nil, Data("abc")...))
	plain := Answer("ArchiveRetrieval", OK, small.String())
	contentType, attached := MTOM(plain, "edge")
	for name, retrieval := range map[string]func(http.ResponseWriter){
		"plain": func(w http.ResponseWriter) {
			before, after, _ := strings.Cut(plain, "YWJj")
			buffered := bufio.NewWriterSize(w, 256<<10)
			Must(buffered.WriteString(before))
			encoder := base64.NewEncoder(base64.StdEncoding, buffered)
			Must(ers.File(data).WriteTo(encoder))
			Must(b, encoder.Close())
			Must(buffered.WriteString(after))
			Must(b, buffered.Flush())
		},
		"MTOM": func(w http.ResponseWriter) {
			w.Header().Set("Content-Type", contentType)
			before, after, _ := strings.Cut(attached, "abc")
			Must(io.WriteString(w, before))
			Must(ers.File(data).WriteTo(w))
			Must(io.WriteString(w, after))
		},
	} {
		b.Run(name, func(b *testing.B) {
			dir := filepath.Join(b.TempDir(), "export")
			url := serveArchive(b, retrieval, Wrapped(record, "example", "V001"))
			c := measure(b, 1,
				command(erskit, "pull", dir, "--url", url, "--ids", Write(b, b.TempDir(), "ids", "example")),
				command(erskit, "verify", dir, "--integrity-only"))
			b.ReportMetric(c[0].mebibytes, "MiB")
			b.ReportMetric(c[0].seconds, "s")
			b.ReportMetric(c[0].seconds/c[1].seconds, "times-verify")
		})
	}
}

// BenchmarkPullMany fetches packages of two versions, for which the envelope's namespaces must be searched.
func BenchmarkPullMany(b *testing.B) {
	const count = 2_000
	erskit := build(b)
	xaip, records := VersionedXAIP("example", At(2010), At(2012))
	retrieval := Answer("ArchiveRetrieval", OK, xaip)
	url := serveArchive(b, func(w http.ResponseWriter) { _, _ = io.WriteString(w, retrieval) }, records...)
	var ids bytes.Buffer
	for i := range count {
		fmt.Fprintln(&ids, i)
	}
	dir := filepath.Join(b.TempDir(), "export")
	pull := command(erskit, "pull", dir, "--url", url, "--ids", Write(b, b.TempDir(), "ids", ids.Bytes()))
	c := measure(b, 3, pull.after(fresh(b, dir)), pull, command(erskit, "verify", dir, "--integrity-only"))
	if stored := Must(os.ReadDir(dir)); len(stored) < 3*count {
		b.Fatalf("%d files", len(stored))
	}
	b.ReportMetric(count/c[0].seconds, "packages/s")
	b.ReportMetric(c[0].seconds/c[2].seconds, "times-verify")
	b.ReportMetric(c[1].seconds/c[2].seconds, "again-times-verify")
	b.ReportMetric(c[0].mebibytes, "MiB")
}
