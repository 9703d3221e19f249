package generator

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
)

type entrust struct{}

var (
	entrustTokens = optIn("xmlentrust", "Verifies time-stamp tokens of the type XMLENTRUST.")
	entrustClause = rfc6283("§3.1.2")
)

func init() { addArea[entrust](entrustTokens) }

const (
	dsigDeclaration = ` xmlns:ds="http://www.w3.org/2000/09/xmldsig#"`
	madeAt          = "2021-03-01T00:00:00Z"
)

// xmlToken says how an XMLENTRUST token is made. It is written in canonical
// form, so that its digests owe nothing to the code under test.
type xmlToken struct {
	signer *testtsa.Identity
	// info changes the TimeStampInfo before it is signed, and signed the whole token after.
	info, signed func(string) string
	// decoy makes the reference cover another Object.
	decoy bool
}

func replacing(old, replacement string) func(string) string {
	return func(text string) string {
		if !strings.Contains(text, old) {
			panic("the token lacks " + old)
		}
		return strings.Replace(text, old, replacement, 1)
	}
}

func xmlSigner(t testtsa.Template) *testtsa.Identity {
	t.Key = testtsa.RSA2048
	t.Seed = rsaSeed
	return issue(root, t)
}

func signatureElement(name, attributes, content string) string {
	return "<ds:" + name + attributes + ">" + content + "</ds:" + name + ">"
}

func statedDigest(value []byte) string {
	return signatureElement("DigestMethod", ` Algorithm="`+sha256.URI+`"`, "") + signatureElement("DigestValue", "", base64.StdEncoding.EncodeToString(value))
}

func timeStampInfo(imprint []byte) string {
	return `<ts:TimeStampInfo xmlns:ts="http://www.entrust.com/schemas/timestamp-protocol-20020207"><ts:Policy id="urn:oid:2.999.4998.2"></ts:Policy>` +
		"<ts:Digest>" + statedDigest(imprint) + "</ts:Digest><ts:SerialNumber>1</ts:SerialNumber><ts:CreationTime>" + madeAt + "</ts:CreationTime></ts:TimeStampInfo>"
}

func (x xmlToken) over(imprint []byte) string {
	info := timeStampInfo(imprint)
	id := "Info"
	beside := ""
	if x.info != nil {
		info = x.info(info)
	}
	if x.decoy {
		beside = signatureElement("Object", ` Id="Info"`, info)
		info = "Nothing."
		id = "Decoy"
	}
	object := func(declaration string) string { return signatureElement("Object", declaration+` Id="`+id+`"`, info) }
	signedInfo := func(declaration string) string {
		return signatureElement("SignedInfo", declaration, signatureElement("CanonicalizationMethod", ` Algorithm="`+inclusive.uri+`"`, "")+
			signatureElement("SignatureMethod", ` Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"`, "")+
			signatureElement("Reference", ` URI="#`+id+`"`, statedDigest(sha256.Sum([]byte(object(dsigDeclaration))))))
	}
	value := x.signer.Key.Sign(testtsa.Signing{}, []byte(signedInfo(dsigDeclaration)))
	token := signatureElement("Signature", dsigDeclaration, signedInfo("")+signatureElement("SignatureValue", "", base64.StdEncoding.EncodeToString(value))+keyInfo(x.signer)+object("")+beside)
	if x.signed != nil {
		token = x.signed(token)
	}
	return token
}

func keyInfo(signer *testtsa.Identity) string {
	return signatureElement("KeyInfo", "", signatureElement("X509Data", "", signatureElement("X509Certificate", "", base64.StdEncoding.EncodeToString(signer.Cert.Raw))))
}

