package main

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
)

func TestLTAPStreamsStandardInput(t *testing.T) {
	t.Chdir(t.TempDir())
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	server, content := startLTAP(t, "store", serveTSA(t, fixture.Now())), strings.Repeat("tape", 1<<20)
	process := exec.Command("erskit", "ltap", "archive", "-", "--meta", "name=tape", "--url", server.url)
	process.Stdin = strings.NewReader(content)
	reference := strings.TrimSpace(string(fixture.Must(process.Output())))
	for range 2 {
		server.client(t)(0, "export", reference, "-o", "new/out")
	}
	if files := fixture.Snapshot(t, "new/out"); len(files) != 2 || files["tape"] != content || len(fixture.Snapshot(t, temp)) > 0 {
		t.Errorf("the export is %v", slices.Collect(maps.Keys(files)))
	}
}

func TestLTAPKillDuringAnUploadLeavesNoFile(t *testing.T) {
	needUnix(t)
	store := t.TempDir()
	server := startLTAP(t, store, serveTSA(t, fixture.Now()))
	before := slices.Sorted(maps.Keys(fixture.Snapshot(t, store)))
	// So much cannot wait in the connection: once it is written, the server has spooled some.
	message := fixture.Must(new(ltap.Client).NewRequest(ltap.ServiceArchive, ltap.Element{Content: make(ltap.Opaque, 48<<20)}).Marshal())
	body, upload := io.Pipe()
	defer upload.CloseWithError(os.ErrClosed)
	go func() {
		if response, err := http.Post(server.url, ltap.RequestMediaType, body); err == nil {
			_ = response.Body.Close() // only read
		}
	}()
	fixture.Must(io.Copy(upload, bytes.NewReader(message[:len(message)-1<<20])))
	server.kill()
	if after := slices.Sorted(maps.Keys(fixture.Snapshot(t, store))); !slices.Equal(before, after) {
		t.Errorf("the store holds %v", after)
	}
}
