package generator

import (
	"strings"

	"github.com/erskit/erskit/internal/table/rule"
)

// logical returns a package whose first object is the contract, outside it. The
// reference has the digest of described.
func (v inXAIP) logical(described document) *xaipPackage {
	v.need(logicalXAIP)
	p := emptyPackage("xaip")
	p.addObject("DO-1", parent(p.tag("xmlData"), "", link(described)))
	return p.protect(p.hashedAs("DO-1", contract.stored), p.binaryData("DO-2", annex))
}

var logicalClause = annexF("§3.2.5")

func (xaip) OutsideFileChanged(v inXAIP) {
	v.must(logicalClause, "A file outside the package was exchanged, and the digest in its reference brought up to date.")
	file := contractOr(v.invalid(rule.DataMismatch))
	p := v.logical(file)
	v.presentWith(p, v.recordFor(p), file)
}

func (xaip) OutsideFileMissing(v inXAIP) {
	v.must(logicalClause, "A file outside the package is not given. The digest in its reference does not stand in for it.")
	p := v.logical(contract)
	v.presentWith(p, v.recordFor(p), either(v.indeterminate(rule.DataNotChecked), nil, []document{contract})...)
}

func (xaip) ReferenceDigestWrong(v inXAIP) {
	v.must(logicalClause, "The record covers the file outside, but its reference has the digest of another.")
	p := v.logical(contractOr(v.invalid(rule.DeclaredMismatch)))
	v.presentWith(p, v.recordFor(p), contract)
}

func (xaip) OutsidePart(v inXAIP) {
	v.must(logicalClause, "Metadata or a credential lies outside the package, and is hashed as the bytes of its file, though that is XML.")
	v.need(logicalXAIP)
	p := newPackage(contract)
	if v.each("metadata", "credential") == "metadata" {
		p.addMetadata("OUT-1", holding(p.tag("xmlMetaData"), "", link(invoice)))
	} else {
		p.addCredential("OUT-1", "", holding(p.tag("other"), "", link(invoice)))
	}
	v.presentWith(p, v.recordFor(p.protect(p.hashedAs("OUT-1", invoice.stored))), invoice)
}

// Version 1.2 has no xmlMetaData, and its metadata names one object.
func oldPackage() (*xaipPackage, element) {
	p := emptyPackage("esor").withData(contract)
	metadata := parent(p.tag("metaDataObject"), attr("dataObjectID", "DO-1")+attr("metaDataID", "MD-1"), wording(contract))
	p.metadata = []element{metadata}
	return p.protect(p.hashedCanonical("MD-1", metadata)), metadata
}

var (
	oldXAIP   = define("xaip-1-2", "Reads version 1.2 of XAIP.")
	oldAnnexF = cite("BSI TR-03125 annex F 1.2")
)

func (xaip) Version12(v inXAIP) {
	v.should(oldAnnexF, "The package has the namespace of version 1.2, in which all metadata is hashed as a whole element.")
	v.need(oldXAIP)
	p, _ := oldPackage()
	v.present(p)
}

func (xaip) Version12Reserialised(v inXAIP) {
	v.unclear(oldAnnexF, "The producer hashed metadata without its white space, as BSI's verifier for version 1.2 did.")
	v.need(oldXAIP)
	v.inDialect("xaip-reserialised")
	p, metadata := oldPackage()
	p.hashedAs("MD-1", []byte(strings.ReplaceAll(string(p.canonical(metadata)), "\n", "")))
	v.present(p)
}

func (xaip) Version12ReserialisedChanged(v inXAIP) {
	v.should(oldAnnexF, "The metadata differs in more than its white space from what the record covers.")
	v.need(oldXAIP)
	p, _ := oldPackage()
	v.present(p)
	if v.invalid(rule.DataMismatch) {
		v.rewrite("pays 100", "pays 1 00")
	}
}

func (xaip) Version13Reserialised(v inXAIP) {
	v.must(pointersClause, "The producer hashed metadata without its white space, which is part of the canonical form.")
	p := withMetadata(exclusive)
	if v.invalid(rule.DataMismatch) {
		p.hashedAs("MD-1", []byte(strings.ReplaceAll(string(p.hashed["MD-1"]()), "\n", "")))
	}
	v.present(p)
}

func (xaip) Version11(v inXAIP) {
	v.unclear(pointersClause, "The package has the namespace of version 1.1, whose rules for hashing are not known.")
	v.present(newPackage(contract))
	v.spoil(substitute(namespaces["xaip"], "http://bsi.bund.de/tr-esor/xaip/1.1"))
}

func (xaip) ReferenceMalformed(v inXAIP) {
	v.must(annexF("§3.2.1"), "The reference to a file outside lacks a part that it must have, or has one twice.")
	v.presentWith(v.logical(contract), v.recordFor(v.logical(contract)), contract)
	variant := oneOf(v.vector, map[string]edit{
		"no-uri":       substitute(` URI="contract.txt"`, ""),
		"no-method":    substitute(whole("ds:DigestMethod"), ""),
		"second-value": substitute(whole("ds:DigestValue"), "$1$1"),
	})
	v.malformed(variant)
	if v.broken {
		v.data = nil
	}
}

func (xaip) UnrelatedData(v inXAIP) {
	v.should(treeVerification, "The package is good, but a file is given with it that it neither holds nor refers to. The twin's is a copy of an object.")
	p := newPackage(contract)
	v.presentWith(p, v.recordFor(p), either(v.indeterminate(rule.DataUnrelated), forgery, contract))
}
