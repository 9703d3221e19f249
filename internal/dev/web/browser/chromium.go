package browser

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/erskit/erskit/internal/dev/peer"
)

// Chromium is a Driver. Its Context is for what chromedp can do besides.
type Chromium struct {
	Context context.Context
	t       testing.TB
}

// StartChromium starts a browser that resolves no name, and ends with the test.
func StartChromium(t testing.TB) Chromium {
	peer.Need(t, "chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath("chromium"),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.Background(), 2*patience)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	c := Chromium{ctx, t}
	c.Navigate("about:blank")
	return c
}

// Do runs the steps, which must succeed.
func (c Chromium) Do(steps ...chromedp.Action[chromedp.Void]) {
	c.t.Helper()
	if err := chromedp.Do(c.Context, steps...); err != nil {
		c.t.Fatal(err)
	}
}

func (c Chromium) Navigate(address string) { c.Do(chromedp.Navigate(address)) }

func (c Chromium) Choose(id string, paths ...string) {
	c.Do(chromedp.SetUploadFiles(chromedp.ID(id), paths))
}

func (c Chromium) Click(id string) { c.Do(chromedp.Click(chromedp.ID(id))) }

func (c Chromium) Evaluate(expression string) string {
	c.t.Helper()
	value, err := chromedp.Run(c.Context, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		c.t.Fatalf("%s: %v", expression, err)
	}
	return value
}
