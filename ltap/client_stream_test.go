package ltap_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

// largeText goes through the disk, and has characters that straddle any block.
var largeText = strings.Repeat("a€ü", limits.LTAPInlineBytes/2)

// checkNoSpool demands that no temporary file in dir has a name or is open.
func checkNoSpool(t *testing.T, dir string) {
	t.Helper()
	for path := range Snapshot(t, dir) {
		if strings.Contains(path, ".erskit-tmp-") {
			t.Errorf("%s was left", path)
		}
	}
	for _, descriptor := range Must(filepath.Glob("/proc/self/fd/*")) {
		if target, _ := os.Readlink(descriptor); strings.HasPrefix(target, dir) && strings.Contains(target, ".erskit-tmp-") {
			t.Errorf("%s is still open", target)
		}
	}
}

func TestLargeObjectsPassThroughTheDisk(t *testing.T) {
	s := start(t)
	s.TempDir = t.TempDir()
	// With this little memory left, neither direction could hold the data.
	release := s.server.Occupy(limits.LTAPHeldBytes-limits.LTAPInlineBytes, 0)
	file := Must(os.Open(Write(t, t.TempDir(), "file", "skipped"+largeText)))
	defer file.Close() //nolint:errcheck // only read
	Must(file.Seek(int64(len("skipped")), io.SeekStart))
	reference := Must(s.ArchiveStream(t.Context(), file, nil))
	if piped := Must(s.ArchiveStream(t.Context(), iotest.HalfReader(strings.NewReader(largeText)), nil)); piped != reference || s.put(largeText) != reference {
		t.Error("the same data became another object")
	}
	checkHolds(t, s.Client, reference, largeText)
	object := Must(s.ExportStream(t.Context(), reference, ers.XML))
	if string(Must(io.ReadAll(object.Data))) != largeText || object.Size != int64(len(largeText)) || object.Verdict != verify.Intact || object.Record.Syntax != ers.XML {
		t.Errorf("%+v", object.Description)
	}
	Must(object, object.Close())
	release()
	eventually(t, "the end of the exchanges", s.server.Idle)
	checkNoSpool(t, s.dir)
	checkNoSpool(t, s.TempDir)
}

func TestEmptyStreamIsAnObject(t *testing.T) {
	s := start(t)
	object := Must(s.ExportStream(t.Context(), Must(s.ArchiveStream(t.Context(), strings.NewReader(""), nil)), ""))
	if object.Data.Size() != 0 || object.Verdict != verify.Intact || object.Close() != nil {
		t.Errorf("%+v", object.Description)
	}
}

// post sends a body of unknown length.
func (s *service) post(body []byte, coding string) (code int, reply []byte) {
	request := Must(http.NewRequest(http.MethodPost, s.URL, struct{ io.Reader }{bytes.NewReader(body)}))
	request.Header = http.Header{"Content-Type": {ltap.RequestMediaType}, "Content-Encoding": {coding}}
	response := Must(s.HTTP.Do(request))
	defer response.Body.Close() //nolint:errcheck // only read
	return response.StatusCode, Must(io.ReadAll(response.Body))
}

func TestLargeDataInEveryEncoding(t *testing.T) {
	s := start(t)
	segmented := func(tag ber.Tag, text string) []byte {
		return ber.EncodeSequence(ber.Encode(tag|ber.Constructed, ber.Encode(tag, []byte(text[:2])), ber.Encode(ber.OctetString, []byte(text[2:]))))
	}
	der := withData(segmented(ber.OctetString, "first"+largeText), ber.EncodeSequence(ber.Encode(ber.OctetString, []byte("small"))), segmented(ber.UTF8String, largeText))
	for coding, body := range map[string][]byte{"identity": Indefinite(der, 20), "gzip": gzipped(der)} {
		_, reply := s.post(body, coding)
		archived := s.settle(s.NewRequest(ltap.ServiceArchive, Must(ltap.ParseResponse(reply)).Data...)).Data
		for i, want := range []ltap.Content{ltap.Opaque("first" + largeText), ltap.Opaque("small"), ltap.Text(largeText)} {
			if got := s.ask(ltap.ServiceExport, archived[i]).Data[0].Content; !bytes.Equal(encoded(t, got), encoded(t, want)) {
				t.Errorf("%s: element %d came back changed, as %T", coding, i, got)
			}
		}
	}
	if found := s.ask(ltap.ServiceStatus, opaque("first"+largeText)); found.Notice.Status != ltap.Granted {
		t.Errorf("the data does not name its object: %+v", found.Notice)
	}
	for _, text := range []string{largeText + "\xff", largeText + "€"[:2]} {
		if _, reply := s.post(withData(segmented(ber.UTF8String, text)), ""); !strings.Contains(Must(ltap.ParseResponse(reply)).Notice.ErrorInformation, "not UTF-8") {
			t.Errorf("text that ends with %q got %q", text[len(text)-2:], reply)
		}
	}
	if code, _ := s.post(der[:len(der)-1], ""); code != http.StatusBadRequest {
		t.Errorf("a message that is cut short got %d", code)
	}
	wrong := ltap.Element{Content: ltap.Opaque(largeText + "new"), Imprint: imprint(ers.SHA256, largeText)}
	if n := s.ask(ltap.ServiceArchive, wrong).Notice; !strings.Contains(n.ErrorInformation, "does not match") {
		t.Errorf("a wrong digest got %+v", n)
	}
	if s.put("last"); len(all(t, s.Client)) != 4 {
		t.Error("a refused object was stored")
	}
	eventually(t, "the end of the exchanges", s.server.Idle)
	checkNoSpool(t, s.dir)
}

