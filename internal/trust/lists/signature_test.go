package lists_test

import (
	"encoding/base64"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/lists"
)

var (
	german, french, stranger = listtest.Signer("DE"), listtest.Signer("FR"), listtest.Signer("stranger")

	sample   = listtest.List{Territory: "DE", Services: []listtest.Service{listtest.Granted("Stamps", Signer().Cert.Raw)}}
	template = sample.Template(german)
	whole    = x.Reference("", x.Transform(x.Enveloped), x.Transform(x.Exclusive))
)

func raw(signers ...*testtsa.Identity) (all [][]byte) {
	for _, s := range signers {
		all = append(all, s.Cert.Raw)
	}
	return all
}

func readOne(content string, signer *testtsa.Identity) *lists.Set {
	return lists.Read([]lists.File{{Name: "list.xml", Content: []byte(content)}}, raw(signer))
}

// edit replaces the first of each old text, which must be there, with the new one after it.
func edit(text string, oldAndNew ...string) string {
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			panic("there is no " + oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	return text
}

func signedAfter(oldAndNew ...string) string {
	return x.Sign(edit(template, oldAndNew...), german, nil)
}

func element(text, name string) string {
	return regexp.MustCompile(`(?s)<` + name + `[ >].*</` + name + `>`).FindString(text)
}

func xpath(expression string) string {
	return x.Transform("http://www.w3.org/TR/1999/REC-xpath-19991116", `<ds:XPath xmlns:t="http://uri.etsi.org/02231/v2#">`+expression+"</ds:XPath>")
}

func TestVariationsOfRealLists(t *testing.T) {
	good := signedAfter()
	rsa := testtsa.Root(testtsa.Template{Name: "RSA", Key: testtsa.RSA2048, From: Year(2000), Until: Year(2021)})
	pss := testtsa.Root(testtsa.Template{Name: "RSA", Key: testtsa.RSA2048, PSSKey: true, Signing: testtsa.Signing{PSS: true}, From: Year(2000), Until: Year(2021)})
	by := func(signer *testtsa.Identity, method string) string {
		return x.Sign(edit(sample.Template(signer), x.ECDSASHA256, method), signer, nil)
	}
	for name, c := range map[string]struct {
		content string
		signer  *testtsa.Identity
	}{
		"plain":                     {good, german},
		"version 5":                 {signedAfter(">6<", ">5<", "<SigningCertificateV2>", "<SigningCertificate>", "</SigningCertificateV2>", "</SigningCertificate>"), german},
		"no names":                  {signedAfter(element(template, "SigningCertificateV2"), "", element(template, "TSPName"), ""), german},
		"root by Id":                {signedAfter(`URI=""`, `URI="#list"`), german},
		"inclusive properties":      {signedAfter(x.Reference("#properties", x.Transform(x.Exclusive)), x.Reference("#properties")), german},
		"XPath":                     {signedAfter(x.Transform(x.Enveloped), xpath("not(ancestor-or-self::ds:Signature)")), german},
		"ECDSA with SHA-512":        {signedAfter("ecdsa-sha256", "ecdsa-sha512"), german},
		"RSA, since expired":        {by(rsa, x.RSASHA256), rsa},
		"PSS":                       {by(pss, x.PSSSHA256), pss},
		"byte-order mark, CRLF":     {"\xef\xbb\xbf" + strings.ReplaceAll(good, "\n", "\r\n"), german},
		"UTF-16":                    {Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(good, "UTF-8", "UTF-16"))), german},
		"comments within values":    {edit(good, "/granted", "/gran<!-- x -->ted", "<TrustServiceStatusList", "<!-- x --><TrustServiceStatusList"), german},
		"white space, zones":        {signedAfter("/granted", "/granted\n ", "2000-01-01T00:00:00Z", " 2000-01-01T01:00:00.000+01:00", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00"), german},
		"another certificate first": {edit(good, "<ds:X509Data>", "<ds:X509Data><ds:X509Certificate>"+base64.StdEncoding.EncodeToString(french.Cert.Raw)+"</ds:X509Certificate>"), german},
	} {
		set := readOne(c.content, c.signer)
		if services := set.ServicesOf(Signer().Cert); len(services) != 1 || !services[0].At(Year(2000)).Good || !services[0].At(Year(2020)).Qualified {
			t.Errorf("%s: %d services; %v", name, len(services), set.Lists[0].Problem)
		}
		// Not every xmlsec1 has PSS, and it takes the first of unrelated certificates.
		if name != "PSS" && name != "another certificate first" && !xmlsecAccepts(t, []byte(c.content)) {
			t.Errorf("%s: xmlsec1 refuses it", name)
		}
	}
}

func TestRefusedLists(t *testing.T) {
	good := signedAfter()
	signature, root := element(good, "ds:Signature"), element(good, "TrustServiceStatusList")
	forged := edit(strings.Replace(root, signature, "", 1), "Stamps", "Forged")
	byID := element(signedAfter(`URI=""`, `URI="#list"`), "TrustServiceStatusList")
	moved := element(byID, "ds:Signature")
	wrap := func(outer, inner string) string {
		return edit(outer, "</TrustServiceStatusList>", inner+"</TrustServiceStatusList>")
	}
	late := edit(template, "<SigningTime>2020", "<SigningTime>2201")
	twin := testtsa.Root(testtsa.Template{Name: "Twin", Seed: "List Signer DE", From: Year(2000), Until: Year(2200)})
	encoded := base64.StdEncoding.EncodeToString
	for _, c := range []struct{ content, problem string }{
		{edit(good, "Stamps", "Stomps"), "has changed"},
		{edit(good, "<SigningTime>2020", "<SigningTime>2021"), "has changed"},
		{x.Sign(template, stranger, nil), "does not verify"},
		{forged, "not signed"},
		{good[:len(good)/2], "malformed XML"},
		{edit(good, "<TrustServiceStatusList", "<!DOCTYPE x><TrustServiceStatusList"), "DOCTYPE"},

		// Signature wrapping: the signed list is still there, and its digest is right.
		{wrap(edit(forged, `"list"`, `"other"`), edit(byID, moved, "")+moved), "does not cover the whole list"},
		{wrap(edit(forged, `"list"`, `"other"`), edit(moved, "</ds:Signature>", "<ds:Object>"+edit(byID, moved, "")+"</ds:Object></ds:Signature>")), "has changed"},
		{wrap(edit(forged, `"list"`, `"other"`), byID), "not directly within"},
		{wrap(forged, edit(byID, moved, "")+moved), "same Id"},
		{edit(good, "</ds:Object>", "<ds:Signature/></ds:Object>"), "2 signatures"},
		{signedAfter(whole, ""), "does not cover the whole list"},
		{signedAfter(whole, x.Reference("#scheme"), "<SchemeInformation>", `<SchemeInformation Id="scheme">`), "does not cover the whole list"},
		{signedAfter(x.Transform(x.Enveloped), x.Transform(x.Enveloped)+xpath("not(ancestor-or-self::t:TSPService)")), "does not cover the whole list"},
		{signedAfter(`"#properties"><ds:Transforms>`, `"#properties"><ds:Transforms>`+xpath("not(ancestor-or-self::*[local-name()='SigningTime'])")), "SignedProperties"},

		{x.Sign(late, german, nil), "was not valid"},
		{edit(x.Sign(late, german, nil), "<SignedProperties", "<SignedProperties/><Aside><SignedProperties", "</SignedProperties>", "</SignedProperties></Aside>"), "was not valid"},
		{signedAfter(x.Reference("#properties", x.Transform(x.Exclusive)), "", "<ListIssueDateTime>2020", "<ListIssueDateTime>1999"), "was not valid"},
		{edit(good, encoded(german.Cert.Raw), encoded(twin.Cert.Raw)), "another certificate"},
		{signedAfter("ecdsa-sha256", "ecdsa-sha1"), "sha1"},
		{signedAfter(x.SHA256, "http://www.w3.org/2000/09/xmldsig#sha1"), "sha1"},
		{signedAfter(x.SHA256, "http://www.w3.org/2001/04/xmldsig-more#md5"), "md5"},
		{signedAfter(`<CertDigest><ds:DigestMethod Algorithm="`, `<CertDigest><ds:DigestMethod Algorithm="x`), "another certificate"},
		{signedAfter(element(template, "CertDigest"), `<CertDigest><ds:DigestMethod Algorithm="`+x.SHA256+`"/></CertDigest>`), "another certificate"},
		{string(listtest.List{Territory: "EU", OfLists: true, Pointers: make([]listtest.Pointer, limits.ListPointers+1)}.Sign(german)), "pointers"},
		{signedAfter("Number>1<", "Number>-1<"), "sequence number"},
		{signedAfter("<dateTime>2190", "<dateTime>0001"), "NextUpdate"},
		{signedAfter(">6<", ">7<"), "version"},
		{signedAfter(">6<", ">3<"), "version"},
		{signedAfter("02231/v2#", "02231/v9#"), "namespace"},
		{signedAfter("Number>1<", "Number>x<"), "sequence number"},
		{signedAfter("Territory>DE<", "Territory><"), "territory"},
		{signedAfter("<ListIssueDateTime>", "<ListIssueDateTime>x"), "ListIssueDateTime"},
		{signedAfter("<dateTime>", "<dateTime>x"), "NextUpdate"},
	} {
		set := readOne(c.content, german)
		l := set.Lists[0]
		if l.Problem == nil || !strings.Contains(l.Problem.Error(), c.problem) || len(set.Anchors())+len(l.Services) > 0 || l.Territory != "" {
			t.Errorf("%s is %s, with %d anchors; want %q, got: %v", l, l.Standing, len(set.Anchors()), c.problem, l.Problem)
		}
	}
}

func TestWhatIsAddedToTheSignatureIsNotRead(t *testing.T) {
	forged := listtest.List{Territory: "DE", Services: []listtest.Service{listtest.Granted("Forged", stranger.Cert.Raw)}}.Template(german)
	set := readOne(edit(signedAfter(), "</ds:Signature>", "<ds:Object>"+element(forged, "TrustServiceProviderList")+"</ds:Object></ds:Signature>"), german)
	if anchors := set.Anchors(); len(anchors) != 1 || !anchors[0].Equal(Signer().Cert) {
		t.Error(anchors, set.Lists[0].Problem)
	}
}
