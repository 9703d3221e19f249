package generator

import "github.com/erskit/erskit/internal/table/rule"

type c14n struct{}

var (
	c14nClause = rfc6283("§4.1.2")
	methods    = map[string]canonicalization{
		"inclusive": inclusive, "inclusive-comments": inclusive.withComments(),
		"inclusive-11": inclusive11, "inclusive-11-comments": inclusive11.withComments(),
		"exclusive": exclusive, "exclusive-comments": exclusive.withComments(),
	}
	invoice = xmlText("invoice.xml", "<?xml version='1.0'?>\n<invoice to='Ada'  id='7'><paid/></invoice>\n", `<invoice id="7" to="Ada"><paid></paid></invoice>`)
)

func (v *vector) eachMethod() canonicalization {
	method := oneOf(v, methods)
	v.optionalIf("inclusive-11", c14n11) // it is later than the RFCs that §4.1.2 takes its methods from
	return method
}

func (c14n) Data(v inXML) {
	v.must(c14nClause, "The data is XML that is not in canonical form, and the record covers that form.")
	forms := oneOf(v.vector, map[string][2]string{
		"attributes-by-namespace": {
			`<d xmlns:z="urn:a" xmlns:a="urn:z" a:k="1" z:k="2" k="3"/>`, `<d xmlns:a="urn:z" xmlns:z="urn:a" k="3" z:k="2" a:k="1"></d>`,
		},
		"attribute-white-space": {"<d a=\"x\ty\nz\" b=\"x&#9;y&#10;z&#13;\"/>", `<d a="x y z" b="x&#x9;y&#xA;z&#xD;"></d>`},
		"escapes":               {`<d a='"&gt;&lt;'>&#65;&quot;&apos;><![CDATA[<&]]></d>`, `<d a="&quot;>&lt;">A"'&gt;&lt;&amp;</d>`},
		"line-ends":             {"<d>a\r\nb\rc&#13;<?p x\r\ny?></d>\r\n", "<d>a\nb\nc&#xD;<?p x\ny?></d>"},
		"outside-root":          {"<?a  1?>\n\n<!-- gone --><d/> <?b?>", "<?a 1?>\n<d></d>\n<?b?>"},
		"repeated-namespace":    {`<d xmlns="urn:a"><e xmlns="urn:a"><f xmlns=""/></e></d>`, `<d xmlns="urn:a"><e><f xmlns=""></f></e></d>`},
		"iso-8859-1":            {"<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><d>Z\xfcrich</d>", "<d>Zürich</d>"},
		"utf-16":                {string(inUTF16([]byte("<d>Zürich 𝄞</d>"))), "<d>Zürich 𝄞</d>"},
		"byte-order-mark":       {"\ufeff<d/>", "<d></d>"},
	})
	v.data = []document{xmlText(v.variants[v.variant]+".xml", forms[0], forms[1])}
	v.optionalIf("iso-8859-1", otherEncodings)
	if v.variants[v.variant] == "outside-root" {
		v.notice(rule.DataPartlyCovered) // the comment
	}
	v.start(recipe{shape: bare})
}

func (c14n) JapaneseData(v inXML) {
	v.unclear(cite("Canonical XML 1.0 §2.1"), "The data has a wave dash and a minus in a Japanese encoding. libxml2 reads U+301C and U+2212, and Windows other characters.")
	v.need(otherEncodings)
	form := oneOf(v.vector, map[string][2]string{"shift-jis": {"Shift_JIS", "\x81\x60\x81\x7c"}, "euc-jp": {"EUC-JP", "\xa1\xc1\xa1\xdd"}, "iso-2022-jp": {"ISO-2022-JP", "\x1b$B!A!]\x1b(B"}})
	v.data = []document{xmlText(v.variants[v.variant]+".xml", `<?xml version="1.0" encoding="`+form[0]+`"?><d>1`+form[1]+"9</d>", "<d>1\u301c\u22129</d>")}
	v.start(recipe{shape: bare})
}

