package generator

import (
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

type cms struct{}

var (
	appendixA      = rfc4998("Appendix A")
	otherAttribute = ber.EncodeAttribute(exampleOID, remark.value)
)

// recordOf returns a record of the container as it now is, and of any more objects.
func (v *vector) recordOf(c container, s recipe, more ...document) *record {
	data := append([]document{{stored: c.encode()}}, more...)
	return v.started(manifest.ASN1, s, data...)
}

// with returns the container with one more attribute on its first signer.
func (c container) with(kind ber.OID, records ...*record) container {
	var values [][]byte
	for _, r := range records {
		values = append(values, r.encode())
	}
	c.unsigned[0] = append(slices.Clip(c.unsigned[0]), ber.EncodeAttribute(kind, ascending(values...)...))
	return c
}

func (v *vector) protected(c container) container {
	return c.with(oidInternal, v.recordOf(c, recipe{}))
}

// present makes the container the vector's file.
func (v *vector) present(c container, content ...document) {
	v.notice(rule.SignatureNotJudged)
	for f, needed := range map[feature]bool{enveloped: c.enveloped, berInput: c.streamed, detachedContent: c.detached} {
		if needed {
			v.need(f)
		}
	}
	v.file = c.encode()
	v.data = content
}

var (
	attached = container{content: contract}
	detached = container{content: contract, detached: true}
)

func (cms) Internal(v inCMS) {
	v.must(appendixA, "The record covers the whole signature, less its own attribute and the field that held only that.")
	v.present(v.protected(attached))
}

func (cms) ContainerChanged(v inCMS) {
	v.must(appendixA, "After the record was embedded, the container was changed. Its signature still verifies.")
	c := v.protected(container{content: contract, twoSigners: true})
	change := oneOf(v.vector, map[string]func(){
		"content-signed-anew": func() { c.content = forgery },
		"signer-removed":      func() { c.twoSigners = false },
		"attribute-added":     func() { c.unsigned[1] = [][]byte{otherAttribute} },
	})
	if v.invalid(rule.DataMismatch) {
		change()
	}
	v.present(c)
}

func (cms) OtherAttributeStays(v inCMS) {
	v.must(appendixA, "The signer had another unsigned attribute before, which the record covers.")
	c := attached
	c.unsigned[0] = [][]byte{otherAttribute}
	v.present(v.protected(c))
}

func (cms) Renewed(v inCMS) {
	v.must(appendixA, "The embedded record has had both kinds of renewal, over the same container bytes.")
	r := v.recordOf(attached, recipe{})
	r.renewStamp(recipe{})
	r.renewTree(recipe{})
	v.present(attached.with(oidInternal, r))
}

func (cms) TokenSignatureWrong(v inCMS) {
	v.must(signatureCheck, "The record covers the container, but its token has a wrong signature.")
	v.present(attached.with(oidInternal, v.recordOf(attached, faulty(v.invalid(rule.TokenSignature), testtsa.BadSignature))))
}

func (cms) External(v inCMS) {
	v.must(appendixA, "The signature is detached, and the first list holds its digest and that of the content.")
	v.present(detached.with(oidExternal, v.recordOf(detached, recipe{}, contract)), contract)
}

func (cms) ExternalOtherContent(v inCMS) {
	v.must(appendixA, "The detached content is not the one that the record covers.")
	v.present(detached.with(oidExternal, v.recordOf(detached, recipe{}, contract)), either(v.invalid(rule.DataMismatch), forgery, contract))
}

func (cms) ExternalWithoutContent(v inCMS) {
	v.must(appendixA, "The record is about the detached content too, which is not given.")
	v.present(detached.with(oidExternal, v.recordOf(detached, recipe{}, contract)), either(v.indeterminate(rule.DataNotChecked), nil, []document{contract})...)
}

func (cms) ExternalCoversOneOnly(v inCMS) {
	v.must(appendixA, "The first list lacks the digest of the container, or that of its detached content.")
	r := v.recordOf(detached, recipe{}, contract)
	kept := oneOf(v.vector, map[string]int{"container": 0, "content": 1})
	if v.invalid(rule.DataMismatch) {
		r.start(recipe{covers: func(own list) list { return list{own[kept]} }})
	}
	v.present(detached.with(oidExternal, r), contract)
}

func (cms) InternalClaimsNoContent(v inCMS) {
	v.should(appendixA, "Content is given, but the only record covers the detached signature alone.")
	if v.broken {
		v.arguable() // the signature holds a digest of the content
	}
	v.present(v.protected(detached), either(v.invalid(rule.DataMismatch), []document{contract}, nil)...)
}

func (cms) OnSecondSigner(v inCMS) {
	v.unclear(appendixA, "The record is on the second signer. The RFC puts it on the first, but signers are a SET, which DER reorders.")
	c := v.protected(container{content: contract, twoSigners: true})
	c.unsigned[1] = c.unsigned[0]
	c.unsigned[0] = nil
	v.present(c)
}

func (cms) ExistingCoding(v inCMS) {
	v.must(appendixA, "The container has indefinite lengths and a content in segments, and the record covers just those bytes.")
	v.present(v.protected(container{content: contract, streamed: true}))
}

func hashedAsDER(v *vector, c container) container {
	c = v.protected(c)
	c.streamed = true
	return c
}

func (cms) HashedAsDER(v inCMS) {
	v.unclear(appendixA, "The container is in BER, and the record covers its DER, as ETSI TS 119 122-3 has it.")
	v.inDialect("cms-der")
	v.present(hashedAsDER(v.vector, container{content: contract, enveloped: v.each("signed", "enveloped") == "enveloped"}))
}

func (cms) EmptyFieldHashed(v inCMS) {
	v.unclear(appendixA, "The producer hashed an empty unsignedAttrs. The RFC removes the attribute, and is silent on the field.")
	v.inDialect("cms-empty-attributes")
	v.present(v.protected(container{content: contract, emptyField: true}))
}

func (cms) ParallelRecords(v inCMS) {
	v.unclear(appendixA, "One attribute holds two records, which the RFC does not provide for, and one of them covers another container.")
	v.need(severalRecords)
	first := v.recordOf(attached, recipe{})
	second := v.recordOf(container{content: either(v.invalid(rule.DataMismatch), forgery, contract)}, recipe{at: date(2022, 3, 1), hash: sha512})
	v.present(attached.with(oidInternal, first, second))
}

func (cms) SecondAttribute(v inCMS) {
	v.must(appendixA, "The later of two record attributes does not cover the earlier, as it does in the twin.")
	v.need(severalRecords)
	c := v.protected(attached)
	v.present(c.with(oidInternal, v.recordOf(either(v.invalid(rule.DataMismatch), attached, c), recipe{at: date(2022, 3, 1)})))
}

func (cms) AttributesOrderedByTime(v inCMS) {
	v.unclear(appendixA, "The later record attribute is stored first, as sorting a SET may leave it. The times give the order.")
	v.need(severalRecords)
	c := v.protected(attached)
	c = c.with(oidInternal, v.recordOf(c, recipe{at: date(2022, 3, 1)}))
	slices.Reverse(c.unsigned[0])
	v.present(c)
}

// takenOverInTwin is for a twin in which a later record stands in for an expired
// one. Appendix A has it cover the earlier one, and does not say that it renews it.
func (v *vector) takenOverInTwin() {
	v.need(severalRecords)
	if !v.broken {
		v.arguable()
	}
}

func (cms) SecondAttributeTooLate(v inCMS) {
	v.should(appendixA, "The second record came after the first one's certificate had expired. In the twin it came before, and takes over.")
	v.takenOverInTwin()
	c := attached.with(oidInternal, v.recordOf(attached, by(shortLived)))
	v.present(c.with(oidInternal, v.recordOf(c, recipe{at: date(either(v.indeterminate(rule.Expired), 2023, 2022), 3, 1)})))
}

func (cms) SecondAttributeCoversLess(v inCMS) {
	v.should(appendixA, "The first record's certificate has expired. The second came in time, but leaves out the detached content.")
	v.takenOverInTwin()
	c := detached.with(oidExternal, v.recordOf(detached, by(shortLived), contract))
	later := recipe{at: date(2022, 3, 1)}
	if v.indeterminate(rule.Expired) {
		c = c.with(oidInternal, v.recordOf(c, later))
	} else {
		c = c.with(oidExternal, v.recordOf(c, later, contract))
	}
	v.present(c, contract)
}

func (cms) ParallelRecordDoesNotTakeOver(v inCMS) {
	v.unclear(appendixA, "One of two records in an attribute has expired. The other is a proof by itself, but does not cover the first.")
	v.need(severalRecords)
	first := v.recordOf(attached, by(either(v.indeterminate(rule.Expired), shortLived, tsa)))
	v.present(attached.with(oidInternal, first, v.recordOf(attached, recipe{at: date(2022, 3, 1), hash: sha512})))
}

func (cms) EnvelopedChanged(v inCMS) {
	v.must(appendixA, "The ciphertext of an EnvelopedData was changed after the record became its unprotected attribute.")
	c := v.protected(container{content: contract, enveloped: true})
	c.content = either(v.invalid(rule.DataMismatch), forgery, contract)
	v.present(c)
}

func (cms) EnvelopedVersionRaised(v inCMS) {
	v.unclear(appendixA, "Adding the attribute raised the EnvelopedData's version from 0 to 2, as RFC 5652 demands. The record covers version 0.")
	v.present(v.protected(container{content: contract, enveloped: true, version0: true}))
}

func (cms) NoRecord(v inCMS) {
	v.must(appendixA, "The signature holds no record, and so no proof.")
	c := v.protected(attached)
	v.present(either(v.unreadable(), attached, c))
}

func (cms) Malformed(v inCMS) {
	v.should(appendixA, "The container or its record attribute breaks the syntax.")
	v.present(v.protected(attached))
	attribute := signerInfo.then(-1, 0)
	v.spoil(oneOf(v.vector, map[string]edit{
		"trailing-bytes":           func(b []byte) []byte { return append(b, null...) },
		"truncated":                func(b []byte) []byte { return b[:len(b)-1] },
		"other-type":               place{0}.replacing(oidData.DER()),
		"no-content-info":          signedData.then(2).replacing(),
		"signers-not-a-set":        signedData.then(-1).changing(retagged(ber.Sequence)),
		"attribute-field-too-many": attribute.overfull(),
		"attribute-without-value":  func(b []byte) []byte { return signerInfo.then(-1).extend(b, ber.EncodeAttribute(oidInternal)) },
		"value-is-no-record":       attribute.then(1).overfull(),
	}))
}

func (cms) RecordBesideContainer(v inBoth) {
	v.must(rfcs("Appendix A", "§3.3"), "The record is a file of its own, and covers a BER signature in its existing coding.")
	v.data = []document{{path: "data/streamed.p7s", stored: container{content: contract, streamed: true}.encode()}}
}
