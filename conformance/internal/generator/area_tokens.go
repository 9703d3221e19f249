package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

type tokens struct{}

var (
	tokenSyntax    = cite("RFC 3161 §2.4.2")
	signatureCheck = cite("RFC 5652 §5.6")
	certID         = place{1, 0, 0, 0} // in a signing-certificate attribute
	unknownID      = ber.EncodeSequence(exampleOID.DER())
)

var (
	signerByKeyID = define("signer-by-key-id", "Finds a token's signer by its subject key identifier.")
	essV1         = define("ess-v1", "Reads the first version of the signing-certificate attribute, which hashes with SHA-1.")
)

func faulty(defect bool, fault testtsa.Fault) recipe {
	return recipe{tsa: testtsa.Authority{Fault: either(defect, fault, testtsa.NoFault)}}
}

func altered(defect bool, change edit) recipe { return recipe{alter: either(defect, change, nil)} }

func unknownExtension(critical bool) []testtsa.Extension {
	return []testtsa.Extension{{OID: exampleOID.String(), Critical: critical, Value: null}}
}

func (tokens) SignatureWrong(v inBoth) {
	v.must(signatureCheck, "One bit of the token's signature is changed.")
	v.start(faulty(v.invalid(rule.TokenSignature), testtsa.BadSignature))
}

func (tokens) SignatureWrongInHistory(v inBoth) {
	v.must(chainChecks, "One of three linked tokens has a wrong signature.")
	bad := oneOf(v.vector, map[string]int{"first": 0, "middle": 1, "last": 2})
	spoilt := v.invalid(rule.TokenSignature)
	for i, add := range []func(recipe) *stamp{v.start, v.renewStamp, v.renewTree} {
		add(faulty(spoilt && i == bad, testtsa.BadSignature))
	}
}

func (tokens) Backdated(v inBoth) {
	v.must(signatureCheck, "The time in the TSTInfo was changed after signing, so the signed message-digest no longer fits.")
	v.start(altered(v.invalid(rule.TokenSignature), tstInfo.changing(func(info []byte) []byte {
		return octets(place{4}.set(contents(info), ber.EncodeTime(date(2011, 3, 1))))
	})))
}

func (tokens) SignedAttributesWrong(v inBoth) {
	v.must(cite("RFC 5652 §11"), "The signature is good, but content-type or message-digest is missing, wrong or not unique.")
	v.start(altered(v.invalid(rule.TokenAttributes), oneOf(v.vector, map[string]edit{
		"other-content-type": inAttribute(oidContentType, place{1, 0}.replacing(oidData.DER())),
		"no-content-type":    inAttribute(oidContentType, place{}.replacing()),
		"digest-twice":       inAttribute(oidMessageDigest, twice),
		"two-digest-values":  inAttribute(oidMessageDigest, place{1, 0}.changing(twice)),
	})))
}

func (tokens) Binding(v inBoth) {
	v.must(cite("RFC 5816 §2.2.1"), "The signer's certificate is bound by the first version of the ESS attribute, by both, or in another allowed form.")
	s := oneOf(v.vector, map[string]recipe{
		"ess-v1":    {tsa: testtsa.Authority{Binding: testtsa.ESSv1}},
		"ess-both":  {tsa: testtsa.Authority{Binding: testtsa.ESSBoth}},
		"hash-only": {alter: inAttribute(oidSigningCertV2, certID.then(1).replacing())},
		"sha512":    {alter: inAttribute(oidSigningCertV2, certID.then(0).replacing(sha512.Identifier(), octets(sha512.Sum(tsa.Cert.Raw))))},
	})
	if s.tsa.Binding == testtsa.ESSv1 {
		v.need(essV1)
	}
	v.start(s)
}

