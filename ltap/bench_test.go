package ltap_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/ers/tsa"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
)

const benchClients = 64

// perSecond has each client work on its own objects of 1 KiB, all at once.
func perSecond(each int, work func(objects [][]byte)) float64 {
	var clients sync.WaitGroup
	start := time.Now()
	for client := range benchClients {
		clients.Go(func() {
			objects := make([][]byte, each)
			for i := range objects {
				objects[i] = fmt.Appendf(nil, "%1024d", client*each+i)
			}
			work(objects)
		})
	}
	clients.Wait()
	return float64(benchClients*each) / time.Since(start).Seconds()
}

// writeDurably makes one file for each object, and syncs it and its directory.
func writeDurably(dir string, objects [][]byte) {
	for _, object := range objects {
		file, parent := Must(os.CreateTemp(dir, "")), Must(os.Open(dir))
		Must(file.Write(object))
		Must(file, errors.Join(file.Sync(), parent.Sync(), file.Close(), parent.Close()))
	}
}

// inTurn waits for each object's final answer before it sends the next.
func inTurn(s *service, objects [][]byte) {
	for _, object := range objects {
		Must(s.Archive(s.t.Context(), object, nil))
	}
}

// pipelined sends all objects, and then collects each one's final answer.
func pipelined(s *service, objects [][]byte) {
	var artifacts []ltap.Element
	for _, object := range objects {
		artifacts = append(artifacts, s.ask(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque(object)}).Data...)
	}
	for _, artifact := range artifacts {
		r := s.ask(ltap.ServiceArchive, artifact)
		for ; r.Notice.Status == ltap.Waiting; r = s.ask(ltap.ServiceArchive, artifact) {
			time.Sleep(r.Information.NextTime.Sub(r.Information.RequestTime))
		}
		if r.Notice.Status != ltap.Granted {
			s.t.Error(r.Notice)
		}
	}
}

func BenchmarkArchive(b *testing.B) {
	for _, c := range []struct {
		name   string
		batch  time.Duration
		each   int
		client func(*service, [][]byte)
	}{
		{"pipelined/batch=1s", time.Second, 200, pipelined},
		{"in-turn/batch=10ms", 10 * time.Millisecond, 50, inTurn},
		{"in-turn/batch=1s", time.Second, 5, inTurn},
	} {
		b.Run(c.name, func(b *testing.B) {
			var requests atomic.Int64
			authority := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				requests.Add(1)
				Now().ServeHTTP(w, r)
			}))
			defer authority.Close()
			var plain, archived float64
			batches, rounds := 0, 0.0
			for b.Loop() {
				dir := b.TempDir()
				plain += perSecond(c.each, func(objects [][]byte) { writeDurably(dir, objects) })
				s := startIn(b, filepath.Join(dir, "store"), ltap.ServerOptions{TSA: &tsa.Client{URL: authority.URL}, Batch: c.batch})
				s.HTTP.Transport.(*http.Transport).MaxIdleConnsPerHost = benchClients
				archived += perSecond(c.each, func(objects [][]byte) { c.client(s, objects) })
				s.stop()
				checkPlainDirectory(b, s.dir, 2*benchClients*c.each)
				batches, rounds = batches+s.log.count("batch archived"), rounds+1
			}
			if int(requests.Load()) != batches {
				b.Errorf("%d requests to the authority for %d batches", requests.Load(), batches)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(archived/rounds, "objects/s")
			b.ReportMetric(plain/rounds, "plain-writes/s")
			b.ReportMetric(archived/plain, "times-plain")
			b.ReportMetric(float64(batches)/rounds, "batches")
			b.ReportMetric(float64(requests.Load())/float64(batches), "TSA-requests/batch")
		})
	}
}
