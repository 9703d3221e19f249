// Package page puts cmd/erskit-web, its assets and a sample into one HTML file.
package page

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/erskit/erskit/internal/dev/release/licence"
)

// largest is the size in bytes that the page must stay under, to go by e-mail.
const largest = 8_000_000

// parts are what page.html takes. Each is ready to stand in its place as it is.
type parts struct {
	Policy, Style, Script, Worker, Program, Samples, Licences string
}

// Build returns the page. Without a version it shows the one that the go command records.
func Build(version string) ([]byte, error) {
	checkout, err := goLine("list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return nil, err
	}
	assets := filepath.Join(checkout, "cmd", "erskit-web", "assets")
	layout, err := template.ParseFiles(filepath.Join(assets, "page.html"))
	if err != nil {
		return nil, err
	}
	var p parts
	if err := p.readAssets(assets); err != nil {
		return nil, err
	}
	if p.Samples, err = samples(filepath.Join(checkout, "testdata")); err != nil {
		return nil, err
	}
	if p.Licences, err = licences(); err != nil {
		return nil, err
	}
	if p.Program, err = program(version); err != nil {
		return nil, err
	}
	var page bytes.Buffer
	if err := layout.Execute(&page, p); err != nil {
		return nil, err
	}
	if page.Len() >= largest {
		return nil, fmt.Errorf("the page has %d bytes, and must stay under %d", page.Len(), largest)
	}
	return page.Bytes(), nil
}

func (p *parts) readAssets(dir string) error {
	goRoot, err := goLine("env", "GOROOT")
	if err != nil {
		return err
	}
	asset := func(name string) string { return filepath.Join(dir, name) }
	if p.Style, err = joined(asset("page.css")); err != nil {
		return err
	}
	if p.Worker, err = joined(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"), asset("worker.js")); err != nil {
		return err
	}
	script, err := joined(asset("engine.js"), asset("result.js"), asset("page.js"))
	if err != nil {
		return err
	}
	p.Script = "\"use strict\";\n" + script
	p.Policy = policy(p.Script)
	return nil
}

// policy allows the one script and its worker, and no connection. Styles are allowed
// inline, since the report places its timeline by them.
func policy(script string) string {
	digest := sha256.Sum256([]byte(script))
	return strings.Join([]string{
		"default-src 'none'",
		"connect-src 'none'",
		"script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "' 'wasm-unsafe-eval'",
		"worker-src blob:",
		"style-src 'unsafe-inline'",
		"base-uri 'none'",
		"form-action 'none'",
	}, "; ")
}

// joined returns the files as one text. A browser hashes a script with its line
// ends made LF, which a checkout on Windows may have changed.
func joined(paths ...string) (string, error) {
	var text strings.Builder
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		text.WriteString(strings.ReplaceAll(string(content), "\r\n", "\n"))
	}
	return text.String(), nil
}

type sample struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

// samples returns a renewed record, its data and its root, as JSON.
func samples(dir string) (string, error) {
	var all []sample
	for _, name := range []string{"deed.txt.ers", "deed.txt", "root.pem"} {
		content, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return "", err
		}
		all = append(all, sample{name, content})
	}
	text, err := json.Marshal(all)
	return string(text), err
}

// licences are within the page, since it is handed on alone.
func licences() (string, error) {
	texts, err := licence.Of(mainPackage, goCommand)
	var all strings.Builder
	for _, text := range texts {
		fmt.Fprintf(&all, "%s\n\n%s\n", text.Name, text.Content)
	}
	return html.EscapeString(all.String()), err
}