// startWith makes the initial time-stamp, with its CRL and any more validation
// data beside it. What it returns puts the token in the place of the one of RFC
// 3161 that the record is built with.
func (v *vector) startWith(x xmlToken, kept ...attribute) edit {
	x.signer = cmp.Or(x.signer, xmlSigner(testtsa.Template{}))
	v.need(validationData)
	s := v.start(recipe{attributes: append(kept, attribute{kindCRL, goodStanding(x.signer, date(2021, 3, 1))[0]})})
	old := `"RFC3161">` + base64.StdEncoding.EncodeToString(s.token)
	token := `"XMLENTRUST">` + x.over(sha256.root(s.tree))
	return func(text []byte) []byte { return bytes.Replace(text, []byte(old), []byte(token), 1) }
}

func (v *vector) stampedWith(x xmlToken, kept ...attribute) {
	exchange := v.startWith(x, kept...)
	v.file = exchange(v.encoded())
}

func (entrust) Backdated(v inXML) {
	v.must(entrustClause, "The CreationTime was changed after signing, so the reference's digest no longer fits.")
	v.stampedWith(xmlToken{signed: either(v.invalid(rule.TokenSignature), replacing("2021-03", "2011-03"), nil)})
}

func (entrust) OtherKey(v inXML) {
	v.must(entrustClause, "The certificate in KeyInfo was exchanged for that of an authority that did not sign.")
	v.stampedWith(xmlToken{signed: either(v.invalid(rule.TokenSignature), replacing(keyInfo(xmlSigner(testtsa.Template{})), keyInfo(tsa)), nil)})
}

func (entrust) InfoNotSigned(v inXML) {
	v.must(entrustClause, "The signature is good, but its one reference covers another Object than that with the TimeStampInfo.")
	v.stampedWith(xmlToken{decoy: v.invalid(rule.TokenSignature)})
}

func (entrust) SecondInfo(v inXML) {
	v.should(entrustClause, "An Object with an earlier TimeStampInfo, which nothing signs, was put before the signed one.")
	forged := signatureElement("Object", "", strings.Replace(timeStampInfo(sha256.other("a")), "2021", "2011", 1))
	v.stampedWith(xmlToken{signed: either(v.invalid(rule.TokenMalformed), replacing("<ds:Object", forged+"<ds:Object"), nil)})
}

func (entrust) InfoMalformed(v inXML) {
	v.should(entrustClause, "The TimeStampInfo is signed, but lacks a part, has one too many, or has a time without a zone.")
	created := "<ts:CreationTime>" + madeAt + "</ts:CreationTime>"
	change := oneOf(v.vector, map[string]func(string) string{
		"no-policy":       replacing(`<ts:Policy id="urn:oid:2.999.4998.2"></ts:Policy>`, ""),
		"no-method":       replacing(signatureElement("DigestMethod", ` Algorithm="`+sha256.URI+`"`, ""), ""),
		"no-value":        func(info string) string { return strings.ReplaceAll(info, "ds:DigestValue", "ds:Other") },
		"time-with-child": replacing(madeAt, madeAt+"<ts:Zone></ts:Zone>"),
		"unknown-field":   replacing(created, created+"<ts:Expiry></ts:Expiry>"),
		"no-time":         replacing(created, ""),
		"two-times":       replacing(created, created+created),
		"local-time":      replacing(madeAt, strings.TrimSuffix(madeAt, "Z")),
	})
	v.stampedWith(xmlToken{info: either(v.invalid(rule.TokenMalformed), change, nil)})
}

func (entrust) TimeWithOffset(v inXML) {
	v.should(entrustClause, "The CreationTime has a fraction, and an offset from UTC.")
	v.stampedWith(xmlToken{info: replacing(madeAt, "2021-03-01T01:00:00.25+01:00")})
}

func (entrust) RootDiffers(v inXML) {
	v.must(rfc6283("§3.3"), "The token is good, but its Digest is not the root of the tree.")
	exchange := v.startWith(xmlToken{})
	if v.invalid(rule.RootMismatch) {
		v.latest().tree[1][0] = flipped(v.latest().tree[1][0])
	}
	v.file = exchange(v.encoded())
}

