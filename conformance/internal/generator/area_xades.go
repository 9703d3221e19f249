package generator

import (
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
)

// xades has its scenarios with several records in area_xades_records.go.
type xades struct{}

var (
	xadesFeature = optIn(manifest.XAdES, "Verifies the records in the SealingEvidenceRecords of a XAdES signature.")
	xpathFilter  = define("xpath-filter", "Applies an XPath Filter 2.0 transform that subtracts elements.")

	xadesStandard = cite("ETSI TS 119 132-3")
)

func init() { addArea[xades](xadesFeature) }

func (v inXAdES) recordFor(s *xadesSignature) *record {
	return v.inside(manifest.ASN1, recipe{}, s.group())
}

func (v inXAdES) present(s *xadesSignature, outside ...document) {
	v.presentFile(s.encode(), outside...)
}

func (v inXAdES) presentFile(file []byte, outside ...document) {
	v.notice(rule.SignatureNotJudged)
	v.file = file
	v.data = outside
}

func (v inXAdES) presentProtected(s *xadesSignature, outside ...document) {
	v.present(s.add(v.recordFor(s)), outside...)
}

func (xades) Enveloping(v inXAdES) {
	v.should(xadesStandard, "The digests of the signature's parts are sorted, joined and hashed, and the first list holds that one value.")
	s := enveloping(contract)
	v.present(s.add(v.inside(v.eachSyntax(), recipe{}, s.group())))
}

func (xades) ContentSignedAnew(v inXAdES) {
	v.should(xadesStandard, "The signed content was exchanged and signed anew, and the old record kept.")
	withoutSignature := algorithm("ds:Transform", envelopedTransform)
	subtract := element{name: "filter:XPath", attributes: attr("Filter", "subtract"), text: "/descendant::ds:Signature"}
	sign := oneOf(v.vector, map[string]func(document) *xadesSignature{
		"enveloping": enveloping, "base64": envelopingBase64,
		"enveloped": envelopedBy("", withoutSignature), "xpointer": envelopedBy("#xpointer(/)", withoutSignature),
		"xpath-filter": envelopedBy("", algorithm("ds:Transform", namespaces["filter"], subtract)),
	})
	v.optionalIf("xpath-filter", xpathFilter)
	v.present(sign(contractOr(v.invalid(rule.DataMismatch))).add(v.recordFor(sign(contract))))
}

func (v inXAdES) eachDetached() *xadesSignature {
	return oneOf(v.vector, map[string]*xadesSignature{"reference": newSignature("sig", toFile(contract)), "manifest": overManifest(contract)})
}

func (xades) DetachedFileChanged(v inXAdES) {
	v.should(xadesStandard, "The file that the signature or its manifest names is not the one that the record covers.")
	v.presentProtected(v.eachDetached(), contractOr(v.invalid(rule.DataMismatch)))
}

func (xades) DetachedFileMissing(v inXAdES) {
	v.should(xadesStandard, "The file that the signature or its manifest names is not given. Its digest there does not stand in for it.")
	v.presentProtected(v.eachDetached(), either(v.indeterminate(rule.DataNotChecked), nil, []document{contract})...)
}

func (xades) DetachedXMLFile(v inXAdES) {
	v.should(xadesStandard, "The signed file is XML that is not canonical. Its reference has no transform, so the XML record covers its bytes too.")
	s := newSignature("sig", toFile(invoice))
	v.present(s.add(v.inside(manifest.XML, recipe{}, s.group())), invoice)
}

func (xades) DetachedFileListedBeside(v inXAdES) {
	v.should(xadesStandard, "The first list holds the digest of the signed file beside that of the signature's group.")
	s := newSignature("sig", toFile(contract))
	v.present(s.add(v.inside(manifest.ASN1, recipe{}, s.group(), contract)), contract)
}

// furnished has a part of every kind.
func furnished() *xadesSignature {
	s := enveloping(contract)
	s.objects = append(s.objects, holding("ds:Object", "", wording(annex)))
	s.unsigned = []element{certificateValues(root)}
	return s
}

func (xades) PartChanged(v inXAdES) {
	v.should(xadesStandard, "After the record was made, a part of the signature was changed. The signature still verifies.")
	s := furnished()
	r := v.recordFor(s)
	change := oneOf(v.vector, map[string]func(){
		"signed-properties": func() { s.signed = "2011-02-01T00:00:00Z" },
		"signature-value":   func() { s.valuePadding = "\n" },
		"key-info":          func() { s.certificates = append(s.certificates, root) },
		"property-changed":  func() { s.unsigned[0] = certificateValues(tsa) },
		"property-removed":  func() { s.unsigned = nil },
		"property-inserted": func() { s.countersignedBy(s.countersignature()) },
		"object-changed":    func() { s.objects[1] = holding("ds:Object", "", wording(forgery)) },
		"object-added":      func() { s.objects = append(s.objects, holding("ds:Object", "", wording(forgery))) },
	})
	if v.invalid(rule.DataMismatch) {
		change()
	}
	v.present(s.add(r))
}

