//go:build !js

package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/erskit/erskit"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/web/browser"
	"github.com/erskit/erskit/internal/dev/web/page"
)

const testVersion = "v0.0.0-test"

var built = sync.OnceValues(func() ([]byte, error) { return page.Build(testVersion) })

func writePage(t *testing.T) string { return Write(t, t.TempDir(), "page.html", Must(built())) }

func example(name string) string { return Must(filepath.Abs("../../testdata/" + name)) }

// visit is the page in Chromium.
type visit struct {
	browser.Page
	chromium browser.Chromium
	t        *testing.T
}

// open fails the test if the page ever requests anything but itself and its blobs.
func open(t *testing.T) visit {
	chromium := browser.StartChromium(t)
	var requests []string
	var listening sync.WaitGroup
	events := chromedp.Events(chromium.Context, network.RequestWillBeSent)
	listening.Go(func() {
		for event, err := range events {
			if err != nil {
				return
			}
			if !strings.HasPrefix(event.Request.URL, "blob:") {
				requests = append(requests, event.Request.URL)
			}
		}
	})
	path := writePage(t)
	t.Cleanup(func() {
		Must(t, chromedp.Cancel(chromium.Context))
		listening.Wait()
		if len(requests) != 1 || requests[0] != "file://"+path {
			t.Errorf("the page requested %q", requests)
		}
	})
	return visit{browser.Open(t, chromium, path), chromium, t}
}

func (v visit) expect(what, got, want string) {
	v.t.Helper()
	if got != want {
		v.t.Errorf("%s is %q, and not %q. The page says:\n%s", what, got, want, v.Text("answer"))
	}
}

func (v visit) expectWithin(text string, parts ...string) {
	v.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			v.t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func reportText(p browser.Page) string {
	return p.Evaluate(`document.getElementById("report").shadowRoot.querySelector("body")?.innerText ?? ""`)
}

func (v visit) roles() string {
	v.Until(`document.getElementById("cancel").hidden`)
	return v.Evaluate(`[...document.querySelectorAll("#files select")].map(menu => menu.value).join(" ")`)
}

func (v visit) drop(paths ...string) {
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
		Must(chromedp.Call(v.chromium.Context, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 50, Y: 50, Data: data}))
	}
}

// download clicks a link, and returns the path of the file, which must get the name.
func (v visit) download(id, name string) string {
	dir := v.t.TempDir()
	Must(chromedp.CallBrowser(v.chromium.Context, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}))
	v.Click(id)
	path := filepath.Join(dir, name)
	for range 3000 {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		}
		time.Sleep(10 * time.Millisecond)
	}
	v.t.Fatalf("%s did not arrive, but %v", name, Must(os.ReadDir(dir)))
	return ""
}

// look demands that the page fits a phone and a desktop. With ERSKIT_SCREENSHOTS
// set to a directory, it leaves pictures and a print there.
func (v visit) look(name string) {
	dir := os.Getenv("ERSKIT_SCREENSHOTS")
	for _, window := range []struct {
		name  string
		width int64
	}{{"narrow", 360}, {"wide", 1100}} {
		v.chromium.Do(chromedp.EmulateViewport(window.width, 800))
		overflows := v.Evaluate("String(document.documentElement.scrollWidth > document.documentElement.clientWidth)")
		v.expect("the overflow of "+name+" in a "+window.name+" window", overflows, "false")
		if dir != "" {
			Write(v.t, dir, "page-"+name+"-"+window.name+".png", Must(chromedp.Run(v.chromium.Context, chromedp.FullScreenshot(100))))
		}
	}
	if dir != "" {
		Write(v.t, dir, "page-"+name+".pdf", Must(chromedp.Run(v.chromium.Context, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4)))))
	}
}

// TestPage uses one browser for all its parts, since starting one takes longest.
func TestPage(t *testing.T) {
	v := open(t)
	v.expect("the version", v.Text("version"), testVersion)
	v.expect("the first verdict", v.Text("verdict"), "")
	v.look("empty")
	v.sampleByKeyboard()
	v.savesAndConverts()
	v.sortsAndIsCorrected()
	v.eachVerdict()
	v.namesStayText()
	v.cancels()
	v.cannotConnect()
}

func (v visit) sampleByKeyboard() {
	v.chromium.Do(chromedp.KeyEvent(kb.Tab + kb.Tab + kb.Enter))
	v.expect("the sample's verdict", v.Await("verdict"), "valid")
	v.expect("the focus", v.Evaluate("document.activeElement.id"), "answer")
	v.expectWithin(v.Text("sentence"), "“deed.txt” existed on ")
	v.expectWithin(reportText(v.Page), "Timeline", "erskit "+testVersion)
	const unlabelled = `[...document.querySelectorAll("input, select, button, progress")]
		.filter(control => !control.ariaLabel && !control.labels.length && !(control.type === "button" && control.textContent))
		.map(control => control.outerHTML).join()`
	v.expect("what has no label", v.Evaluate(unlabelled), "")
	v.look("valid")
}

