//go:build !js

package main

import (
	"fmt"
	"os"
)

func main() {
	fmt.Fprintln(os.Stderr, "erskit-web runs only in a browser; build its page with: go run ./internal/dev/web OUT.html")
	os.Exit(2)
}
