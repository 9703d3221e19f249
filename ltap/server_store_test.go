package ltap_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
)

// The objects in testdata/store-v1. That store was written in format 1, and
// stays as it is when the format moves on.
const (
	sampleOpaque   ltap.Reference = "81807290aed1c4b7dcb81b3a6ed6cfd4"
	sampleText     ltap.Reference = "f9da22576cebea7a307fbfef6fe19eb7"
	sampleImported ltap.Reference = "91339b5226dd36923ba1f24c2ad2825d"
	sampleWaiting  ltap.Reference = "17de3b3dcabefb7e8daf761799b3e7d6"
)

const (
	indexFile  = ".erskit/ltap/index.db"
	waitingDir = ".erskit/ltap/waiting/"
	deletedDir = ".erskit/ltap/deleted/"
)

func objectDir(reference ltap.Reference) string {
	return string("objects/" + reference[:2] + "/" + reference)
}

// inSample makes a copy of the sample store the working directory.
func inSample(t *testing.T) {
	dir := t.TempDir()
	Must(dir, os.CopyFS(dir, os.DirFS("testdata/store-v1")))
	t.Chdir(dir)
}

func move(from, to string) error {
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.Rename(from, to))
}

func TestFormatOneOpensWhole(t *testing.T) {
	for name, change := range map[string]func() error{
		"as it is":          func() error { return nil },
		"without its index": func() error { return os.Remove(indexFile) },
		"killed between index and rename": func() error {
			return move(objectDir(sampleText), waitingDir+string(sampleText))
		},
		"killed while records were written": func() error {
			Write(t, waitingDir+string(sampleWaiting), ".erskit-tmp-1", "torn")
			return os.WriteFile(waitingDir+string(sampleWaiting)+"/data.ers", []byte("torn"), 0o666)
		},
	} {
		t.Run(name, func(t *testing.T) {
			inSample(t)
			Must(name, change())
			s := startIn(t, ".", ltap.ServerOptions{})
			owner := s.clientWith(certificateWithKey("owner"))
			checkHolds(t, s.Client, sampleOpaque, "opaque")
			checkHolds(t, s.Client, sampleText, "<text  a='b'/>")
			checkHolds(t, s.Client, sampleWaiting, "waiting")
			checkHolds(t, owner, sampleImported, "imported")
			if got := append(all(t, s.Client), all(t, owner)...); !slices.Equal(got, []ltap.Reference{sampleOpaque, sampleText, sampleWaiting, sampleImported}) {
				t.Errorf("it lists %v", got)
			}
			metadata := fullRequest().Data[0].MetaData
			d := Must(s.Verify(t.Context(), sampleOpaque))
			if diff := cmp.Diff(metadata, d.MetaData, byValue); diff != "" || !d.ExistedAt.Equal(Year(2025)) || d.Size != 6 {
				t.Errorf("%+v: %s", d, diff)
			}
			for _, element := range []ltap.Element{{Content: ltap.Opaque("opaque"), MetaData: metadata}, {Imprint: imprint(ers.SHA384, "opaque")}} {
				retry := s.NewRequest(ltap.ServiceArchive, element)
				retry.TransactionID = "t-1"
				if got := Must(s.Do(t.Context(), retry)).Data[0].Content; got != sampleOpaque {
					t.Errorf("a retry got %v", got)
				}
			}
			if got := s.ask(ltap.ServiceExport, ltap.Element{Content: sampleText}).Data[0].Content; got != ltap.Text("<text  a='b'/>") {
				t.Errorf("the text came back as %T", got)
			}
			checkPlainDirectory(t, ".", 8)
		})
	}
}

func TestWhatWasHalfDoneIsGone(t *testing.T) {
	waiting := waitingDir + string(sampleWaiting)
	for name, c := range map[string]struct {
		gone   ltap.Reference
		change func() error
	}{
		"deletion":         {sampleText, func() error { return move(objectDir(sampleText), deletedDir+string(sampleText)) }},
		"torn data":        {sampleWaiting, func() error { return os.Truncate(waiting+"/data", 3) }},
		"no data":          {sampleWaiting, func() error { return os.Remove(waiting + "/data") }},
		"torn description": {sampleWaiting, func() error { return os.Truncate(waiting+"/object.json", 30) }},
	} {
		t.Run(name, func(t *testing.T) {
			inSample(t)
			Must(name, c.change())
			s := startIn(t, ".", ltap.ServerOptions{})
			if n := s.settle(s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Artifact(c.gone)})).Notice; n.ErrorInformation != ltap.ErrUnknown.Error() {
				t.Errorf("%+v", n)
			}
			s.stop()
			for path := range Snapshot(t, ".") {
				if strings.Contains(path, string(c.gone)) {
					t.Errorf("%s was left", path)
				}
			}
		})
	}
}

func TestObjectFromABackupIsFound(t *testing.T) {
	s := start(t)
	own := s.put("own")
	Must(s, os.CopyFS(filepath.Join(s.dir, objectDir(sampleOpaque)), os.DirFS("testdata/store-v1/"+objectDir(sampleOpaque))))
	s = s.restart(ltap.ServerOptions{})
	checkHolds(t, s.Client, sampleOpaque, "opaque")
	checkHolds(t, s.Client, own, "own")
}

func TestOwnerCanBeChangedByHand(t *testing.T) {
	inSample(t)
	description := objectDir(sampleText) + "/object.json"
	owner := fmt.Sprintf(`"key:%x"`, ers.SHA256.Sum([]byte("new")))
	Write(t, "", description, strings.Replace(string(Must(os.ReadFile(description))), `"local"`, owner, 1))
	Must(t, os.Remove(indexFile))
	s := startIn(t, ".", ltap.ServerOptions{})
	if got := all(t, s.clientWith(certificateWithKey("new"))); !slices.Equal(got, []ltap.Reference{sampleText}) || slices.Contains(all(t, s.Client), sampleText) {
		t.Errorf("the new owner has %v", got)
	}
}

func TestOpenSaysWhatIsWrongWithAStore(t *testing.T) {
	write := func(path, content string) func(*testing.T) { return func(t *testing.T) { Write(t, "", path, content) } }
	index := Must(os.ReadFile("testdata/store-v1/" + indexFile))
	const metaPages = 2 * 4096
	for name, c := range map[string]struct {
		want   string
		change func(*testing.T)
	}{
		"later format":  {"use a later erskit", write("ltap-store.json", `{"version": 2}`)},
		"no format":     {"names no format", write("ltap-store.json", `{}`)},
		"plain archive": {"not a store", func(t *testing.T) { Must(t, os.Remove("ltap-store.json")) }},
		"in use":        {"stop that server", func(t *testing.T) { startIn(t, ".", ltap.ServerOptions{}) }},
		"foreign index": {"it will be rebuilt", write(indexFile, strings.Repeat("x", metaPages))},
		"torn index":    {"it will be rebuilt", write(indexFile, string(index[:metaPages]))},
		"short index":   {"cut short", write(indexFile, string(index[:len(bytes.TrimRight(index, "\x00"))-1]))},
		"spoiled index": {"it will be rebuilt", write(indexFile, string(append(index[:metaPages:metaPages], bytes.Repeat([]byte{0x55}, len(index)-metaPages)...)))},
	} {
		t.Run(name, func(t *testing.T) {
			inSample(t)
			c.change(t)
			if _, err := ltap.Open(".", ltap.ServerOptions{TSA: Now()}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("want %q, got %v", c.want, err)
			}
		})
	}
}
