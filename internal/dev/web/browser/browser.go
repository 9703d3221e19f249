// Package browser lets tests and benchmarks use the page as a person would, in
// headless Chromium or Firefox.
package browser

import (
	"net/url"
	"testing"
	"time"
)

// Driver is what the two browsers have in common. Any failure ends the test.
type Driver interface {
	Navigate(address string)
	// Choose gives files to the file input with the id.
	Choose(id string, paths ...string)
	Click(id string)
	// Evaluate returns the value of a JavaScript expression, which must be a string.
	Evaluate(expression string) string
}

// Page is the page, open in a browser.
type Page struct {
	Driver
	t testing.TB
}

// Open loads the file, and waits until its program has started.
func Open(t testing.TB, driver Driver, path string) Page {
	t.Helper()
	p := Page{driver, t}
	p.Navigate((&url.URL{Scheme: "file", Path: path}).String())
	p.Await("version")
	return p
}

// Text returns the text of the element with the id.
func (p Page) Text(id string) string {
	return p.Evaluate(`document.getElementById("` + id + `").textContent`)
}

// patience is enough for 2 GB on a busy machine.
const patience = 5 * time.Minute

// Await returns the text of the element with the id, once it has some.
func (p Page) Await(id string) string {
	p.t.Helper()
	p.Until(`document.getElementById("` + id + `").textContent !== ""`)
	return p.Text(id)
}

// Until waits for a JavaScript expression to become true.
func (p Page) Until(condition string) {
	p.t.Helper()
	deadline := time.Now().Add(patience)
	for p.Evaluate("String("+condition+")") != "true" {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s is still false. The page says:\n%s", condition, p.Evaluate("document.body.innerText"))
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// Clear removes all files.
func (p Page) Clear() {
	if p.Evaluate(`String(document.getElementById("clear").hidden)`) == "false" {
		p.Click("clear")
	}
}

// Verify starts afresh with the files, and returns the verdict.
func (p Page) Verify(proof string, data []string, trust ...string) string {
	p.t.Helper()
	p.Clear()
	p.Choose("proof", proof)
	if len(data) > 0 {
		p.Choose("data", data...)
	}
	if len(trust) > 0 {
		p.Choose("trust", trust...)
	}
	p.Click("verify")
	return p.Await("verdict")
}
