package generator

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/erskit/erskit/internal/table/rule"
)

var (
	xmlSchema  = rfc6283("§8")
	xmlVersion = rfc6283("§6")
	wellFormed = cite("XML 1.0 §2.1")
)

// substitute replaces the first match of the pattern, in which . matches a line end too.
func substitute(pattern, replacement string) edit {
	return func(b []byte) []byte {
		compiled := regexp.MustCompile("(?s)" + pattern)
		match := compiled.FindSubmatchIndex(b)
		if match == nil {
			panic("the record lacks " + pattern)
		}
		return slices.Concat(b[:match[0]], compiled.Expand(nil, []byte(replacement), b, match), b[match[1]:])
	}
}

// whole is the pattern of an element with its content.
func whole(name string) string { return "(<" + name + "[ >].*?</" + name + ">)" }

func inUTF16(b []byte) []byte {
	out := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(strings.Replace(string(b), "UTF-8", "UTF-16", 1))) {
		out = append(out, byte(unit), byte(unit>>8))
	}
	return out
}

func (encoding) CharacterEncoding(v inXML) {
	v.must(rfc6283("§4.1.2"), "However the file is encoded, a renewal covers UTF-8.")
	v.style.comment = " Zürich "
	v.start(recipe{method: inclusive.withComments()})
	v.renewStamp(recipe{shape: bare})
	v.file = oneOf(v.vector, map[string]edit{
		"byte-order-mark": func(b []byte) []byte { return append([]byte("\ufeff"), b...) },
		"no-declaration":  substitute(`<\?xml.*?\n`, ""),
		"utf-16":          inUTF16,
		"iso-8859-1": func(b []byte) []byte {
			return substitute("UTF-8", "ISO-8859-1")(bytes.ReplaceAll(b, []byte("ü"), []byte{0xfc}))
		},
	})(v.encoded())
	v.optionalIf("iso-8859-1", otherEncodings)
}

func (encoding) Base64Text(v inXML) {
	v.must(rfc6283("§3.1.1"), "Base64 text is broken up by line ends, a comment or a CDATA section, and is all of the element's text.")
	v.file = substitute(`(<DigestValue>.{8})(.{8})(.*?<TimeStampToken[^>]*>.{64})(.{64})`, oneOf(v.vector, map[string]string{
		"wrapped": "$1\n  $2$3\n\t$4",
		"comment": "$1<!-- cut -->$2$3<!-- cut -->$4",
		"cdata":   "$1<![CDATA[$2]]>$3<![CDATA[$4]]>",
	}))(v.encoded())
	if v.variants[v.variant] == "comment" {
		v.notice(rule.RecordPartsUnjudged)
	}
}

func (encoding) Base64ContinuesAfterComment(v inXML) {
	v.must(rfc6283("§3.1.1"), "A sibling's digest is right up to a comment, after which its text goes on.")
	v.start(recipe{hash: sha384}) // whose base64 has no padding
	v.encoded()
	if v.invalid(rule.RootMismatch) {
		v.notice(rule.TreeMalformed, rule.RecordPartsUnjudged)
		v.file = substitute(`(Order="2">\n<DigestValue>[^<]*)`, "$1<!---->AAAA")(v.file)
	}
}

func (encoding) NotBase64(v inXML) {
	v.must(rfc6283("§3.1.1"), "Where base64 text belongs stands something that only a lax decoder takes for it.")
	v.spoil(oneOf(v.vector, map[string]edit{
		"stray-character": substitute(`(<DigestValue>.{8})`, "$1*"),
		"no-padding":      substitute(`=</DigestValue>`, "</DigestValue>"),
		"child-element":   substitute(`</DigestValue>`, "<DigestValue/></DigestValue>"),
		"url-alphabet": func(b []byte) []byte {
			token := v.latest().token
			return substitute(regexp.QuoteMeta(base64.StdEncoding.EncodeToString(token)), base64.URLEncoding.EncodeToString(token))(b)
		},
	}))
}

