package verify_test

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

// allocated returns the bytes that reading and verifying a record allocate, which
// measures work without a clock.
func allocated(t *testing.T, evidence *ers.Evidence) (size uint64, err error) {
	stored := Must(Codecs[ers.ASN1].Encode(evidence)).Bytes()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err = verify.Integrity().Verify(t.Context(), Must(anyers.Parse(stored)), Data("data")...)
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, err
}

func wantLimit(t *testing.T, err error, what string) {
	t.Helper()
	if !errors.As(err, new(*limits.Error)) || !strings.Contains(err.Error(), what) {
		t.Errorf("no limit on %s: %v", what, err)
	}
}

func chainsOf(first ers.Stamp, later int) []ers.Chain {
	plain := ers.Chain{Stamps: []ers.Stamp{stampOver(nil, ers.SHA256.Sum())}}
	return append([]ers.Chain{{Stamps: []ers.Stamp{first}}}, slices.Repeat([]ers.Chain{plain}, later)...)
}

func TestEarlierChainsAreHashedWithinBounds(t *testing.T) {
	first := stampOver(nil, ers.SHA256.Sum([]byte("data")))
	first.Attributes = []ers.Attribute{{Kind: ers.KindASN1, Type: "2.999.1", Value: ber.Encode(ber.Set, bytes.Repeat([]byte{5, 0}, 1<<21))}}
	if size, err := allocated(t, &ers.Evidence{Chains: chainsOf(first, 1)}); err != nil || size > 1<<20 {
		t.Errorf("two million values take %d bytes: %v", size, err)
	}
	_, err := allocated(t, &ers.Evidence{Chains: chainsOf(first, limits.Chains-1)})
	wantLimit(t, err, "bytes of a record to hash")
}

func TestSignersAreSoughtWithinBounds(t *testing.T) {
	evidence, authority := &ers.Evidence{}, At(2010)
	for i := range 1000 {
		twin := bytes.Replace(Signer().Cert.Raw, []byte("Example TSA"), fmt.Appendf(nil, "Exam%07d", i), 1)
		evidence.Info = append(evidence.Info, ers.Attribute{Kind: ers.KindCertificate, Value: twin})
	}
	authority.Certificates = [][]byte{}
	var distinct []ers.Stamp
	for i := range 400 {
		distinct = append(distinct, ers.Stamp{Hash: ers.SHA256, Token: authority.Token("sha256", ers.SHA256.Sum(fmt.Append(nil, i))), TokenType: ers.RFC3161})
	}
	evidence.Chains = []ers.Chain{{Stamps: slices.Repeat(distinct[:1], 4000)}}
	if size, err := allocated(t, evidence); err != nil || size > 50<<20 {
		t.Errorf("one token, repeated, takes %d bytes: %v", size, err)
	}
	evidence.Chains = []ers.Chain{{Stamps: distinct}}
	_, err := allocated(t, evidence)
	wantLimit(t, err, "bytes of a record to hash")
}

func TestWorkOnTokensIsCharged(t *testing.T) {
	signer := Root().Issue(testtsa.Template{Name: "Slow", Key: testtsa.Brainpool384, From: Year(2000), Until: Year(2100)})
	slow := Must(token.Parse(By(signer, Year(2010)).Token("sha256", ers.SHA256.Sum())))
	var work limits.Work
	var err error
	for range limits.SignatureWork/signer.Cert.Key.Cost() + 1 {
		_, err = slow.CheckWithin(&work, nil)
	}
	wantLimit(t, err, "work on the signatures")

	authority := At(2010)
	var stamps []ers.Stamp
	for i := range 9 {
		authority.Certificates = [][]byte{ber.EncodeSequence(ber.EncodeInt(int64(i)), make([]byte, limits.TokenCertificateBytes/8))}
		stamps = append(stamps, ers.Stamp{Hash: ers.SHA256, Token: authority.Token("sha256", ers.SHA256.Sum()), TokenType: ers.RFC3161})
	}
	_, err = allocated(t, &ers.Evidence{Chains: []ers.Chain{{Stamps: stamps}}})
	wantLimit(t, err, "certificates in a record's tokens")
}

func TestPartsOfATokenAreBounded(t *testing.T) {
	long, attributed := At(2010), At(2010)
	long.Extensions = []testtsa.Extension{{OID: "2.999.1", Value: make([]byte, limits.TSTInfoBytes)}}
	attributed.SignedAttributes = [][]byte{ber.EncodeAttribute(ber.MustOID("2.999.1"), ber.Encode(ber.OctetString, make([]byte, limits.SignedAttributeBytes)))}
	for what, authority := range map[string]*TSA{"TSTInfo": long, "signed attributes": attributed} {
		_, err := token.Parse(authority.Token("sha256", ers.SHA256.Sum()))
		wantLimit(t, err, what)
	}
}

func TestSmallItemsAreCounted(t *testing.T) {
	empty := ber.EncodeSequence()
	first := stampOver(nil, ers.SHA256.Sum())
	first.Attributes = []ers.Attribute{{Kind: ers.KindASN1, Type: "2.999.1", Value: bytes.Repeat(empty, limits.AttributeValues+1)}}
	_, err := Codecs[ers.ASN1].Encode(&ers.Evidence{Chains: chainsOf(first, 0)})
	wantLimit(t, err, "values of attributes")

	authority := At(2010)
	authority.CRLs = slices.Repeat([][]byte{empty}, limits.RevocationItems)
	stamp := ers.Stamp{Hash: ers.SHA256, Token: authority.Token("sha256", ers.SHA256.Sum()), TokenType: ers.RFC3161}
	_, err = allocated(t, &ers.Evidence{Chains: []ers.Chain{{Stamps: slices.Repeat([]ers.Stamp{stamp}, limits.AttributeValues/limits.RevocationItems)}}})
	wantLimit(t, err, "items in tokens")
}

func TestNodesOfSourcesAddUp(t *testing.T) {
	bulky := ers.Attribute{Kind: ers.KindXML, Value: []byte(`<SupportingInformation xmlns="urn:ietf:params:xml:ns:ers" Type="t">` + strings.Repeat("<a/>", limits.XMLNodes/2) + "</SupportingInformation>")}
	evidence := &ers.Evidence{Info: []ers.Attribute{bulky}, Chains: chainsOf(stampOver(nil, ers.SHA256.Sum()), 0)}
	evidence.Info = append(evidence.Info, ers.Attribute{Kind: ers.KindSource, Value: Must(Codecs[ers.XML].Encode(evidence)).Bytes()})
	_, err := verify.Integrity().Verify(t.Context(), Must(Codecs[ers.XML].Encode(evidence)))
	wantLimit(t, err, "nodes in a record and its sources")
}