func (c14n) DataByMethod(v inXML) {
	v.must(c14nClause, "The data has a comment and an unused namespace, which the chain's method keeps or drops.")
	method := v.eachMethod()
	if method.isExclusive() || !method.keepsComments() {
		v.notice(rule.DataPartlyCovered)
	}
	v.data = []document{xmlText("commented.xml", `<d xmlns:u="urn:unused"><!-- draft --></d>`,
		"<d"+either(method.isExclusive(), "", ` xmlns:u="urn:unused"`)+">"+either(method.keepsComments(), "<!-- draft -->", "")+"</d>")}
	v.start(recipe{method: method, shape: bare})
}

func (c14n) DataChanged(v inXML) {
	v.must(c14nClause, "The data gained a space between two tags, which canonical XML keeps. The twin only changed its quotes.")
	v.data = []document{invoice}
	v.start(recipe{})
	v.data = []document{either(v.invalid(rule.DataMismatch),
		text("invoice-spaced.xml", `<invoice id="7" to="Ada"> <paid/></invoice>`), text("invoice-quoted.xml", `<invoice id="7" to="Ada"><paid/></invoice>`))}
}

func (c14n) DataHashedRaw(v inXML) {
	v.unclear(c14nClause, "The producer hashed XML data as plain bytes. The RFC does not say how to tell which data is XML.")
	v.inDialect("xml-data-raw")
	v.data = []document{{path: invoice.path, stored: invoice.stored}}
}

func (c14n) DataNotWellFormed(v inXML) {
	v.should(c14nClause, "The data starts like XML but is not well formed, so its plain bytes are hashed.")
	v.data = []document{text("unclosed.xml", "<d><e></d>")}
}

var withDTD = text("doctype.xml", "<!DOCTYPE d [<!ATTLIST d a CDATA \"1\">]>\n<d/>\n")

func (c14n) DoctypeDataHashedPlain(v inXML) {
	v.unclear(c14nClause, "The data has a DOCTYPE, which hardened parsers refuse, and was hashed as plain bytes.")
	v.notice(rule.DataHashedPlain)
	v.data = []document{withDTD}
}

func (c14n) DoctypeDataCanonicalised(v inXML) {
	v.unclear(c14nClause, "The data has a DOCTYPE and was canonicalised. A verifier that refuses DOCTYPEs cannot confirm that.")
	canonical := text("doctype-canonical.xml", `<d a="1"></d>`)
	v.data = []document{canonical}
	v.need(xmlData)
	v.start(recipe{})
	if v.indeterminate(rule.DataNotCanonicalised) {
		v.data = []document{withDTD}
	}
}

func (c14n) ASN1HashesBytes(v inASN1) {
	v.must(rfc4998("§4.3"), "The token covers the canonical form of XML data, but an ASN.1 record is about the bytes.")
	v.data = []document{either(v.invalid(rule.DataMismatch), document{stored: invoice.canonical}, invoice)}
	v.start(recipe{})
	v.data = []document{invoice}
}

func (c14n) Renewals(v inXML) {
	v.must(c14nClause, "Both renewals cover elements with a prefix, a comment and an inherited namespace, in the chain's method.")
	v.style = xmlStyle{prefix: "ers", unusedNamespace: true, comment: " checked "}
	v.start(recipe{method: v.eachMethod(), shape: bare})
	v.renewStamp(recipe{shape: bare})
	v.renewTree(recipe{})
}

func (c14n) PrefixList(v inXML) {
	v.unclear(xmlSchema, "The exclusive method's PrefixList names an unused namespace, which the renewal then covers. The schema has room for a parameter, but admits no element that it does not declare.")
	v.need(prefixList)
	v.style.unusedNamespace = true
	v.start(recipe{method: canonicalization{exclusiveURI, unusedPrefix}})
	v.renewStamp(recipe{})
}

func (c14n) PrefixListRepeated(v inXML) {
	c14n{}.PrefixList(v)
	v.unclear(xmlSchema, "The exclusive method has two prefix lists, so that readers could each take another.")
	v.spoil(substitute(`<ec:InclusiveNamespaces`, `<InclusiveNamespaces xmlns="`+exclusiveURI+`" PrefixList=""/>${0}`))
}

