package archive_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/dev/fixture"
)

func Example() {
	server := httptest.NewServer(fixture.Now()) // stands for a real authority
	defer server.Close()

	ctx, authority := context.Background(), &tsa.Client{URL: server.URL}
	data := []*ers.Object{ers.Bytes("note", []byte("Paid in full."))}
	created, err := archive.Create(ctx, data, archive.CreateOptions{TSA: authority})
	if err != nil {
		log.Fatal(err)
	}
	renewed, err := archive.Renew(ctx, created.Record, data, archive.RenewOptions{TSA: authority, Hash: ers.SHA512})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(renewed.Method, "gives", len(renewed.Record.Chains), "chains")
	// Output: hash-tree-renewal gives 2 chains
}
