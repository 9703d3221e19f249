package generator

import (
	"encoding/hex"

	"github.com/erskit/erskit/internal/table/rule"
)

func (xaip) NoRecord(v inXAIP) {
	v.must(credentialsClause, "The package holds no record, and so no proof.")
	v.present(newPackage(contract))
	v.spoil(substitute(whole("xaip:credentialsSection"), ""))
}

func (xaip) RecordCutShort(v inXAIP) {
	v.must(credentialsClause, "The last bytes of the embedded record are missing.")
	v.present(newPackage(contract))
	if v.invalid(rule.RecordUnreadable) {
		v.file = substitute(`.{8}</xaip:asn1EvidenceRecord>`, "</xaip:asn1EvidenceRecord>")(v.file)
	}
}

func (xaip) NotWellFormed(v inXAIP) {
	v.must(wellFormed, "The package is cut off after its record, or another follows it.")
	v.present(newPackage(contract))
	v.spoil(oneOf(v.vector, map[string]edit{
		"truncated":   substitute(`</xaip:XAIP>`, ""),
		"second-root": substitute(whole("xaip:XAIP"), "$1$1"),
	}))
}

func (v inXAIP) malformed(change edit) {
	if v.invalid(rule.XAIPObjectMalformed) {
		v.file = change(v.file)
	}
}

func (xaip) ObjectMalformed(v inXAIP) {
	v.must(annexF("§3.1.4"), "A protected object has no content or two, or text that only a lax decoder takes for Base64.")
	v.present(newPackage(contract))
	v.malformed(oneOf(v.vector, map[string]edit{
		"no-content":      substitute(whole("xaip:binaryData"), ""),
		"second-content":  substitute(`</xaip:binaryData>`, "${0}"+forgedContent),
		"stray-character": substitute(`<xaip:binaryData>.{8}`, "${0}*"),
		"no-padding":      substitute(`=</xaip:binaryData>`, "</xaip:binaryData>"),
		"unused-bits":     substitute(`o=</xaip:binaryData>`, "p=</xaip:binaryData>"),
		"child-element":   substitute(`</xaip:binaryData>`, "<doc:Clause/>${0}"),
	}))
}

func (xaip) SeveralValuesInCredential(v inXAIP) {
	v.should(pointersClause, "A protected credential gained a second certificate, and a pointer stands for one hash.")
	p := newPackage(contract)
	p.addCredential("CR-1", "", parent(p.tag("certificateValues"), "", binary("xades:EncapsulatedX509Certificate", "", root.Cert.Raw)))
	v.present(p.protect(p.hashedAs("CR-1", root.Cert.Raw)))
	v.malformed(substitute(whole("xades:EncapsulatedX509Certificate"), "$1$1"))
}

func (xaip) XMLDataOfSeveralElements(v inXAIP) {
	v.should(pointersClause, "Protected XML data gained text or a second element, and the record covers only the first.")
	p := newPackage(contract)
	p.addObject("DO-3", holding(p.tag("xmlData"), "", wording(contract)))
	v.present(p.protect(p.hashedCanonical("DO-3", wording(contract))))
	more := oneOf(v.vector, map[string]string{"text": "Paid.", "element": "<doc:Clause>Paid.</doc:Clause>"})
	if v.indeterminate(rule.XAIPObjectUnsupported) {
		v.rewrite("</xaip:xmlData>", more+"</xaip:xmlData>")
	} else {
		v.arguable() // see VaguePartChanged
	}
}

func (xaip) NothingProtected(v inXAIP) {
	v.must(pointersClause, "All protected pointers were removed, so the record proves nothing about the package.")
	p := newPackage(contract)
	v.present(p)
	if v.broken {
		v.notices = nil // nothing is said of a version that is not there to be judged
	}
	v.malformed(substitute(`<xaip:protectedObjectPointer>.*</xaip:protectedObjectPointer>`, ""))
}