func (xades) PartLeftOut(v inXAdES) {
	v.should(xadesStandard, "The producer left one part of the signature out of the group.")
	s := furnished()
	covered := s.group()
	at := oneOf(v.vector, map[string]int{"content": 0, "signed-properties": 1, "signed-info": 2, "signature-value": 3, "key-info": 4, "property": 5, "object": 7})
	if v.invalid(rule.DataMismatch) {
		covered.members = slices.Delete(covered.members, at, at+1)
	}
	v.present(s.add(v.inside(manifest.ASN1, recipe{}, covered)))
}

func (xades) PartsAsLeaves(v inXAdES) {
	v.unclear(xadesStandard, "The first list holds the digest of each part, as for any other group, and not one value for them all.")
	s := enveloping(contract)
	data := []document{s.group()}
	if v.invalid(rule.DataMismatch) {
		data = nil
		for _, member := range s.group().members {
			data = append(data, asBytes(member))
		}
	}
	v.present(s.add(v.inside(manifest.ASN1, recipe{}, data...)))
}

func (xades) WithoutTree(v inXAdES) {
	v.unclear(xadesStandard, "The record has no tree, and its token covers the group's value. EU DSS demands a tree.")
	v.notice(rule.XAdESIrregular)
	s := enveloping(contract)
	v.present(s.add(v.inside(manifest.ASN1, recipe{shape: bare}, s.group())))
}

func (xades) Respelt(v inXAdES) {
	v.should(xadesStandard, "The file was written out in another way and gained a namespace, which the exclusive method of SignedInfo does not show.")
	v.presentProtected(furnished())
	v.rewrite(`"></ds:DigestMethod>`, `" />`)
	v.rewrite(`<ds:KeyInfo>`, `<ds:KeyInfo xmlns:shelf='urn:example:shelf'><!-- not kept -->`)
}

func (xades) InclusiveSignature(v inXAdES) {
	v.unclear(xadesStandard, "The parts are canonicalised in their place by the inclusive method of SignedInfo, and not by the record's own.")
	s := furnished()
	s.method = inclusive
	v.present(s.add(v.inside(manifest.XML, recipe{}, s.group())))
}

func (xades) PropertyAfterRecord(v inXAdES) {
	v.should(xadesStandard, "An unsigned property follows the record's own, and so is not part of its group.")
	s := enveloping(contract)
	s.add(v.recordFor(s))
	s.unsigned = append(s.unsigned, certificateValues(root))
	v.present(s)
}

func (xades) UnknownTransform(v inXAdES) {
	v.should(xadesStandard, "A reference has a transform that no one has defined. Without it, the record would hold.")
	s := enveloping(contract)
	r := &s.references[0]
	if v.indeterminate(rule.XAdESUnsupported) {
		r.transforms = append([]element{algorithm("ds:Transform", "urn:example:transform")}, r.transforms...)
	}
	v.presentProtected(s)
}

func (xades) ReferenceLeadsNowhere(v inXAdES) {
	v.should(xadesStandard, "The signed object was removed, and its reference was left.")
	s := enveloping(contract)
	s.add(v.recordFor(s))
	if v.invalid(rule.XAdESDamaged) {
		s.objects = nil
	}
	v.present(s)
}

func (xades) IDRepeated(v inXAdES) {
	v.should(xadesStandard, "A forgery outside the signature has the Id of the signed object, so that one could be hashed and the other read.")
	s := enveloping(contract)
	s.add(v.recordFor(s))
	s.envelope = []element{wording(annex)}
	if v.unreadable() {
		s.envelope = []element{holding("ds:Object", attr("Id", "content"), wording(forgery))}
	}
	v.present(s)
}

func (xades) NoRecord(v inXAdES) {
	v.should(xadesStandard, "The signature holds no record, and so no proof.")
	s := enveloping(contract)
	r := v.recordFor(s)
	if !v.unreadable() {
		s.add(r)
	}
	v.present(s)
}

func (xades) RecordCutShort(v inXAdES) {
	v.should(xadesStandard, "The last bytes of the embedded record are missing.")
	v.presentProtected(enveloping(contract))
	if v.invalid(rule.RecordUnreadable) {
		v.file = substitute(`.{8}</xadesen:ASN1EvidenceRecord>`, "</xadesen:ASN1EvidenceRecord>")(v.file)
	}
}

func (xades) TokenSignatureWrong(v inXAdES) {
	v.must(signatureCheck, "The record covers the signature, but its token has a wrong signature.")
	s := enveloping(contract)
	v.present(s.add(v.inside(manifest.ASN1, faulty(v.invalid(rule.TokenSignature), testtsa.BadSignature), s.group())))
}

func (xades) DetachedFileFiltered(v inXAdES) {
	v.should(xadesStandard, "A filter takes one clause of the signed file. The record covers that clause, and says nothing of the rest.")
	v.need(xpathFilter)
	v.notice(rule.DataPartlyCovered)
	order := func(first document) document {
		content := scope{"doc"}.file(holding("doc:Contract", "", wording(first), leaf("doc:Remark", "not signed")))
		return document{path: either(first.path == forged.path, "forged/order.xml", "data/order.xml"), stored: content}
	}
	subtract := element{name: "filter:XPath", attributes: attr("Filter", "subtract"), text: "/descendant::doc:Remark"}
	r := toElement("order.xml", holding("doc:Contract", "", wording(contract)), algorithm("ds:Transform", namespaces["filter"], subtract))
	v.presentProtected(newSignature("sig", r), order(contractOr(v.invalid(rule.DataMismatch))))
}
