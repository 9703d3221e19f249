// Erskit-web is the program within the page that verifies a record in a browser.
// It runs as js/wasm in a worker, and answers the requests of assets/page.js.
// This builds the page:
//
//	go run ./internal/dev/web OUT.html
package main
