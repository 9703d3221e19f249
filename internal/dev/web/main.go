// Web builds the page that verifies a record in a browser, as one HTML file. Run
// it within the checkout:
//
//	go run ./internal/dev/web OUT.html
package main

import (
	"log"
	"os"
	"strings"

	"github.com/erskit/erskit/internal/dev/web/page"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 || strings.HasPrefix(os.Args[1], "-") {
		log.Fatal("usage: go run ./internal/dev/web OUT.html")
	}
	content, err := page.Build("")
	if err != nil {
		log.Fatal(err)
	}
	if err := atomicfile.Write(os.Args[1], content, atomicfile.Replace); err != nil {
		log.Fatal(err)
	}
}