func (entrust) RecordsNamespaces(v inXML) {
	v.unclear(entrustClause, "The record's root declares the signature's prefix and another, which were not there when the authority signed.")
	v.style.unusedNamespace = true
	v.stampedWith(xmlToken{})
	v.rewrite(`Version="1.0"`, `Version="1.0"`+dsigDeclaration)
}

func (entrust) CertificateMissing(v inXML) {
	v.must(rfc6283("§3.3"), "The token has no KeyInfo, and only the twin has the signer's certificate beside it.")
	signer := xmlSigner(testtsa.Template{})
	kept := either(v.indeterminate(rule.CertificateMissing), nil, []attribute{{kindCertificate, signer.Cert.Raw}})
	v.stampedWith(xmlToken{signed: replacing(keyInfo(signer), "")}, kept...)
}

func (entrust) RenewedLate(v inXML) {
	v.must(chainChecks, "A token of RFC 3161 takes over a day after the XML token's certificate expired, and in the twin a day before.")
	expiry := date(2023, 1, 1)
	exchange := v.startWith(xmlToken{signer: xmlSigner(testtsa.Template{Until: expiry})})
	covered := sha256.Sum(exchange(v.canonical(v.timeStampElement(v.latest()), inclusive)))
	v.need(pathValidation)
	v.renewStamp(recipe{at: expiry.Add(either(v.indeterminate(rule.RenewedLate), 24*time.Hour, -24*time.Hour)), covers: func(list) list { return list{covered} }})
	v.file = exchange(v.encoded())
}

func (entrust) TokenMalformed(v inXML) {
	v.should(entrustClause, "The token has more than one signature, something beside it, or no TimeStampInfo.")
	after := func(text string) func(string) string { return func(token string) string { return token + text } }
	x := oneOf(v.vector, map[string]xmlToken{
		"element-beside":   {signed: after(`<time xmlns="urn:example:time">2011</time>`)},
		"text-beside":      {signed: after("2011")},
		"signature-within": {signed: replacing("</ds:KeyInfo>", "<ds:Signature></ds:Signature></ds:KeyInfo>")},
		"no-info":          {info: func(string) string { return "Nothing." }},
	})
	v.stampedWith(either(v.invalid(rule.TokenMalformed), x, xmlToken{}))
}

func (entrust) UnsignedObject(v inXML) {
	v.unclear(entrustClause, "The signature has a further Object that it does not cover, and that says nothing of the time.")
	v.notice(rule.TokenPartsUnjudged)
	v.stampedWith(xmlToken{signed: replacing("<ds:Object", "<ds:Object>A note.</ds:Object><ds:Object")})
}

func (entrust) TypeUnregistered(v inXML) {
	v.must(entrustClause, "The token is good, but its Type is not XMLENTRUST.")
	v.stampedWith(xmlToken{})
	if v.indeterminate(rule.TokenUnsupported) {
		v.rewrite("XMLENTRUST", "XMLOTHER")
	}
}

func (entrust) AsBase64(v inXML) {
	v.must(entrustClause, "A good XML token is given in base64, under the Type RFC3161.")
	if !v.invalid(rule.TokenMalformed) {
		v.stampedWith(xmlToken{})
		return
	}
	s := v.start(recipe{})
	s.token = []byte("<TimeStampToken>" + xmlToken{signer: xmlSigner(testtsa.Template{})}.over(sha256.root(s.tree)) + "</TimeStampToken>")
}

func (entrust) UnderTrEsor(v inXML) {
	v.should(annexERS, "The token is a good XML one, where the profile describes tokens of RFC 3161 alone.")
	s := v.selfContained(recipe{})
	if !v.invalid(rule.TRESORSigner) {
		v.start(s)
		return
	}
	v.notice(rule.TRESORExtras)
	v.stampedWith(xmlToken{})
}