func (xaip) CopySlippedIn(v inXAIP) {
	v.unclear(pointersClause, "The version gained a pointer to a copy of a protected object, so it has more pointers than the record has hashes.")
	p := newPackage(contract)
	r := v.recordFor(p)
	if v.invalid(rule.GroupMismatch) {
		p.protect(p.binaryData("DO-3", contract))
	}
	v.presentWith(p, r)
}

func checkSum(p *xaipPackage, d document) element {
	return parent(p.tag("checkSum"), "", leaf(p.tag("checkSumAlgorithm"), sha256.URI), leaf(p.tag("checkSum"), hex.EncodeToString(sha256.Sum(d.stored))))
}

func (xaip) ObjectsSwapped(v inXAIP) {
	v.must(pointersClause, "Two objects have changed IDs, which leaves their digests in the first list. Only the idAssignmentList shows it.")
	p := emptyPackage("xaip")
	swapped := v.invalid(rule.DeclaredMismatch)
	p.protect(p.binaryData("DO-1", either(swapped, annex, contract)), p.binaryData("DO-2", either(swapped, contract, annex)), "V001")
	assign := func(id string, d document) element {
		return parent(p.tag("idAssignmentPointer"), attr("objectRef", id), checkSum(p, d))
	}
	p.versions[0].assignments = parent(p.tag("idAssignmentList"), attr("idAssignmentListID", "LIST"), assign("DO-1", contract), assign("DO-2", annex))
	v.present(p)
}

func (xaip) CheckSumWrong(v inXAIP) {
	v.unclear(annexF("§3.1.4"), "The record covers an object, whose own check sum is wrong. No record covers that.")
	v.notice(rule.DeclaredMismatch)
	p := newPackage(contract)
	p.objects[0].children = append(p.objects[0].children, checkSum(p, forgery))
	v.present(p)
}

func (xaip) HeaderUnclear(v inXAIP) {
	v.must(pointersClause, "The package has two headers, or its header has two methods, so that readers could each take another.")
	v.present(newPackage(contract))
	v.spoil(oneOf(v.vector, map[string]edit{
		"second-header": substitute(`</xaip:packageHeader>`, `${0}<xaip:packageHeader packageID="OTHER"/>`),
		"second-method": substitute(`</xaip:packageHeader>`, `<ds:CanonicalizationMethod Algorithm="`+inclusive.uri+`"/>${0}`),
	}))
}

func (xaip) RecordMalformed(v inXAIP) {
	v.must(credentialsClause, "The evidenceRecord element does not hold exactly one record in a form that the schema allows.")
	v.present(newPackage(contract))
	change := oneOf(v.vector, map[string]edit{
		"second-record":   substitute(whole("xaip:asn1EvidenceRecord"), "$1$1"),
		"other-element":   substitute(`<xaip:asn1(.*)</xaip:asn1`, "<xaip:der$1</xaip:der"),
		"stray-character": substitute(`</xaip:asn1EvidenceRecord>`, "*${0}"),
	})
	if v.invalid(rule.RecordUnreadable) {
		v.file = change(v.file)
	}
}

func (xaip) PartNotIncluded(v inXAIP) {
	v.should(pointersClause, "An object or the record was sent as a separate part of an MTOM message, and the package was saved without it.")
	v.present(newPackage(contract))
	name := oneOf(v.vector, map[string]string{"object": "binaryData", "record": "asn1EvidenceRecord"})
	if v.indeterminate(either(name == "binaryData", rule.DataNotChecked, rule.XAIPRecordAbsent)) {
		const include = `<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:part"/>`
		v.file = substitute(`(<xaip:`+name+`>)[^<]*`, "${1}"+include)(v.file)
	}
}

func (xaip) Relabelled(v inXAIP) {
	v.should(pointersClause, "A package of version 1.2 was given the namespace of 1.3, which changes the canonical form of its protected manifest.")
	p := emptyPackage("esor").withData(contract).protect("V001")
	v.need(oldXAIP)
	v.present(p)
	if v.invalid(rule.XAIPRelabelled) {
		v.notice(rule.DataMismatch)
		v.rewrite(namespaces["esor"], namespaces["xaip"])
	}
}
