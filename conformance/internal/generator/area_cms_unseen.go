package generator

import (
	"encoding/pem"
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/ber"
)

// These scenarios are about what another reader would use, and a careless verifier never sees.

var armoured = define("cms-pem", "Reads a CMS container in PEM.")

func inPEM(label string, der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der})
}

func (v inCMS) presentInPEM() {
	v.need(armoured)
	v.present(v.protected(attached))
	v.file = inPEM("CMS", v.file)
}

func (cms) SecondMessage(v inCMS) {
	v.should(appendixA, "Beside the protected PEM block, the file holds another message, which is what some readers take.")
	v.presentInPEM()
	other := container{content: forgery}.encode()
	v.spoil(oneOf(v.vector, map[string]edit{
		"same-label":    func(b []byte) []byte { return append(b, inPEM("CMS", other)...) },
		"other-label":   func(b []byte) []byte { return append(b, inPEM("PKCS7", other)...) },
		"unknown-label": func(b []byte) []byte { return append(b, inPEM("NOTE", other)...) },
		"broken-cms":    func(b []byte) []byte { return append(b, inPEM("CMS", null)...) },
		"broken-pkcs7":  func(b []byte) []byte { return append(b, inPEM("PKCS7", null)...) },
		"mime": func(b []byte) []byte {
			header := "MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\nContent-Transfer-Encoding: base64\n\n"
			return slices.Concat([]byte(header+inBase64(asBytes(other))+"\n\n"), b)
		},
	}))
}

func (cms) CertificateBeside(v inCMS) {
	v.unclear(appendixA, "A certificate follows the protected PEM block. No record covers it, and no reader takes it for the message.")
	v.notice(rule.ContentUncovered)
	v.presentInPEM()
	v.file = append(v.file, inPEM("CERTIFICATE", root.Cert.Raw)...)
}

func (cms) ValueAdded(v inCMS) {
	v.must(appendixA, "A value was added to the container, where a verifier that re-encodes it as DER might drop it.")
	v.present(v.protected(attached))
	content := signedData.then(2, 1)
	change := oneOf(v.vector, map[string]edit{
		"after-signed-data":  place{}.overfull(),
		"beside-signed-data": place{1}.overfull(),
		"beside-content":     func(b []byte) []byte { return content.extend(b, octets(forgery.stored)) },
		"among-segments":     content.then(0).changing(func(value []byte) []byte { return ber.Encode(ber.OctetString|ber.Constructed, value, null) }),
	})
	if v.invalid(rule.DataMismatch) {
		v.file = change(v.file)
	}
}

func (cms) RecordOlderThanCoveredRecord(v inCMS) {
	v.should(appendixA, "The second record covers the first, whose renewal is dated a year after it.")
	v.need(severalRecords)
	early := v.invalid(rule.TimeOrder)
	if early {
		v.notice(rule.TimeInFuture)
	}
	c := attached.with(oidInternal, v.recordOf(attached, recipe{}).renewed(recipe{at: date(2023, 3, 1)}))
	v.present(c.with(oidInternal, v.recordOf(c, recipe{at: date(either(early, 2022, 2024), 3, 1)})))
}

var oidSignatureTimeStamp = ber.MustOID("1.2.840.113549.1.9.16.2.14") // RFC 3161 Appendix A

func (cms) RecordOlderThanCoveredTimeStamp(v inCMS) {
	v.unclear(appendixA, "The record covers the signature with its time-stamp attribute, which is dated a year after the record. No standard compares the two.")
	signature := contents(signerInfo.then(-1).in(attached.encode()))
	stamped := v.another(manifest.ASN1)
	stamped.data = []document{asBytes(signature)}
	token := stamped.start(recipe{shape: bare, at: date(either(v.invalid(rule.TimeOrder), 2022, 2020), 3, 1)}).token
	c := attached
	c.unsigned[0] = [][]byte{ber.EncodeAttribute(oidSignatureTimeStamp, token)}
	v.present(v.protected(c))
}

func (cms) RecordsOnTwoSigners(v inCMS) {
	v.unclear(appendixA, "A later record is on the second signer, and covers the one on the first. The RFC puts all on the first.")
	v.need(severalRecords)
	v.notice(rule.RecordsOnSigners)
	c := v.protected(container{content: contract, twoSigners: true})
	c.unsigned[1] = [][]byte{ber.EncodeAttribute(oidInternal, v.recordOf(c, aYearLater).encode())}
	v.present(c)
}
