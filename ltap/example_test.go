package ltap_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"
	"os"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
)

func Example() {
	authority := httptest.NewServer(fixture.Now()) // stands in for a real TSA
	defer authority.Close()
	dir, err := os.MkdirTemp("", "store")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // an example

	server, err := ltap.Open(dir, ltap.ServerOptions{TSA: &tsa.Client{URL: authority.URL}, Batch: 10 * time.Millisecond})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close() //nolint:errcheck // an example
	listener := httptest.NewServer(server)
	defer listener.Close()

	ctx, client := context.Background(), &ltap.Client{URL: listener.URL}
	reference, err := client.Archive(ctx, []byte("We agree."), ltap.MetaData{ltap.Attribute(ltap.AttributeName, "contract.txt")})
	if err != nil {
		log.Fatal(err)
	}
	object, err := client.Export(ctx, reference, ers.XML)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s says %q, and its %s record is %s\n", object.Name, object.Data, object.Record.Syntax, object.Verdict)
	// Output: contract.txt says "We agree.", and its xml record is intact
}