func (tokens) BindingWrong(v inBoth) {
	v.must(tokenSyntax, "The signature is good, but the signed attributes do not name the signer's certificate.")
	s := oneOf(v.vector, map[string]recipe{
		"absent":       {tsa: testtsa.Authority{Binding: testtsa.ESSNone}},
		"other-hash":   faulty(true, testtsa.WrongCertificateHash),
		"other-serial": faulty(true, testtsa.WrongCertificateSerial),
		"other-issuer": {alter: inAttribute(oidSigningCertV2, certID.then(1, 0, 0, 0).replacing(tsa.Cert.Subject.Raw))},
		"malformed":    {alter: inAttribute(oidSigningCertV2, certID.then(1, 1).replacing(null))},
	})
	v.start(either(v.invalid(rule.TokenBinding), s, recipe{}))
}

func (tokens) OneOfTwoBindingsWrong(v inBoth) {
	v.should(cite("RFC 5035 §2"), "Both versions of the ESS attribute are present, and one of them names another certificate.")
	kind := oneOf(v.vector, map[string]ber.OID{"v1": ber.MustOID("1.2.840.113549.1.9.16.2.12"), "v2": oidSigningCertV2})
	s := altered(v.invalid(rule.TokenBinding), inAttribute(kind, certID.then(0).changing(flipped)))
	s.tsa.Binding = testtsa.ESSBoth
	v.need(essV1)
	v.start(s)
}

func (tokens) CertificateSubstituted(v inBoth) {
	v.must(tokenSyntax, "The token's certificate was exchanged for another with the same key, issuer and serial number.")
	substitute := issue(root, testtsa.Template{Serial: tsa.Cert.Serial, From: date(2000, 1, 1)})
	v.start(recipe{tsa: testtsa.Authority{Certificates: either(v.invalid(rule.TokenBinding), [][]byte{substitute.Cert.Raw}, nil)}})
}

func (tokens) SignerByKeyIdentifier(v inBoth) {
	v.must(cite("RFC 5652 §5.3"), "The SignerInfo names the signer by its subject key identifier.")
	v.need(signerByKeyID)
	v.start(recipe{tsa: testtsa.Authority{ByKeyID: true}})
}

func (tokens) SignerInfoNamesAnother(v inBoth) {
	v.should(cite("RFC 5652 §5.3"), "The SignerInfo names a certificate that is not at hand, though the signed attributes name the one in the token.")
	variant := v.each("serial", "issuer", "key-identifier")
	s := altered(v.indeterminate(rule.CertificateMissing), either(variant == "issuer",
		signerInfo.then(1, 0).replacing(tsa.Cert.Subject.Raw), signerInfo.then(1).changing(flipped)))
	s.tsa.ByKeyID = variant == "key-identifier"
	if !s.tsa.ByKeyID {
		s.tsa.Signer = signerWith(root, testtsa.Extension{OID: "2.5.29.14"}) // two absent key identifiers are no match
	} else {
		v.need(signerByKeyID)
	}
	v.start(s)
}

func (tokens) CertificateMissing(v inBoth) {
	v.must(rfcs("§4.2", "§3.3"), "The signer's certificate is nowhere in the record, so the signature cannot be checked.")
	v.start(recipe{tsa: testtsa.Authority{Certificates: either(v.indeterminate(rule.CertificateMissing), none, nil)}})
}

// keptIn builds the record with validation data outside the token's own fields.
func keptIn(v *vector, a testtsa.Authority, kept ...attribute) {
	s := recipe{tsa: a}
	where := v.each("time-stamp", "record", "unsigned-attribute")
	switch where {
	case "time-stamp":
		s.attributes = kept
	case "record":
		v.info = kept
	default:
		s.tsa.UnsignedAttributes = encodeAttributes(kept)
	}
	switch {
	case where == "unsigned-attribute":
		v.need(validationData)
	case where == "time-stamp" && v.isXML():
		v.need(validationData)
		v.must(rfc6283("§3.1.3"), v.entry.Why) // the one place for which an RFC defines these types
	default:
		v.need(keptInRecord)
		v.arguable()
	}
	v.start(s)
}