func (encoding) ElementMissing(v inXML) {
	v.must(recordSyntax, "An element that the schema demands is left out.")
	v.spoil(substitute(whole(oneOf(v.vector, map[string]string{
		"sequence": "ArchiveTimeStampSequence", "chain": "ArchiveTimeStampChain", "archive-time-stamp": "ArchiveTimeStamp",
		"digest-method": "DigestMethod", "canonicalization-method": "CanonicalizationMethod",
		"time-stamp": "TimeStamp", "token": "TimeStampToken", "digest-value": "DigestValue",
	})), ""))
}

func (encoding) ElementRepeated(v inXML) {
	v.must(xmlSchema, "An element appears twice, so that one copy could be hashed and the other judged.")
	v.spoil(substitute(whole(oneOf(v.vector, map[string]string{
		"sequence": "ArchiveTimeStampSequence", "digest-method": "DigestMethod", "hash-tree": "HashTree",
		"time-stamp": "TimeStamp", "token": "TimeStampToken",
	})), "$1$1"))
}

func (encoding) ElementsReordered(v inXML) {
	v.should(xmlSchema, "Two elements stand in another order than the schema gives.")
	names := oneOf(v.vector, map[string][2]string{"methods": {"DigestMethod", "CanonicalizationMethod"}, "tree-and-token": {"HashTree", "TimeStamp"}})
	v.spoil(substitute(whole(names[0])+"\n"+whole(names[1]), "$2\n$1"))
}

func (encoding) StrayContent(v inXML) {
	v.should(xmlSchema, "A version 1.0 record holds text or an element where the schema allows none.")
	v.spoil(oneOf(v.vector, map[string]edit{
		"text":             substitute(`<HashTree>`, "<HashTree>paid"),
		"unknown-element":  substitute(`</HashTree>`, "</HashTree><Note/>"),
		"digest-in-tree":   substitute(whole("DigestValue")+`(.*?)</HashTree>`, "$1$2$1</HashTree>"),
		"method-in-chain":  substitute(whole("DigestMethod")+`(.*?)</ArchiveTimeStampChain>`, "$1$2$1</ArchiveTimeStampChain>"),
		"foreign-prefix":   substitute(`<HashTree>(.*)<Sequence( Order="3".*)</Sequence>`, `<HashTree xmlns:o="urn:example:other">$1<o:Sequence$2</o:Sequence>`),
		"foreign-sequence": substitute(`<Sequence Order="3"`, `<Sequence xmlns="urn:example:other" Order="3"`),
	}))
}

func (encoding) EncryptionValueRepeated(v inXML) {
	v.should(xmlSchema, "<EncryptionInformation> has two values.")
	v.encrypt()
	v.spoil(substitute(whole("EncryptionInformationValue"), "$1$1"))
}

func (encoding) AttributeMissing(v inXML) {
	v.must(recordSyntax, "An attribute that the schema demands is left out.")
	v.start(recipe{attributes: []attribute{remark, {kindCertificate, root.Cert.Raw}}})
	v.spoil(substitute("(<"+oneOf(v.vector, map[string]string{
		"version": "EvidenceRecord[^>]*) Version", "chain-order": "ArchiveTimeStampChain) Order", "time-stamp-order": "ArchiveTimeStamp) Order",
		"sequence-order": "Sequence) Order", "attribute-order": "Attribute) Order", "information-order": "CryptographicInformation) Order",
		"algorithm": "DigestMethod) Algorithm", "token-type": "TimeStampToken) Type",
	})+`="[^"]*"`, "$1"))
}

func (encoding) AttributeInOtherNamespace(v inXML) {
	v.must(recordSyntax, "The chain's only Order belongs to another namespace.")
	v.spoil(substitute(`<ArchiveTimeStampChain Order`, `<ArchiveTimeStampChain xmlns:o="urn:example:other" o:Order`))
}