func (c14n) ForeignPrefixList(v inXML) {
	c14n{}.PrefixList(v)
	v.unclear(xmlSchema, "The method's parameter only looks like a prefix list, and the renewal covers the namespace that it names.")
	change := oneOf(v.vector, map[string][2]string{
		"other-name": {"InclusiveNamespaces", "Namespaces"}, "other-namespace": {`ec="` + exclusiveURI, `ec="urn:example:other`},
	})
	if v.invalid(rule.LinkMismatch) {
		v.notice(rule.RecordPartsUnjudged)
		v.rewrite(change[0], change[1])
	}
}

func (c14n) MethodChangesWithChain(v inXML) {
	v.must(c14nClause, "The second chain has another method than the first, and hashes the first with its own.")
	v.style = xmlStyle{unusedNamespace: true, comment: " checked "}
	v.start(recipe{method: inclusive.withComments()})
	var s recipe
	s.method = exclusive
	if v.invalid(rule.SequenceMismatch) {
		byOldMethod := sha512.Sum(v.canonical(v.sequenceElement(true), inclusive.withComments()))
		s.covers = func(own list) list { return list{own[0], byOldMethod} }
		v.entry.Why = "The second chain has another method than the first, but hashed the first with the old one."
	}
	v.renewTree(s)
}

func (c14n) RecordRespelt(v inXML) {
	v.must(c14nClause, "After both renewals the record was written out in another way, which has the same canonical form.")
	v.start(recipe{shape: bare})
	v.renewStamp(recipe{shape: bare})
	v.renewTree(recipe{})
	v.rewrite(`"></DigestMethod>`, `" />`)
	v.rewrite(`Type="RFC3161">M`, `Type = 'RFC3161'>&#77;`)
	v.rewrite(`<TimeStamp>`, `<TimeStamp xmlns="`+ersNamespace+`"><!-- not kept -->`)
	v.rewrite("\n", "\r\n")
}

func (c14n) RecordChanged(v inXML) {
	v.must(c14nClause, "After a time-stamp renewal the record was changed in a way that the canonical form shows.")
	change := oneOf(v.vector, map[string][2]string{
		"indented":        {"\n<TimeStampToken", "\n  <TimeStampToken"},
		"comment-edited":  {" checked ", " altered "},
		"namespace-added": {` Version=`, ` xmlns:shelf="urn:example:shelf" Version=`},
		"token-rewrapped": {`"RFC3161">MII`, "\"RFC3161\">\nMII"},
	})
	v.style.comment = " checked "
	v.start(recipe{method: inclusive.withComments(), shape: bare})
	v.renewStamp(recipe{shape: bare})
	if v.invalid(rule.LinkMismatch) {
		v.rewrite(change[0], change[1])
	}
}

func (c14n) SequenceIndented(v inXML) {
	v.must(treeRenewal, "After a hash-tree renewal, the first chain was indented.")
	v.start(recipe{})
	v.renewTree(recipe{})
	if v.invalid(rule.SequenceMismatch) {
		v.rewrite("\n<HashTree>", "\n  <HashTree>")
	}
}

func (c14n) WhiteSpaceBetweenChains(v inXML) {
	v.unclear(rfc6283("Appendix A"), "The renewal covers the white space before its own chain, which stays when that element is taken out.")
	v.style.beforeChain = "\n"
	v.start(recipe{})
	v.renewTree(recipe{})
}

func (c14n) UnknownMethod(v inXML) {
	v.must(c14nClause, "The chain names a canonicalisation method that no one has defined.")
	v.data = []document{invoice}
	v.start(recipe{method: either(v.indeterminate(rule.CanonicalizationUnknown), canonicalization{uri: "urn:example:c14n"}, inclusive)})
}

func (c14n) RelativeNamespace(v inXML) {
	v.must(cite("Canonical XML 1.0 §2.1"), "A namespace of the renewed record is a relative URI, for which there is no canonical form.")
	renew := oneOf(v.vector, map[string]func(recipe) *stamp{"time-stamp": v.renewStamp, "hash-tree": v.renewTree})
	v.style.unusedNamespace = true
	v.style.relative = v.indeterminate(rule.CanonicalizationUnknown)
	v.start(recipe{})
	renew(recipe{})
}
