package xaip

import (
	"slices"

	"github.com/erskit/erskit/xmlers"
)

const (
	namespace13 = "http://www.bsi.bund.de/tr-esor/xaip"
	namespace12 = namespace13 + "/1.2"
	namespace11 = "http://bsi.bund.de/tr-esor/xaip/1.1"

	own       = "" // stands for the namespace of the package at hand
	ecard     = "http://www.bsi.bund.de/ecard/api/1.1"
	ds        = "http://www.w3.org/2000/09/xmldsig#"
	dss       = "urn:oasis:names:tc:dss:1.0:core:schema"
	xades     = "http://uri.etsi.org/01903/v1.3.2#"
	asic      = "http://uri.etsi.org/02918/v1.2.1#"
	xop       = "http://www.w3.org/2004/08/xop/include"
	exclusive = "http://www.w3.org/2001/10/xml-exc-c14n#"
)

// role is what an element means in its place.
type role uint8

const (
	foreign role = iota // any element that the grammar lacks; nothing within it is noted
	root
	header
	aoid
	method
	prefixList
	manifest
	unit
	pointer // a protected one
	assignments
	assignment
	checkSum
	checkSumAlgorithm
	checkSumValue
	metaSection
	metaObject
	dataSection
	dataObject
	binary     // the Base64 content of either kind of object
	xmlContent // and its XML content, or <other> in a credential
	transforms
	transform
	reference // to a file, in LXAIP
	digestMethod
	digestValue
	credentials
	credential
	signature
	values // encloses values in a credential
	value
	evidence
	asn1Record
	xmlRecord
	nestedRecord // an <EvidenceRecord> within xmlRecord, as some producers write it
	recordField
	update
	placeholder
	include // stands for content that travelled as a part of an MTOM message
	roles   // their number
)

type step struct {
	namespace, local string
	role             role
}

// grammar has the children of each role (annex F §3.1 and §3.2).
var grammar = [roles][]step{
	root: {
		{own, "packageHeader", header}, {own, "metaDataSection", metaSection}, {own, "dataObjectsSection", dataSection},
		{own, "credentialsSection", credentials}, {own, "updateSection", update},
	},
	header:      {{own, "AOID", aoid}, {own, "versionManifest", manifest}, {ds, "CanonicalizationMethod", method}},
	method:      {{exclusive, "InclusiveNamespaces", prefixList}},
	manifest:    {{own, "packageInfoUnit", unit}, {own, "idAssignmentList", assignments}},
	unit:        {{own, "protectedObjectPointer", pointer}, {own, "packageInfoUnit", unit}},
	assignments: {{own, "idAssignmentPointer", assignment}},
	assignment:  {{own, "checkSum", checkSum}},
	checkSum:    {{own, "checkSumAlgorithm", checkSumAlgorithm}, {own, "checkSum", checkSumValue}},
	metaSection: {{own, "metaDataObject", metaObject}},
	metaObject:  {{own, "binaryMetaData", binary}, {own, "xmlMetaData", xmlContent}, {own, "checkSum", checkSum}},
	dataSection: {{own, "dataObject", dataObject}},
	dataObject:  {{own, "binaryData", binary}, {own, "xmlData", xmlContent}, {own, "checkSum", checkSum}, {own, "transformInfo", transforms}},
	transforms:  {{own, "transformObject", transform}},
	xmlContent:  {{asic, "DataObjectReference", reference}},
	reference:   {{ds, "DigestMethod", digestMethod}, {ds, "DigestValue", digestValue}},
	credentials: {{own, "credential", credential}},
	credential: {
		{dss, "SignatureObject", signature}, {own, "certificateValues", values}, {own, "revocationValues", values},
		{own, "evidenceRecord", evidence}, {own, "other", xmlContent},
	},
	signature: {{dss, "Base64Signature", value}, {dss, "Timestamp", values}},
	values: {
		{dss, "RFC3161TimeStampToken", value}, {xades, "EncapsulatedX509Certificate", value},
		{xades, "CRLValues", values}, {xades, "EncapsulatedCRLValue", value},
		{xades, "OCSPValues", values}, {xades, "EncapsulatedOCSPValue", value},
	},
	evidence: {
		{own, "asn1EvidenceRecord", asn1Record}, {own, "xmlEvidenceRecord", xmlRecord},
		{ecard, "asn1EvidenceRecord", asn1Record}, {ecard, "xmlEvidenceRecord", xmlRecord},
	},
	xmlRecord: {
		{xmlers.Namespace, "EvidenceRecord", nestedRecord}, {xmlers.Namespace, "EncryptionInformation", recordField},
		{xmlers.Namespace, "SupportingInformationList", recordField}, {xmlers.Namespace, "ArchiveTimeStampSequence", recordField},
	},
	update:     {{own, "placeHolder", placeholder}},
	binary:     {{xop, "Include", include}},
	value:      {{xop, "Include", include}},
	asn1Record: {{xop, "Include", include}},
}

// idAttributes names the attribute of type ID, for the roles that have one.
var idAttributes = [roles]string{
	header: "packageID", manifest: "VersionID", unit: "packageUnitID", assignments: "idAssignmentListID",
	metaObject: "metaDataID", dataObject: "dataObjectID", transform: "transformObjectID",
	credential: "credentialID", value: "Id", values: "Id", placeholder: "objectID",
}

// roleOf returns the role of an element under parent.
func (p *Package) roleOf(parent role, namespace, local string) role {
	for _, s := range grammar[parent] {
		expected := s.namespace
		if expected == own {
			expected = p.namespace
		}
		if s.local == local && namespace == expected {
			return s.role
		}
	}
	return foreign
}

// idAttribute returns the name of the ID attribute that an element of this name
// has in the grammar, wherever the element stands.
func (p *Package) idAttribute(namespace, local string) string {
	if namespace != p.namespace && namespace != xades {
		return ""
	}
	for parent := range roles {
		if name := idAttributes[p.roleOf(parent, namespace, local)]; name != "" {
			return name
		}
	}
	return ""
}

// textRoles are the roles of the elements whose text is kept in memory.
var textRoles = []role{aoid, pointer, checkSumAlgorithm, checkSumValue, digestValue}

func (r role) keepsText() bool { return slices.Contains(textRoles, r) }

func (r role) holdsRecord() bool { return r == asn1Record || r == xmlRecord }

func (r role) holdsBase64() bool { return r == binary || r == value || r.holdsRecord() }
