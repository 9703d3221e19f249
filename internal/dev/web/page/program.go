package page

import (
	"bytes"
	"compress/gzip"
	"encoding/ascii85"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const mainPackage = "github.com/erskit/erskit/cmd/erskit-web"

// withoutHTTP2 is a build tag of net/http. The page makes no request, and is 200 kB smaller for it.
const withoutHTTP2 = "nethttpomithttp2"

// goCommand runs the go command for js/wasm, and returns what it prints.
func goCommand(args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w; run this within the checkout", args[0], err)
	}
	return out, nil
}

func goLine(args ...string) (string, error) {
	out, err := goCommand(args...)
	return strings.TrimSpace(string(out)), err
}

// program returns the WebAssembly module, gzipped and as text.
func program(version string) (string, error) {
	scratch, err := os.MkdirTemp("", "erskit-web-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // the system clears what is left
	path := filepath.Join(scratch, "erskit.wasm")
	linkerFlags := "-s -w -X main.version=" + version
	if _, err := goCommand("build", "-trimpath", "-tags", withoutHTTP2, "-ldflags", linkerFlags, "-o", path, mainPackage); err != nil {
		return "", err
	}
	module, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write(module); err != nil {
		return "", err
	}
	if err := packer.Close(); err != nil {
		return "", err
	}
	return asText(packed.Bytes()), nil
}

// asText is Ascii85, which is 6% shorter than base64. It has "~" in place of "<",
// which could end the script element. worker.js reads it.
func asText(content []byte) string {
	text := make([]byte, ascii85.MaxEncodedLen(len(content)))
	length := ascii85.Encode(text, content)
	return strings.ReplaceAll(string(text[:length]), "<", "~")
}