func (encoding) AttributeEmpty(v inXML) {
	v.must(rfc6283("§3.1.2"), "The token's Type is the empty string.")
	v.spoil(substitute(`RFC3161`, ""))
}

func (encoding) OrderRepeated(v inXML) {
	v.must(recordSyntax, "Two siblings have the same Order, so that their order is not defined.")
	name := oneOf(v.vector, map[string]string{"chains": "ArchiveTimeStampChain", "time-stamps": "ArchiveTimeStamp", "sequences": "Sequence"})
	v.start(recipe{})
	switch name {
	case "ArchiveTimeStampChain":
		v.renewTree(recipe{})
	case "ArchiveTimeStamp":
		v.renewStamp(recipe{})
	}
	v.spoil(substitute("<"+name+` Order="2"`, "<"+name+` Order="1"`))
}

func (encoding) OrderOutOfRange(v inXML) {
	v.must(xmlSchema, "An Order is not a 32-bit integer of 1 or more.")
	v.spoil(substitute(`Order="1"`, `Order="`+oneOf(v.vector, map[string]string{"zero": "0", "negative": "-1", "word": "first", "too-large": "4294967297"})+`"`))
}

func (encoding) OrderDecides(v inXML) {
	v.must(treeRenewal, "Chains and time-stamps are stored last first. Their Order decides, also in what the renewal hashes.")
	v.style.backwards = true
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.renewTree(recipe{})
}

func (encoding) OrderIgnoredByRenewal(v inXML) {
	v.unclear(treeRenewal, "Time-stamps are stored last first, and the hash-tree renewal hashed them as they stood.")
	v.style.backwards = true
	v.start(recipe{})
	v.renewStamp(recipe{})
	asStored := sha512.Sum(v.canonical(v.sequenceElement(false), inclusive))
	v.renewTree(recipe{covers: func(own list) list { return list{own[0], asStored} }})
}

func (encoding) OrderIsNumeric(v inXML) {
	v.must(rfc6283("§3.2.2"), "The lists have the Orders 1 to 11. As numbers they lead to the root; as text, where 10 comes before 2, they do not.")
	v.start(recipe{shape: func(h hash, own list) (tree, []byte) {
		lists := tree{own}
		for level := range 10 {
			lists = append(lists, list{h.other(fmt.Sprint("level ", level))})
		}
		return h.rooted(lists...)
	}})
}

func (encoding) OrderWithGaps(v inXML) {
	v.unclear(rfc6283("§3.2.2"), "The lists have the Orders 1, 2 and 7. Producers count up by one, and no verification step looks for a gap.")
	v.rewrite(`<Sequence Order="3"`, `<Sequence Order="7"`)
}

func (encoding) OrderSwapped(v inXML) {
	v.must(rfc6283("§4.1"), "Two time-stamps stand in the right places, but their Orders put the renewal first.")
	v.start(recipe{})
	v.renewStamp(recipe{})
	v.encoded()
	if v.invalid(rule.TimeOrder) {
		v.notice(rule.DataMismatch, rule.LinkMismatch)
		v.file = substitute(`(<ArchiveTimeStamp Order=)"1"(.*<ArchiveTimeStamp Order=)"2"`, `$1"2"$2"1"`)(v.file)
	}
}

func (encoding) WrongRoot(v inXML) {
	v.must(recordSyntax, "The root is not <EvidenceRecord> of the ERS namespace.")
	v.spoil(oneOf(v.vector, map[string]edit{
		"other-namespace": substitute(ersNamespace, "urn:example:other"),
		"no-namespace":    substitute(` xmlns="[^"]*"`, ""),
		"other-name":      substitute(`<EvidenceRecord(.*)</EvidenceRecord`, "<Evidence$1</Evidence"),
	}))
}

