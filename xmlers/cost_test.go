package xmlers_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/xmlers"
)

func TestCostlyLinksAreRefusedBeforeAnyIsHashed(t *testing.T) {
	costly := CostlyXML(8)
	for _, name := range []string{"repeated declarations", "elements", "escapes", "comments between chains", "inherited attributes", "namespace look-ups"} {
		record, err := xmlers.Parse([]byte(costly[name]()))
		stampErr := err
		if err == nil {
			_, err = record.ChainLinks(1, record.Chains[1].Form())
			_, stampErr = record.StampDigests(0, 0, ers.SHA256)
		}
		if !errors.As(err, new(*limits.Error)) || !errors.As(stampErr, new(*limits.Error)) {
			t.Errorf("%s: %v, %v", name, err, stampErr)
		}
	}
}

func TestAsManyOrdinaryChainsAsAllowedAreNotTooCostly(t *testing.T) {
	record := Must(xmlers.Parse([]byte(XMLWithChains(limits.Chains, func(_ int, chain string) string { return chain }))))
	if _, err := record.ChainLinks(limits.Chains-1, record.Chains[0].Form()); err != nil {
		t.Error(err)
	}
}

func TestGrowthOfACanonicalFormIsBounded(t *testing.T) {
	for uriBytes, refused := range map[int]bool{1990: true, 60: false} {
		data := `<a xmlns:p="urn:` + strings.Repeat("x", uriBytes) + `">` + strings.Repeat("<p:a/>", 60_000) + "</a>"
		err := c14n.Stream(strings.NewReader(data), c14n.RefuseDoctype, c14n.Output{Method: c14n.Method{Kind: c14n.Exclusive}, W: io.Discard})
		if errors.As(err, new(*limits.Error)) != refused {
			t.Errorf("with a URI of %d bytes: %v", uriBytes, err)
		}
	}
}
