package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"syscall/js"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/cmd/erskit-web/internal/desk"
)

// version is set by the linker for a release.
var version string

func ownVersion() string {
	info, found := debug.ReadBuildInfo()
	if !found {
		info = &debug.BuildInfo{}
	}
	return cmp.Or(version, info.Main.Version, "(devel)")
}

// message is what the page hears. Exactly one field is set.
type message struct {
	Version    string           `json:"version,omitempty"`
	Progress   *position        `json:"progress,omitempty"`
	Sorted     []desk.Sorted    `json:"sorted,omitempty"`
	Answer     *desk.Answer     `json:"answer,omitempty"`
	Conversion *desk.Conversion `json:"conversion,omitempty"`
}

// post sends m to the page, with the content of a file to save if there is one.
func post(m message, file []byte) {
	text, err := json.Marshal(m)
	if err != nil {
		panic(err) // a message has only plain fields
	}
	content := js.Global().Get("Uint8Array").New(len(file))
	js.CopyBytesToJS(content, file)
	js.Global().Call("reply", string(text), content)
}

func main() {
	// A callback must not block, so the work is done here, one request at a time.
	requests := make(chan js.Value, 1)
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, events []js.Value) any {
		requests <- events[0].Get("data")
		return nil
	}))
	post(message{Version: ownVersion()}, nil)
	for request := range requests {
		serve(request)
	}
}

func serve(request js.Value) {
	watcher := &meter{}
	ctx := erskit.WithProgress(context.Background(), watcher.phase)
	given := filesOf(request.Get("files"), watcher)
	switch verb := request.Get("verb").String(); verb {
	case "sort":
		post(message{Sorted: desk.Sort(ctx, given)}, nil)
	case "verify":
		answer := desk.Verify(ctx, given, ownVersion())
		post(message{Answer: &answer}, answer.Report)
	case "convert":
		conversion := desk.Convert(ctx, given)
		post(message{Conversion: &conversion}, conversion.Content)
	default:
		panic(fmt.Sprintf("the page asked for %q", verb))
	}
}
