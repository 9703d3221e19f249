// Package conformance holds test vectors for RFC 4998 and RFC 6283, and runs
// them against erskit or, through an adapter, any other implementation.
// docs/conformance.md describes the adapter protocol.
package conformance

//go:generate go run ./internal/regenerate ..

import (
	"embed"
	"encoding/json"
	"io/fs"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

//go:embed vectors adapters
var embedded embed.FS

// Files returns the suite: manifest.json, its schema, and the files it names.
func Files() fs.FS { return embeddedDirectory("vectors") }

// Adapters returns the source of the example adapters, a directory for each.
func Adapters() fs.FS { return embeddedDirectory("adapters") }

func embeddedDirectory(name string) fs.FS {
	files, _ := fs.Sub(embedded, name) // fails only for an invalid name
	return files
}

// Vector is an entry of manifest.json. manifest.schema.json explains its fields.
type Vector = manifest.Vector

func loadManifest() (m manifest.Manifest, err error) {
	content, err := fs.ReadFile(Files(), manifest.File)
	if err == nil {
		err = json.Unmarshal(content, &m)
	}
	return m, err
}
