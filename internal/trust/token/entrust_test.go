package token_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
)

// entrustToken returns a token of 2020 for digest, with old replaced before it is signed.
func entrustToken(old, replacement string) string {
	object := `<ds:Object Id="Info"><TimeStampInfo xmlns="http://www.entrust.com/schemas/timestamp-protocol-20020207"><Policy id="http://tsa.example/policy"/>` +
		`<Digest><ds:DigestMethod Algorithm="` + ers.SHA256.URI() + `"/><ds:DigestValue>` + base64.StdEncoding.EncodeToString(digest) + `</ds:DigestValue></Digest>` +
		`<SerialNumber>258</SerialNumber><CreationTime>2020-01-01T00:00:00Z</CreationTime></TimeStampInfo></ds:Object>`
	template := strings.Replace(xmlsign.Template(Signer(), xmlsign.ECDSASHA256, xmlsign.Reference("#Info"), object), old, replacement, 1)
	return `<TimeStampToken xmlns="urn:ietf:params:xml:ns:ers" xmlns:other="urn:other" xml:lang="sl" Type="XMLENTRUST">` + xmlsign.Sign(template, Signer(), nil) + `</TimeStampToken>`
}

func checkText(text string) (*token.Token, error) {
	t, err := token.ParseAs(token.Entrust, []byte(text))
	if err == nil {
		_, err = t.Check(nil)
	}
	return t, err
}

func TestEntrustFields(t *testing.T) {
	good := entrustToken("", "")
	declaration := ` xmlns:ds="http://www.w3.org/2000/09/xmldsig#"`
	for name, text := range map[string]string{
		"as signed":               good,
		"a comment in the time":   strings.Replace(good, "2020-", "20<!-- -->20-", 1),
		"its prefix declared out": strings.Replace(strings.Replace(good, declaration, "", 1), " Type=", declaration+" Type=", 1),
	} {
		got, err := checkText(text)
		if err != nil || !got.Time.Equal(Year(2020)) || !bytes.Equal(got.Imprint, digest) || got.PolicyName() != "http://tsa.example/policy" || !bytes.Equal(got.Serial, []byte{1, 2}) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestEntrustNamesWhatItPassesOver(t *testing.T) {
	got := Must(checkText(entrustToken("</TimeStampInfo></ds:Object>", `<Extensions><Extension Critical="true"/></Extensions></TimeStampInfo></ds:Object><ds:Object>note</ds:Object>`)))
	if parts := strings.Join(got.PassedOver(), ", "); parts != "its Extensions, an Object that is not signed" || got.UnknownCritical() != "<Extension>" {
		t.Errorf("%q, %q", parts, got.UnknownCritical())
	}
}

func TestEntrustRefusals(t *testing.T) {
	good := entrustToken("", "")
	for want, text := range map[string]string{
		"beside its signature":  strings.Replace(good, "</TimeStampToken>", "<Time>1999</Time></TimeStampToken>", 1),
		"one TimeStampInfo":     strings.Replace(good, "</ds:KeyInfo>", "<TimeStampInfo/></ds:KeyInfo>", 1),
		"the same Id":           strings.Replace(good, "<ds:KeyInfo>", `<ds:KeyInfo Id="Info">`, 1),
		"does not belong there": entrustToken("<SerialNumber>", "<Nonce/><SerialNumber>"),
		"not a time":            entrustToken("</CreationTime>", "<b/></CreationTime>"),
		"imprint's length":      entrustToken(ers.SHA256.URI()+`"/><ds:DigestValue>O`, ers.SHA512.URI()+`"/><ds:DigestValue>O`),
	} {
		if _, err := checkText(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
	if _, err := checkText(strings.Replace(good, "ecdsa-sha256", "unknown", 1)); !errors.Is(err, pki.ErrUnsupported) {
		t.Errorf("an unknown method: %v", err)
	}
	if _, err := token.ParseAs(token.RFC3161, []byte(good)); err == nil {
		t.Error("an XML token passes for one of RFC 3161")
	}
	bloated := strings.Replace(good, "</ds:Signature>", `<ds:Object xmlns:p="urn:`+strings.Repeat("x", 1900)+`">`+strings.Repeat("<p:a/>", 40_000)+"</ds:Object></ds:Signature>", 1)
	if _, err := checkText(bloated); !errors.As(err, new(*limits.Error)) {
		t.Errorf("a token whose canonical form may be huge: %v", err)
	}
}

func TestCertificatesOfCAsDoNotHideAnEntrustSigner(t *testing.T) {
	keyInfo := regexp.MustCompile("<ds:KeyInfo>.*</ds:KeyInfo>")
	anonymous := Must(token.ParseAs(token.Entrust, []byte(keyInfo.ReplaceAllString(entrustToken("", ""), ""))))
	atHand := append(slices.Repeat([]*pki.Certificate{Root().Cert}, limits.SignatureCandidates), Signer().Cert)
	signer, err := anonymous.Check(func() []*pki.Certificate { return atHand })
	if err != nil || signer != Signer().Cert {
		t.Errorf("%v, %v", signer, err)
	}
}

// FuzzEntrust demands that no change gets a token with another imprint or time past Check.
func FuzzEntrust(f *testing.F) {
	f.Add(entrustToken("", ""))
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := checkText(text); err == nil && (!bytes.Equal(got.Imprint, digest) || !got.Time.Equal(Year(2020))) {
			t.Fatal("a forgery passed")
		}
	})
}
