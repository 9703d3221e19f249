package ers_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/wire/ber"
)

func TestASealListsItsValidationData(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		source, certificate := Create(ers.ASN1, At(2010), "a"), Root().Cert.Raw
		validation := []ers.Attribute{{Kind: ers.KindCertificate, Value: certificate}}
		seal := Must(Must(ers.Seal(Codecs[syntax], ers.SHA256, source, validation, Data("a")...)).Stamp(t.Context(), At(2020)))
		mark := ber.MustOID("2.25.237796553024950714031730963311587486043.6").DER()
		var want [][]byte
		for _, member := range [][]byte{[]byte("a"), source.Bytes(), mark, ber.EncodeSequence(mark, certificate)} {
			want = append(want, ers.SHA256.Sum(member))
		}
		if slices.SortFunc(want, bytes.Compare); !slices.EqualFunc(seal.Initial().Leaves(), want, bytes.Equal) || len(seal.SealedMembers()) != 3 || seal.Carried() {
			t.Errorf("the first list is %x", seal.Initial().Leaves())
		}
	})
}

func TestEqualMembersAreAGroupWithATree(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		record := Must(Must(ers.Create(Codecs[syntax], ers.SHA256, Data("same", "same")...)).Stamp(t.Context(), At(2020)))
		if tree := record.Initial().Tree; len(tree) != 1 || len(tree[0]) != 2 {
			t.Errorf("the tree is %x", tree)
		}
	})
}

func TestNewChainsOverXMLDataCoverComments(t *testing.T) {
	const inclusive, exclusive = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments", "http://www.w3.org/2001/10/xml-exc-c14n#"
	for _, c := range []struct{ data, asked, want string }{{"<a/>", "", inclusive}, {"text", "", exclusive}, {"<a/>", exclusive, exclusive}, {"text", inclusive, inclusive}} {
		form := ers.Form{Hash: ers.SHA256, Canonicalization: ers.Canonicalization{URI: c.asked}}
		record := Must(Must(form.Create(Codecs[ers.XML], Data(c.data)...)).Stamp(t.Context(), At(2020)))
		record = Must(Must(form.RenewHashTree(record, Data(c.data)...)).Stamp(t.Context(), At(2021)))
		for i, chain := range record.Chains {
			if chain.Canonicalization.URI != c.want {
				t.Errorf("%+v: chain %d names %s", c, i+1, chain.Canonicalization.URI)
			}
		}
	}
}