func (v visit) savesAndConverts() {
	v.expectWithin(string(Must(os.ReadFile(v.download("save", "deed.txt.ers.report.html")))), "<!DOCTYPE html>", "Timeline")
	v.Click("convert")
	v.expectWithin(v.Await("method"), "Method: carried")
	v.expectWithin(v.Text("warnings"), "history-carried")
	v.look("converted")
	converted := erskit.Input{Path: v.download("download", "deed.txt.ers.xml"), Data: []string{example("deed.txt")}}
	Must(erskit.Verify(v.t.Context(), converted, erskit.Options{}, func(result erskit.Verified) {
		v.expect("the download", result.Report.Syntax+" "+string(result.Report.Verdict), "xml intact")
	}))
}

func (v visit) sortsAndIsCorrected() {
	stray := Write(v.t, v.t.TempDir(), "letter.txt", "Please find the evidence enclosed.")
	v.drop(stray, filepath.Dir(stray))
	v.expectWithin(v.Text("status"), "takes no folders")
	v.drop(example("contract.txt"), stray, example("contract.txt.ers"))
	v.expect("the verdict after a drop", v.Text("verdict"), "")
	v.expect("the sorting, with the sample gone", v.roles(), "data data proof")
	v.Click("verify")
	v.expect("the verdict with a stray file", v.Await("verdict"), "invalid")
	v.chromium.Do(chromedp.Focus(chromedp.CSS("#files li:nth-child(2) select")), chromedp.KeyEvent("N"))
	v.expect("the correction", v.roles(), "data unused proof")
	v.expect("the verdict after a correction", v.Text("verdict"), "")
	v.Choose("any", example("root.pem"))
	v.Click("verify")
	v.expect("the corrected verdict", v.Await("verdict"), "valid")
	v.expect("the sentence", v.Text("sentence"), "“contract.txt” existed on 2 March 2020 at 09:30:00 UTC.")
	v.expectWithin(v.Text("notes"), "root.pem", "says nothing about “letter.txt”")
}

func (v visit) eachVerdict() {
	record := example("deed.txt.ers")
	deed := []string{example("deed.txt")}
	forged := Write(v.t, v.t.TempDir(), "deed.txt", "The field passes to the youngest child.")
	otherRoot := Write(v.t, v.t.TempDir(), "other-root.der", Signer().Cert.Raw)
	for _, c := range []struct {
		verdict, proof string
		data, trust    []string
		says           string
	}{
		{"intact", record, deed, nil, "Anyone can make a time-stamp"},
		{"invalid", record, []string{forged}, nil, "differs from what was time-stamped"},
		{"indeterminate", record, deed, []string{otherRoot}, "do not vouch for"},
		{"unreadable", forged, nil, nil, "not an evidence record"},
	} {
		v.expect("the verdict", v.Verify(c.proof, c.data, c.trust...), c.verdict)
		v.expectWithin(v.Text("answer"), c.says)
		v.look(c.verdict)
	}
}

func (v visit) namesStayText() {
	const markup = "<img src=x onerror=document.title=1>&amp;"
	data := Write(v.t, v.t.TempDir(), markup+"\u202etxt.exe", Must(os.ReadFile(example("deed.txt"))))
	v.expect("the verdict", v.Verify(example("deed.txt.ers"), []string{data}), "intact")
	for _, text := range []string{v.Text("sentence"), v.Text("files"), reportText(v.Page)} {
		v.expectWithin(text, markup+"\ufffdtxt.exe")
	}
}

// sparse returns a file of zeros that takes no room on the disk.
func sparse(t *testing.T, size int64) string {
	path := Write(t, t.TempDir(), "large.bin", "")
	return Must(path, os.Truncate(path, size))
}

func (v visit) cancels() {
	v.Choose("data", sparse(v.t, 3<<30))
	v.Click("verify")
	v.Until(`document.getElementById("progress").value > 0 && document.getElementById("doing").textContent === "reading large.bin"`)
	v.look("working")
	v.Click("cancel")
	v.Until(`document.getElementById("status").textContent === "Cancelled."`)
	v.expect("the verdict of a cancelled run", v.Text("verdict"), "")
	v.expect("the verdict after that", v.Verify(example("deed.txt.ers"), []string{example("deed.txt")}), "intact")
}

// cannotConnect tries from a worker, which the policy must bind as it does the page.
func (v visit) cannotConnect() {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	attempt := `fetch("` + server.URL + `", {mode: "no-cors"}).then(() => postMessage("sent"), () => postMessage("refused"))`
	outcome := v.Evaluate("new Promise(done => { new Worker(URL.createObjectURL(new Blob([`" + attempt + "`]))).onmessage = event => done(event.data) })")
	if outcome != "refused" || requests.Load() > 0 {
		v.t.Errorf("the request was %s, and %d arrived", outcome, requests.Load())
	}
}