func (tokens) CertificateKeptIn(v inBoth) {
	v.should(rfcs("§3.1", "§3.1.3"), "The signer's certificate is not in the token's certificates field, but elsewhere in the record.")
	keptIn(v.vector, testtsa.Authority{Certificates: none}, attribute{kindCertificate, tsa.Cert.Raw})
}

func (tokens) CertificateUnderWrongType(v inXML) {
	v.should(rfc6283("§3.1.3"), "The signer's only certificate is stored with a Type that does not say it is one.")
	v.need(validationData)
	kind := oneOf(v.vector, map[string]string{"crl": kindCRL, "unregistered": "X509"})
	v.start(recipe{tsa: testtsa.Authority{Certificates: none},
		attributes: []attribute{{either(v.indeterminate(rule.CertificateMissing), kind, kindCertificate), tsa.Cert.Raw}}})
}

func (tokens) CertificateInEarlierToken(v inBoth) {
	v.should(rfcs("§4.2", "§3.3"), "The renewal's token leaves out the certificate that the first token already holds.")
	v.need(validationData)
	v.start(recipe{})
	v.renewStamp(recipe{tsa: testtsa.Authority{Certificates: none}})
}

func (tokens) BER(v inBoth) {
	v.unclear(rfcs("§5.2", "§3.1.2"), "A renewed token has indefinite lengths and unsorted signed attributes, as real ones do, and is hashed as it stands.")
	v.need(berInput)
	v.start(recipe{tsa: testtsa.Authority{BER: true}})
	v.renewStamp(recipe{})
}

func (tokens) AttributesStoredUnsorted(v inBoth) {
	v.unclear(cite("RFC 5652 §5.4"), "The signed attributes are stored unsorted, and the signature is over their DER.")
	v.need(berInput)
	v.start(recipe{alter: signedAttributes.changing(func(set []byte) []byte {
		f := fields(set)
		return ber.Encode(ber.Context(0), f[2], f[1], f[0])
	})})
}

func (tokens) OptionalFields(v inBoth) {
	v.must(tokenSyntax, "The TSTInfo has a time with a fraction, an accuracy, the ordering flag, a nonce and the TSA's name.")
	v.start(recipe{at: date(2021, 3, 1).Add(1250 * time.Millisecond),
		alter: withInfoFields(accurateTo(1), ordering, ber.EncodeInt(1<<62), authorityNamed(directoryName(tsa.Cert.Subject.Raw)))})
}

func (tokens) UnknownCriticalExtension(v inBoth) {
	v.should(tokenSyntax, "The TSTInfo has an extension that no one knows, and marks it critical.")
	v.start(recipe{tsa: testtsa.Authority{Extensions: unknownExtension(v.indeterminate(rule.TokenExtension))}})
}

func (tokens) ImprintTooShort(v inBoth) {
	v.must(cite("RFC 3161 §2.4.1"), "The imprint is the first 20 bytes of the data's SHA-256 digest.")
	s := recipe{shape: bare}
	if v.invalid(rule.TokenImprint) {
		v.notice(rule.DataMismatch)
		s.covers = func(own list) list { return list{own[0][:20]} }
	}
	v.start(s)
}

func (tokens) TwoSigners(v inBoth) {
	v.must(tokenSyntax, "The token has a second SignerInfo.")
	v.start(faulty(v.invalid(rule.TokenMalformed), testtsa.SecondSignature))
}

func (tokens) Malformed(v inBoth) {
	v.must(tokenSyntax, "The token is not a TimeStampToken as the syntax has it.")
	v.start(altered(v.invalid(rule.TokenMalformed), oneOf(v.vector, map[string]edit{
		"version-2":    inTSTInfo(place{0}.replacing(ber.EncodeInt(2))),
		"utc-time":     inTSTInfo(place{4}.replacing(ber.Encode(ber.UTCTime, []byte("210301000000Z")))),
		"local-time":   inTSTInfo(place{4}.replacing(ber.Encode(ber.GeneralizedTime, []byte("20210301000000")))),
		"no-signer":    signerInfo.replacing(),
		"no-content":   signedData.then(2, 1).replacing(),
		"whole-answer": func(token []byte) []byte { return ber.EncodeSequence(ber.EncodeSequence(ber.EncodeInt(0)), token) },
	})))
}

