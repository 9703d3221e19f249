package erskit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/verify"
)

func ExampleVerify() {
	var trust verify.Options
	if err := (verify.TrustFiles{Anchors: []string{"testdata/root.pem"}}).AddTo(&trust); err != nil {
		log.Fatal(err)
	}
	verifier, err := verify.New(trust)
	if err != nil {
		log.Fatal(err)
	}
	in := erskit.Input{Path: "testdata/contract.txt.ers"}
	_, err = erskit.Verify(context.Background(), in, erskit.Options{Verifier: verifier}, func(v erskit.Verified) {
		fmt.Println(v.Report.Verdict, v.Report.Data, v.Report.ExistedAt)
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: valid [testdata/contract.txt] 2020-03-02 09:30:00 +0000 UTC
}
