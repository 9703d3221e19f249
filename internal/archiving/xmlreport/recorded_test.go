package xmlreport_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/verify"
)

var (
	codesOnly = cmp.Options{cmpopts.IgnoreFields(peer.XMLResult{}, "Message"), cmpopts.IgnoreFields(peer.XMLStamp{}, "Issuer", "Serial")}
	// BSI's verifier compares the data with the imprint again under SigMathOK, where we give the signature alone.
	butSignature = cmpopts.IgnoreFields(peer.XMLStamp{}, "Signature")
	// It does not see the source within a sealed record.
	butSource = cmpopts.IgnoreSliceElements(func(e peer.XMLEntry) bool { return strings.HasSuffix(e.Object.Name, "/source") })
)

// recorded returns what BSI's verifier wrote. It ran offline, which is like having no trust anchor.
func recorded(t *testing.T, name string) []peer.XMLEntry {
	return peer.ReadXMLReport(t, string(Must(os.ReadFile(filepath.Join(peer.TRESOR(t), "samples", name))))).Entries
}

func wantCodes(t *testing.T, name string, report *verify.Report, exceptions ...cmp.Option) {
	t.Helper()
	ours := peer.ReadXMLReport(t, written(t, report)).Entries
	options := append(exceptions, codesOnly, cmpopts.IgnoreFields(peer.XMLEntry{}, "Object"))
	if diff := cmp.Diff(recorded(t, name), ours, options...); diff != "" {
		t.Errorf("%s (-BSI +ours): %s%v", name, diff, report.Findings)
	}
}

func TestFaultsGetTheCodesOfTheRecordedReports(t *testing.T) {
	complete := func(year int) *TSA {
		tsa := At(year)
		tsa.CRLs = [][]byte{Root().CRL(testtsa.List{From: Year(year), Until: Year(2100)})}
		return tsa
	}
	wrappedOCSP := complete(2010)
	wrappedOCSP.OCSP = [][]byte{Root().OCSP(testtsa.Answer{About: Signer(), From: Year(2010)})}
	sound := Create(ers.ASN1, complete(2010), "text")
	asXML := Create(ers.XML, complete(2010), "text")
	sealed := Must(convert.Convert(t.Context(), asXML, Data("text"), convert.Options{To: ers.ASN1, Method: convert.Sealed, TSA: complete(2015)})).Record
	basisERS := verify.Options{Profile: verify.TRESOR, At: Year(2023)}

	faultless := judged(t, basisERS, Rehash(Renew(sound, complete(2015)), complete(2020), "text"), "text")
	wantCodes(t, "reports/bsi-xaip-rehashed-no-fault.xml", faultless)
	wantCodes(t, "s4-live/Verify-response.xml", faultless)
	wantCodes(t, "reports/bsi-ocsp-form.xml", judged(t, basisERS, Create(ers.ASN1, wrappedOCSP, "text"), "text"))
	wantCodes(t, "reports/bsi-sealed-cryptoinfos.xml", judged(t, basisERS, sealed, "text"), butSource)
	wantCodes(t, "reports/bsi-token-without-revocation.xml", judged(t, basisERS, Renew(sound, At(2015)), "text"), butSignature)
	wantCodes(t, "reports/bsi-wrong-data.xml", judged(t, basisERS, Rehash(sound, At(2020), "text"), "other"), butSignature)
}

func TestBSIsOwnPackagesGetTheRecordedCodes(t *testing.T) {
	cases := peer.Containers(t)
	verified := func(id string, profile verify.Profile) (report *verify.Report) {
		c := cases[slices.IndexFunc(cases, func(c peer.ContainerCase) bool { return strings.HasSuffix(c.ID, id) })]
		v := Must(verify.New(verify.Options{Profile: profile, At: Year(2026)}))
		in := erskit.Input{Path: c.Container}
		if c.Record != "" {
			in = erskit.Input{Path: c.Record, Data: []string{c.Container}}
		}
		Must(erskit.Verify(t.Context(), in, erskit.Options{Verifier: v}, func(only erskit.Verified) { report = only.Report }))
		return report
	}
	wantCodes(t, "reports/bsi-xaip-two-versions.xml", verified("bsi-erv-xaip-ok-sig-ers-2version", verify.Compatible))
	wantCodes(t, "reports/bsi-xaip-rehashed-no-fault.xml", verified("bsi-erv-xaip-ok-rehashed", verify.Compatible))
	// The strict profile, like BSI's verifier by default, takes one order of the hashes only.
	// The recorded record has one chain more, so only the one in the other order is compared.
	lastStampOnly := cmp.Transformer("last", func(r *peer.XMLRecord) peer.XMLStamp { return r.Stamps()[len(r.Stamps())-1] })
	wantCodes(t, "reports/bsi-hash-order.xml", verified("bsi-erv-xaip-sorted-sha512-govtsp", verify.Strict), lastStampOnly)
}
