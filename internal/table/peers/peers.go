// Package peers is the table of sound forms that another verifier is known to
// refuse. Writers warn from it, and docs/interop.md prints it.
package peers

import (
	"fmt"

	"github.com/erskit/erskit/internal/table/rule"
)

// Peer is another verifier.
type Peer string

// The peers. Others stands for every verifier but erskit.
const (
	DSS    Peer = "EU DSS"
	BSI    Peer = "BSI's verifier"
	Others Peer = "Another verifier"
)

// Fault says who departs from the standard.
type Fault string

// The faults.
const (
	OfPeer   Fault = "the peer's"
	OfRecord Fault = "the record's"
	OfNobody Fault = "nobody's"
)

// Refusal is one form that a peer refuses.
type Refusal struct {
	Rule   rule.Rule
	Peer   Peer
	Form   string
	Fault  Fault
	Remedy string
}

// String returns the message of a finding.
func (r Refusal) String() string {
	if r.Peer == Others {
		return fmt.Sprintf("other verifiers may refuse %s; %s", r.Form, r.Remedy)
	}
	return fmt.Sprintf("%s refuses %s; %s", r.Peer, r.Form, r.Remedy)
}

// All lists every refusal.
var All []Refusal

func define(r rule.Rule, peer Peer, fault Fault, form, remedy string) Refusal {
	All = append(All, Refusal{r, peer, form, fault, remedy})
	return All[len(All)-1]
}

// What BSI's verifier refuses.
var (
	XMLInXAIP = define(rule.XMLInXAIP, BSI, OfPeer,
		"a XAIP with an XML record, even beside an ASN.1 record, and stops with no report",
		"keep a package with ASN.1 records alone for it")
	CryptoInfos = define(rule.CryptoInfos, BSI, OfPeer,
		"under Basis-ERS a record with cryptoInfos, as every carried or sealed one has",
		"choose its RFC 4998 profile, or give it the source record")
	SHA3 = define(rule.SHA3Refused, BSI, OfPeer,
		"SHA-3 under Basis-ERS",
		"use SHA-2")
	ForeignHash = define(rule.TRESORForeignHash, BSI, OfRecord,
		"a record in a XAIP whose first list has a hash of no protected object, as a seal's has",
		"keep the source record, and renew that")
	RelatedToData = define(rule.XAIPRelatedToData, BSI, OfRecord,
		"a record whose relatedObjects names no version",
		"have the package's producer name the version")
	BareToken = define(rule.TRESORRevocations, BSI, OfRecord,
		"a token without its certificates and revocation data",
		"give or fetch them when you create or renew")
	OCSPForm = define(rule.TRESOROCSPForm, BSI, OfNobody,
		"under Basis-ERS an OCSP response in the form of RFC 5940",
		"write with the profile tr-esor, which stores a BasicOCSPResponse")
)

// What EU DSS refuses.
var (
	SegmentedContent = define(rule.CMSSegmented, DSS, OfPeer,
		"a record over CMS content in segments, as a streamed signature has",
		"have the signature encoded in DER before you protect it")
	SeveralSigners = define(rule.RecordsOnSigners, DSS, OfRecord,
		"the earlier records of a CMS file that has some on several signers",
		"keep all on one signer")
	XMLDataStart = define(rule.XMLDataStart, DSS, OfPeer,
		"an XML record of XML data that is in UTF-16 or starts with white space",
		"use an ASN.1 record for such data")
	NoTree = define(rule.TreeAbsent, DSS, OfPeer,
		"a record in ASiC-E with a hash-tree renewal that has no tree",
		"hand over the record and its data as plain files")
	NoTreeInXAdES = define(rule.XAdESIrregular, DSS, OfRecord,
		"a record in XAdES whose first time-stamp has no hash tree",
		"have the signature's producer add a record with a tree")
	ValidationOutside = define(rule.ValidationOutside, DSS, OfPeer,
		"to use certificates or revocation data that lie outside the token",
		"embed them as you convert, or let the next renewal move them in")
)

// What any other verifier may refuse.
var (
	Carried = define(rule.HistoryHidden, Others, OfNobody,
		"a carried record, since they see only its initial time-stamp, which may have expired",
		"seal it, or hand over the source that it carries")
	Dialect = define(rule.Dialect.Raised(rule.Warns), Others, OfRecord,
		"a record in a dialect",
		"seal it")
)
