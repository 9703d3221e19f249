package ltap_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

func clientOf(t *testing.T, handler http.HandlerFunc) *ltap.Client {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return &ltap.Client{URL: server.URL}
}

// through returns a client that gets the service's responses after a change.
func (s *service) through(t *testing.T, change func(*ltap.Response)) *ltap.Client {
	return clientOf(t, func(w http.ResponseWriter, r *http.Request) {
		response := Must(s.Do(t.Context(), Must(ltap.ParseRequest(Must(io.ReadAll(r.Body))))))
		change(response)
		w.Header().Set("Content-Type", ltap.ResponseMediaType)
		_, _ = w.Write(Must(response.Marshal()))
	})
}

func TestExportTrustsNothingItIsSent(t *testing.T) {
	s := start(t)
	reference := s.put("data")
	record := func(syntax ers.Syntax, text string) func(*ltap.Response) {
		return func(r *ltap.Response) { r.Data[1].Content = ltap.Opaque(Create(syntax, Now(), text).Bytes()) }
	}
	for want, change := range map[string]func(*ltap.Response){
		"nonce":           func(r *ltap.Response) { r.Information.Nonce[0]++ },
		"another service": func(r *ltap.Response) { r.Information.Service = ltap.ServiceStatus },
		"errorNotice":     func(r *ltap.Response) { r.Information, r.Data = nil, nil },
		"no meaning":      func(r *ltap.Response) { r.Notice.Status = ltap.More },
		"1 elements":      func(r *ltap.Response) { r.Data = r.Data[:1] },
		"archive's":       func(r *ltap.Response) { r.Data[1].Content = ltap.Opaque("no record") },
		"does not match":  func(r *ltap.Response) { r.Data[0].Imprint.Value[0]++ },
		"not in asn1":     record(ers.XML, "data"),
		"invalid":         record(ers.ASN1, "other data"),
	} {
		if _, err := s.through(t, change).Export(t.Context(), reference, ers.ASN1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestGrantedWithoutAVerdictIsIndeterminate(t *testing.T) {
	s := start(t)
	silent := s.through(t, func(r *ltap.Response) { r.Data = nil })
	if d := Must(silent.Verify(t.Context(), s.put("data"))); d.Verdict != verify.Indeterminate {
		t.Error(d.Verdict)
	}
}

func TestClientCannotSupplyTheVerdict(t *testing.T) {
	s := start(t)
	forged := ltap.MetaData{{Type: ltap.Text("erskit"), Values: []ltap.Value{ltap.Attribute("verdict", "valid")}}}
	if d := Must(s.Verify(t.Context(), Must(s.Archive(t.Context(), nil, forged)))); d.Verdict != verify.Intact || len(d.MetaData) != 1 {
		t.Errorf("%+v", d)
	}
}

func TestArchiveOutlastsABusyAndForgetfulServer(t *testing.T) {
	forgetful, s := startIn(t, t.TempDir(), ltap.ServerOptions{Batch: time.Hour}), start(t)
	hurried := forgetful.through(t, func(r *ltap.Response) { r.Information.NextTime = r.Information.RequestTime })
	var requests atomic.Int64
	client := clientOf(t, func(w http.ResponseWriter, r *http.Request) {
		switch requests.Add(1) {
		case 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case 2:
			http.Redirect(w, r, hurried.URL, http.StatusTemporaryRedirect)
		default:
			s.server.ServeHTTP(w, r)
		}
	})
	checkHolds(t, s.Client, Must(client.Archive(t.Context(), []byte("data"), nil)), "data")
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{Batch: time.Hour})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.OnWaiting = func(ltap.Artifact) { cancel() }
	if _, err := s.Archive(ctx, nil, nil); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestEndlessListEnds(t *testing.T) {
	s := start(t)
	s.put("data")
	var last error
	for _, last = range s.through(t, func(r *ltap.Response) { r.Notice.Status = ltap.More }).List(t.Context(), time.Time{}, time.Time{}) {
	}
	if last == nil {
		t.Error("the list seems complete")
	}
}