func (tokens) MalformedValue(v inASN1) {
	v.must(tokenSyntax, "A value in the token is missing, or is not encoded as X.690 allows.")
	v.start(altered(v.invalid(rule.TokenMalformed), oneOf(v.vector, map[string]edit{
		"no-digest-algorithms": signedData.then(1).replacing(),
		"unfinished-policy":    inTSTInfo(place{1}.replacing(ber.Encode(ber.ObjectID, []byte{0x2a, 0x86}))),
		"empty-serial":         inTSTInfo(place{3}.replacing(ber.Encode(ber.Integer))),
		"long-boolean":         inTSTInfo(func(info []byte) []byte { return place{}.extend(info, ber.Encode(ber.Boolean, []byte{0, 0})) }),
	})))
}

func (tokens) MalformedWithoutTree(v inBoth) {
	v.must(tokenSyntax, "There is no tree, and the token has no signer.")
	v.start(recipe{shape: bare, alter: either(v.invalid(rule.TokenMalformed), signerInfo.replacing(), nil)})
}

func (tokens) CriticalFalseSpeltOut(v inBoth) {
	v.unclear(tokenSyntax, "An unknown extension spells out that it is not critical, as real ones do, where the DER that the RFC asks for leaves that out.")
	v.need(berInput)
	v.start(recipe{alter: inTSTInfo(func(info []byte) []byte {
		return place{}.extend(info, ber.Encode(ber.Context(1), ber.EncodeSequence(exampleOID.DER(), ber.Encode(ber.Boolean, []byte{0}), octets(null))))
	})})
}

func (tokens) FieldTooMany(v inASN1) {
	v.should(tokenSyntax, "A value in the token has one field more than its syntax allows.")
	v.start(altered(v.invalid(rule.TokenMalformed), oneOf(v.vector, map[string]edit{
		"content-info": place{}.overfull(), "content": place{1}.overfull(), "signed-data": signedData.overfull(),
		"encapsulated-info": signedData.then(2).overfull(), "encapsulated-content": signedData.then(2, 1).overfull(),
		"signer-info": signerInfo.overfull(), "tst-info": inTSTInfo(place{}.overfull()), "imprint": inTSTInfo(place{2}.overfull()),
		"attribute": inAttribute(oidContentType, place{}.overfull()),
	})))
}

func (tokens) TrailingBytes(v inXML) {
	v.must(rfc6283("§3.1.2"), "Within the base64 text, more bytes follow the token.")
	v.start(altered(v.invalid(rule.TokenMalformed), func(token []byte) []byte { return append(token, null...) }))
}

func (tokens) NotATimeStamp(v inBoth) {
	v.must(rfcs("§4.1", "§3.1.2"), "The ContentInfo is not SignedData, or what it signs is not typed as TSTInfo.")
	v.start(altered(v.indeterminate(rule.TokenUnsupported),
		oneOf(v.vector, map[string]place{"outer-type": {0}, "signed-type": signedData.then(2, 0)}).replacing(oidData.DER())))
}

func (tokens) TypeSaysOtherwise(v inXML) {
	v.must(rfc6283("§3.1.2"), "The token is one of RFC 3161, but its Type says that it is not.")
	kind := oneOf(v.vector, map[string]string{"entrust": "XMLENTRUST", "unregistered": "rfc3161"})
	if v.indeterminate(rule.TokenUnsupported) {
		v.rewrite("RFC3161", kind)
	}
}

func (tokens) TestPolicy(v inBoth) {
	v.must(tokenSyntax, "The token has the policy of erskit's own test authority, which is a policy like any other once its root is trusted.")
	v.notice(rule.TestAuthority)
	v.start(recipe{tsa: testtsa.Authority{Policy: testtsa.DevPolicy}})
}
