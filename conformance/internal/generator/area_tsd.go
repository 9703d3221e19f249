package generator

import (
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

type tsd struct{}

var (
	tsdFeature = optIn(manifest.TSD, "Verifies the TimeStampedData of RFC 5544.")

	tsdSyntax       = cite("RFC 5544 §2")
	tsdVerification = cite("RFC 5544 §4.2")

	oidTimeStampedData = ber.MustOID("1.2.840.113549.1.9.16.1.31")
)

func init() { addArea[tsd](tsdFeature) }

// element returns a TimeStampAndCRL over the bytes. The first one of a vector gives its date.
func (v inTSD) element(s recipe, covered []byte, crl ...[]byte) []byte {
	return ber.EncodeSequence(v.bareToken(s, covered), slices.Concat(crl...))
}

func tstEvidence(elements ...[]byte) []byte { return ber.Encode(ber.Context(0), elements...) }

func metaData(hashProtected bool, fileName string) []byte {
	flag := ber.Encode(ber.Boolean, []byte{either[byte](hashProtected, 0xff, 0)})
	return ber.EncodeSequence(flag, ber.Encode(ber.UTF8String, []byte(fileName)))
}

// present takes the fields after the version.
func (v inTSD) present(fields ...[]byte) {
	data := ber.EncodeSequence(ber.EncodeInt(1), slices.Concat(fields...))
	v.file = ber.EncodeSequence(oidTimeStampedData.DER(), ber.Encode(ber.Context(0), data))
	v.data = nil
}

func (v inTSD) presentContract(elements ...[]byte) {
	v.present(octets(contract.stored), tstEvidence(elements...))
}

func (tsd) ContentChanged(v inTSD) {
	v.must(tsdVerification, "The content is not what the first token covers.")
	v.present(octets(contractOr(v.invalid(rule.DataMismatch)).stored), tstEvidence(v.element(recipe{}, contract.stored)))
}

func (tsd) DetachedContentChanged(v inTSD) {
	v.must(tsdVerification, "The file that dataUri names is not what the first token covers.")
	v.present(ber.Encode(ber.IA5String, []byte(contract.name())), tstEvidence(v.element(recipe{}, contract.stored)))
	v.data = []document{contractOr(v.invalid(rule.DataMismatch))}
}

func (tsd) Streamed(v inTSD) {
	v.must(cite("RFC 5544 §4.1"), "The envelope has indefinite lengths, and its content comes in segments.")
	v.need(berInput)
	segments := ber.Encode(ber.OctetString|ber.Constructed, octets(contract.stored[:5]), octets(contract.stored[5:]))
	v.present(segments, tstEvidence(v.element(recipe{}, contract.stored)))
	v.file = indefinite(v.file, 4)
}

func (tsd) ProtectedMetadataChanged(v inTSD) {
	v.must(tsdSyntax, "The file name was changed in metadata that is hashProtected.")
	first := v.element(recipe{}, slices.Concat(metaData(true, "contract.txt"), contract.stored))
	name := either(v.invalid(rule.DataMismatch), "other.txt", "contract.txt")
	v.present(metaData(true, name), octets(contract.stored), tstEvidence(first))
}

func (tsd) UnprotectedMetadata(v inTSD) {
	v.must(tsdSyntax, "The metadata is not hashProtected, so the token covers the content alone.")
	v.present(metaData(false, "contract.txt"), octets(contract.stored), tstEvidence(v.element(recipe{}, contract.stored)))
}

func (tsd) CRLAddedAfterRenewal(v inTSD) {
	v.must(tsdSyntax, "The second token covers the first element without the CRL that it now holds.")
	v.need(timeStampRenewal)
	first := v.element(recipe{}, contract.stored, root.CRL(listing()))
	covered := either(v.invalid(rule.DataMismatch), ber.EncodeSequence(fields(first)[0]), first)
	v.presentContract(first, v.element(aYearLater, covered))
}

func (tsd) StoredCRLRevokes(v inTSD) {
	v.should(tsdVerification, "The CRL beside the token says that the signer's key was compromised before it signed.")
	v.need(crls)
	list := either(v.invalid(rule.Revoked), listing(compromised(tsa, date(2020, 1, 1))), listing())
	v.presentContract(v.element(recipe{tsa: testtsa.Authority{CRLs: none}}, contract.stored, root.CRL(list)))
}

func (tsd) NotExtended(v inTSD) {
	v.should(cite("RFC 5544 §5"), "The signer's certificate expired in 2023, and the twin's second token is missing.")
	brief := issue(root, testtsa.Template{Name: "Brief TSA", Until: date(2023, 1, 1)})
	first := v.element(by(brief), contract.stored)
	if v.indeterminate(rule.Expired) {
		v.presentContract(first)
		return
	}
	v.need(timeStampRenewal, pathValidation)
	v.presentContract(first, v.element(aYearLater, first))
}

func (tsd) WeakHashOfContent(v inTSD) {
	v.should(cite("RFC 5544 §5"), "The content is hashed with SHA-1 alone. A later token with SHA-256 covers the first token, and not the content.")
	v.need(algorithmAge, timeStampRenewal)
	first := v.element(recipe{at: date(2004, 3, 1), hash: either(v.indeterminate(rule.HashWeak), sha1, sha256)}, contract.stored)
	v.presentContract(first, v.element(recipe{at: date(2008, 3, 1)}, first))
}

func (tsd) EvidenceRecord(v inTSD) {
	v.should(tsdSyntax, "The evidence is an RFC 4998 record, and the content is not what it covers.")
	evidence := retagged(ber.Context(1))(v.inside(manifest.ASN1, recipe{}, contract).encode())
	v.present(octets(contractOr(v.invalid(rule.DataMismatch)).stored), evidence)
}

func (tsd) Malformed(v inTSD) {
	v.must(tsdSyntax, "The file does not have the syntax of a TimeStampedData of version 1.")
	v.presentContract(v.element(recipe{}, contract.stored))
	data := place{1, 0}
	change := oneOf(v.vector, map[string]edit{
		"version":        data.then(0).replacing(ber.EncodeInt(2)),
		"no-time-stamp":  data.then(2).replacing(tstEvidence()),
		"second-content": data.then(1).changing(twice),
		"after-evidence": data.overfull(),
		"within-element": data.then(2, 0).overfull(),
		"among-segments": data.then(1).changing(func(value []byte) []byte { return ber.Encode(ber.OctetString|ber.Constructed, value, null) }),
	})
	if v.unreadable() {
		v.file = change(v.file)
	}
}