// uploads is a transport that counts the bytes of the bodies that it sends.
type uploads struct {
	sent      atomic.Int64
	onRefusal func()
}

func (u *uploads) Write(p []byte) (int, error) {
	u.sent.Add(int64(len(p)))
	return len(p), nil
}

func (u *uploads) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Body = io.NopCloser(io.TeeReader(r.Body, u))
	response, err := (&http.Transport{ExpectContinueTimeout: time.Minute, DisableKeepAlives: true}).RoundTrip(r)
	if err == nil && response.StatusCode == http.StatusServiceUnavailable {
		u.onRefusal()
	}
	return response, err
}

func TestRefusalComesBeforeTheBody(t *testing.T) {
	s := startIn(t, t.TempDir(), ltap.ServerOptions{MaxRequestBytes: int64(len(largeText)) + 1000})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	transport := &uploads{onRefusal: cancel}
	s.HTTP = &http.Client{Transport: transport}
	refused := func(want, text string, metadata ...ltap.MetaItem) {
		t.Helper()
		_, err := s.ArchiveStream(ctx, strings.NewReader(text), metadata)
		if !strings.Contains(fmt.Sprint(err), want) || transport.sent.Load() > 0 {
			t.Errorf("want %q, got %v after %d bytes", want, err, transport.sent.Load())
		}
		if got := errors.Is(err, limits.ErrRequestTooLarge); got != (want == "status 413") {
			t.Errorf("%v matches ErrRequestTooLarge: %t", err, got)
		}
	}
	refused("status 413", largeText+largeText)
	refused("bytes of metadata", largeText, ltap.Attribute("a", strings.Repeat("x", limits.LTAPMetaDataBytes)))
	release := s.server.Occupy(0, limits.LTAPSpooledBytes)
	refused("status 503", largeText)
	if code, _ := s.post(withData(ber.EncodeSequence(ber.Encode(ber.OctetString, []byte(largeText)))), ""); code != http.StatusServiceUnavailable {
		t.Errorf("a body of unknown length got %d", code)
	}
	s.put("small requests need no spool")
	release()
	if Must(s.ArchiveStream(t.Context(), strings.NewReader(largeText), nil)); transport.sent.Load() < int64(len(largeText)) {
		t.Error("the transport does not count")
	}
}

func TestStreamThatFailsIsNotArchived(t *testing.T) {
	s := start(t)
	s.TempDir = t.TempDir()
	broken := errors.New("the tape is torn")
	if _, err := s.ArchiveStream(t.Context(), io.MultiReader(strings.NewReader(largeText), iotest.ErrReader(broken)), nil); !errors.Is(err, broken) {
		t.Error(err)
	}
	if _, err := s.ArchiveStream(t.Context(), io.NewSectionReader(strings.NewReader(""), 0, limits.LTAPObjectBytes+1), nil); !errors.As(err, new(*limits.Error)) {
		t.Error(err)
	}
	if checkNoSpool(t, s.TempDir); s.log.count(`"request"`) > 0 {
		t.Error("the archive was asked")
	}
}

func TestExportStreamHandsOutNothingUnverified(t *testing.T) {
	s := start(t)
	reference := s.put(largeText)
	for want, spoil := range map[string]func(reply []byte) []byte{
		"invalid":   func(reply []byte) []byte { return bytes.Replace(reply, []byte("a€ü"), []byte("b€ü"), 1) },
		"cut short": func(reply []byte) []byte { return reply[:len(reply)/2] },
	} {
		client := clientOf(t, func(w http.ResponseWriter, r *http.Request) {
			recorded := httptest.NewRecorder()
			s.server.ServeHTTP(recorded, r)
			w.Header().Set("Content-Type", ltap.ResponseMediaType)
			_, _ = w.Write(spoil(recorded.Body.Bytes()))
		})
		client.TempDir = t.TempDir()
		if object, err := client.ExportStream(t.Context(), reference, ""); object != nil || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
		checkNoSpool(t, client.TempDir)
	}
}