func (encoding) NotWellFormed(v inXML) {
	v.must(wellFormed, "The file is not well-formed XML, though lax parsers read it.")
	v.spoil(oneOf(v.vector, map[string]edit{
		"attribute-twice":  substitute(`Order="1"`, `Order="1" Order="2"`),
		"second-root":      substitute(whole("EvidenceRecord"), "$1$1"),
		"text-before-root": substitute(`<EvidenceRecord`, "paid<EvidenceRecord"),
		"end-tag-differs":  substitute(`</HashTree>`, "</Sequence>"),
		"unknown-entity":   substitute(`<HashTree>`, "<HashTree>&nbsp;"),
		"not-utf-8":        substitute(`<HashTree>`, "<HashTree><!-- \xfc -->"),
	}))
}

func withDoctype(declarations string, b []byte) []byte {
	return substitute(`<EvidenceRecord`, "<!DOCTYPE EvidenceRecord [\n"+declarations+"]>\n<EvidenceRecord")(b)
}

func (encoding) EntityExpansion(v inXML) {
	v.should(cite("RFC 7303 §10"), "Nested entities expand to ten thousand million spaces.")
	declarations := `<!ENTITY e0 " ">` + "\n"
	for level := range 10 {
		declarations += fmt.Sprintf("<!ENTITY e%d %q>\n", level+1, strings.Repeat(fmt.Sprintf("&e%d;", level), 10))
	}
	v.spoil(func(b []byte) []byte {
		return withDoctype(declarations, substitute(`<HashTree>`, "<HashTree>&e10;")(b))
	})
}

func (encoding) ExternalEntity(v inXML) {
	v.should(cite("RFC 7303 §10"), "The token is an external entity, in a file beside the record. Only a parser that reads other files finds the record good.")
	v.spoil(func(b []byte) []byte {
		v.beside = document{path: "encoding/external-entity.txt", stored: []byte(base64.StdEncoding.EncodeToString(v.latest().token))}
		return withDoctype(`<!ENTITY token SYSTEM "external-entity.txt">`, substitute(`(Type="RFC3161">)[^<]*`, "$1&token;")(b))
	})
}

func (encoding) InternalEntity(v inXML) {
	v.unclear(xmlSchema, "A harmless DOCTYPE defines the token's type as an entity. The RFC does not forbid that, and hardened parsers do.")
	v.spoil(func(b []byte) []byte {
		return withDoctype(`<!ENTITY type "RFC3161">`, substitute("RFC3161", "&type;")(b))
	})
}

func (encoding) VersionWithLeadingZeros(v inXML) {
	v.must(xmlVersion, "The version is written 01.00, and recipients ignore leading zeros.")
	v.rewrite(`Version="1.0"`, `Version="01.00"`)
}

func (encoding) LeadingZeroIsNoLaterVersion(v inXML) {
	v.should(xmlVersion, "Version 1.00 is 1.0, which has no element <Note>.")
	v.spoil(substitute(`Version="1.0">`, `Version="1.00"><Note/>`))
}

func (encoding) BareMajorVersionIsNoLaterVersion(v inXML) {
	v.should(xmlVersion, "Version 1 is no later than 1.0, which has no element <Note>.")
	v.spoil(substitute(`Version="1.0">`, `Version="1"><Note/>`))
}

func (encoding) LaterMinorVersion(v inXML) {
	v.unclear(xmlVersion, "Version 1.10 adds an element. §6 has an older reader pass over it, but the schema fixes the version at 1.0.")
	v.notice(rule.LaterVersion)
	v.rewrite(`Version="1.0">`, `Version="1.10"><Note/>`)
}

func (encoding) OtherMajorVersion(v inXML) {
	v.should(xmlVersion, "The version is not 1.x, so a reader of 1.0 cannot tell what the record means.")
	v.spoil(substitute(`Version="1.0"`, `Version="`+oneOf(v.vector, map[string]string{"two": "2.0", "ten": "10.0", "zero": "0.9", "word": "one"})+`"`))
}
