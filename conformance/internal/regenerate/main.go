// Regenerate replaces conformance/vectors and the page of features with the
// generator's output. Its argument is the root of the checkout.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing/fstest"

	"github.com/erskit/erskit/conformance/internal/generator"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "regenerate:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("name the root of the checkout")
	}
	if _, err := os.Stat(filepath.Join(args[0], "conformance", "internal", "generator")); err != nil {
		return fmt.Errorf("%s is not the root of the checkout: %w", args[0], err)
	}
	files := fstest.MapFS{}
	dir := filepath.Join(args[0], "conformance", "vectors")
	for name, content := range generator.Files() {
		files[name] = &fstest.MapFile{Data: content}
	}
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := os.CopyFS(dir, files); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(args[0], "conformance", "adapters", "FEATURES.md"), generator.FeaturePage(), 0o644)
}
