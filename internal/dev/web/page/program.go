package page

import (
	"bytes"
	"compress/gzip"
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

// asText puts seven bits in each character, which takes an eighth less room than
// base64. worker.js reads it.
func asText(content []byte) string {
	var text strings.Builder
	var pending, count uint // the low count bits of pending are not yet written
	for _, b := range content {
		pending = pending<<8 | uint(b)
		count += 8
		for count >= 7 {
			count -= 7
			text.WriteRune(characterOf(pending >> count))
		}
	}
	if count > 0 {
		text.WriteRune(characterOf(pending << (7 - count)))
	}
	return text.String()
}

// characterOf takes the low seven bits. It sets the eighth in the characters that
// HTML would change, or that could end the script element.
func characterOf(bits uint) rune {
	character := rune(bits & 0x7f)
	if character == 0 || character == '\r' || character == '<' {
		return character | 0x80
	}
	return character
}
