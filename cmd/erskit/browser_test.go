package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/webpage"
)

const markupName = `<img src=x onerror=document.title=1>&amp;`

func browser(t *testing.T) context.Context {
	peer.Need(t, "chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

func evaluate[T string | int | bool](ctx context.Context, script string) T {
	return fixture.Must(chromedp.Run(ctx, chromedp.Evaluate[T](script)))
}

// openPage checks what must hold for every page. With ERSKIT_SCREENSHOTS set to
// a directory, it leaves a picture and a print there.
func openPage(ctx context.Context, t *testing.T, path string, holds ...string) {
	t.Helper()
	fixture.Must(path, chromedp.Do(ctx, chromedp.Navigate("file://"+path)))
	for _, width := range []int64{400, 1100} {
		if fixture.Must(path, chromedp.Do(ctx, chromedp.EmulateViewport(width, 800))); evaluate[bool](ctx, "document.documentElement.scrollWidth > innerWidth") {
			t.Errorf("%s is wider than a window of %d pixels", path, width)
		}
	}
	if n := evaluate[int](ctx, `document.querySelectorAll("script, img, link, iframe, [src], [href]").length`); n > 0 {
		t.Errorf("%s has %d elements that load or run something", path, n)
	}
	text := evaluate[string](ctx, "document.body.innerText")
	for _, want := range holds {
		if !strings.Contains(text, want) {
			t.Errorf("%s does not show %q:\n%s", path, want, text)
		}
	}
	printed := fixture.Must(chromedp.Run(ctx, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	if sheets := bytes.Count(printed, []byte("/Type /Page\n")); sheets < 1 || sheets > 4 {
		t.Errorf("%s prints on %d sheets", path, sheets)
	}
	if dir := os.Getenv("ERSKIT_SCREENSHOTS"); dir != "" {
		fixture.Write(t, dir, filepath.Base(path)+".png", fixture.Must(chromedp.Run(ctx, chromedp.FullScreenshot(100))))
		fixture.Write(t, dir, filepath.Base(path)+".pdf", printed)
	}
}

// variedArchive has records of authorities that run out in different years, and some that are bad.
func variedArchive(t *testing.T, dir string) {
	for i, count := range []int{2, 9, 25, 14, 6} {
		until := fixture.Year(time.Now().Year() + []int{-1, 1, 2, 5, 30}[i])
		tsa := fixture.By(fixture.Root().Issue(testtsa.Template{Name: fmt.Sprint("Example TSA ", i+1), From: fixture.Year(2000), Until: until}), fixture.Year(2020))
		for j := range count {
			name := fmt.Sprintf("%d/deed-%d.pdf", 2015+i, j)
			fixture.Write(t, dir, name, name)
			fixture.Write(t, dir, name+".ers", fixture.CreateWith(ers.ASN1, []ers.Hash{ers.SHA256, ers.SHA512}[j%2], tsa, name).Bytes())
		}
	}
	fixture.Write(t, dir, markupName, "rotten")
	fixture.Write(t, dir, markupName+".ers", fixture.History(ers.XML, "as it was").Bytes())
	fixture.Write(t, dir, "2016/cut.ers", "")
	fixture.Write(t, dir, "notes.txt", "no record")
}

func TestPagesInChromium(t *testing.T) {
	needUnix(t)
	t.Parallel()
	ctx, dir := browser(t), t.TempDir()
	archive, root := filepath.Join(dir, "archive"), fixture.Write(t, dir, "root.der", fixture.Root().Cert.Raw)
	variedArchive(t, archive)
	about := []string{"by erskit ", "--trust " + root, webpage.SHA256(fixture.Root().Cert.Raw)}

	page, table := filepath.Join(dir, "archive.html"), filepath.Join(dir, "archive.csv")
	exits(t, 1, "verify", archive, "--trust", root, "--html", page, "--csv", table)
	openPage(ctx, t, page, slices.Concat(about, []string{markupName, "data-mismatch", "Example TSA 3", "sha512", "notes.txt", webpage.SHA256(fixture.Must(os.ReadFile(table)))})...)
	if top := strings.Fields(evaluate[string](ctx, `document.querySelector("h1 .verdict").innerText + " " + document.querySelector(".totals").innerText`)); strings.Join(top, " ") != "invalid 58 judged 1 invalid 1 unreadable 2 indeterminate 54 valid" {
		t.Errorf("the page opens with %q", top)
	}
	// The year with 25 renewals has the full height, and the one with 9 its share of that.
	if heights := evaluate[string](ctx, `[2, 3].map(i => Math.round(25 * [...document.querySelectorAll(".bars")[i].querySelectorAll("i")].reduce((sum, bar) => sum + bar.offsetHeight, 0) / document.querySelector(".bars").clientHeight)).join()`); heights != "9,25" {
		t.Errorf("the bars stand for %s renewals", heights)
	}

	page, record := filepath.Join(dir, "record.html"), filepath.Join(archive, markupName+".ers")
	exits(t, 1, "verify", record, "--trust", root, "--html", page)
	openPage(ctx, t, page, slices.Concat(about, []string{markupName, "no trusted list names it", webpage.SHA256(fixture.Must(os.ReadFile(record)))})...)
	deciding, others := evaluate[string](ctx, `document.querySelector(".box .deciding").innerText`), evaluate[string](ctx, `document.querySelector(".others").innerText`)
	if !strings.Contains(deciding, "data-mismatch") || strings.Contains(others, "data-mismatch") || !strings.Contains(others, "revocation-missing") {
		t.Errorf("%q decides, and the others are %q", deciding, others)
	}

	page = filepath.Join(dir, "container.html")
	exits(t, 0, "verify", "../../conformance/vectors/cms/internal.cms", "--integrity-only", "--html", page)
	openPage(ctx, t, page, "Embedded record 1", "not judged")
}
