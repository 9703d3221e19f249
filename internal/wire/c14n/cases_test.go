package c14n_test

// A documentCase gives the canonical forms, with comments, of a whole document.
type documentCase struct {
	name, doc string
	inclusive string
	exclusive string // if it differs
	notPeer   string // why libxml2 is no guide
}

var documentCases = []documentCase{
	{name: "empty element", doc: "<a/>", inclusive: "<a></a>"},
	{name: "space in tags", doc: "<a \n b = 'c'\t></a\r\n>", inclusive: `<a b="c"></a>`},
	{name: "declaration", doc: "<?xml version = '1.0' encoding='UTF-8' standalone='no' ?>\n<a/>\n", inclusive: "<a></a>"},
	{name: "around the root", doc: "<?p?> <!--1-->\n\n<a/><!--2--> <?q  r ?>\n", inclusive: "<?p?>\n<!--1-->\n<a></a>\n<!--2-->\n<?q r ?>"},
	{name: "target that begins with xml", doc: "<?xml-stylesheet href='a'?><a/>", inclusive: "<?xml-stylesheet href='a'?>\n<a></a>"},
	{name: "target with a colon", doc: "<a><?p:q r?></a>", inclusive: "<a><?p:q r?></a>"},
	{name: "instruction of white space", doc: "<a><?p \r\n?><?q ??></a>", inclusive: "<a><?p?><?q ??></a>"},
	{name: "comments are not escaped", doc: "<a><!----><!--<&>- --><?p <&>?></a>", inclusive: "<a><!----><!--<&>- --><?p <&>?></a>"},
	{name: "line ends in text", doc: "<a>1\r\n2\r3\n\r&#13;\n</a>", inclusive: "<a>1\n2\n3\n\n&#xD;\n</a>"},
	{name: "line ends in sections", doc: "<a><!--\r\n\r--><?p x\r\n?><![CDATA[\r\n\r]]>\n</a>", inclusive: "<a><!--\n\n--><?p x\n?>\n\n\n</a>"},
	{name: "XML 1.1 line ends stay", doc: "<a b='\u0085'>\u0085\u2028</a>", inclusive: "<a b=\"\u0085\">\u0085\u2028</a>"},
	{name: "text escapes", doc: `<a>&lt;>&amp;"'&quot;&apos;&#9;]]&gt;]></a>`, inclusive: "<a>&lt;&gt;&amp;\"'\"'\t]]&gt;]&gt;</a>"},
	{name: "character references", doc: "<a>&#65;&#x00e4;&#x1F600;&#xFFFD;</a>", inclusive: "<a>Aä\U0001F600\uFFFD</a>"},
	{name: "CDATA", doc: "<a><![CDATA[<&amp;]]]]><![CDATA[>]]><![CDATA[]]></a>", inclusive: "<a>&lt;&amp;amp;]]&gt;</a>"},
	{name: "literal white space in values", doc: "<a b=' 1\t2\n3\r\n4\r5  '/>", inclusive: `<a b=" 1 2 3 4 5  "></a>`},
	{name: "referenced white space in values", doc: "<a b='&#9;&#10;&#13;&#32;'/>", inclusive: `<a b="&#x9;&#xA;&#xD; "></a>`},
	{name: "value escapes", doc: `<a b='"&lt;>&amp;&apos;]]>' c="'"/>`, inclusive: `<a b="&quot;&lt;>&amp;']]>" c="'"></a>`},
	{name: "names by code point", doc: "<é \U00010000='' \uFF21='' ä='' a·='' a='' B=''/>", inclusive: "<é B=\"\" a=\"\" a·=\"\" ä=\"\" \uFF21=\"\" \U00010000=\"\"></é>"},
	{
		name:      "attributes by namespace URI",
		doc:       `<a p:x="" q:y="" z="" xml:lang="" xmlns:q="a:1" xmlns:p="u:2" xmlns="z:3"/>`,
		inclusive: `<a xmlns="z:3" xmlns:p="u:2" xmlns:q="a:1" z="" q:y="" xml:lang="" p:x=""></a>`,
	},
	{
		name:      "two prefixes for one namespace",
		doc:       `<a xmlns:p="u:1" xmlns:q="u:1" p:y="" q:x=""/>`,
		inclusive: `<a xmlns:p="u:1" xmlns:q="u:1" q:x="" p:y=""></a>`,
	},
	{name: "redundant declaration", doc: `<a xmlns="u:1"><b xmlns="u:1"/></a>`, inclusive: `<a xmlns="u:1"><b></b></a>`},
	{name: "redundant undeclaration", doc: `<a xmlns=""><b xmlns=""/></a>`, inclusive: `<a><b></b></a>`},
	{name: "undeclaration", doc: `<a xmlns="u:1"><b xmlns=""><c xmlns=""/></b><d/></a>`, inclusive: `<a xmlns="u:1"><b xmlns=""><c></c></b><d></d></a>`},
	{name: "the xml prefix", doc: `<a xmlns:xml="http://www.w3.org/XML/1998/namespace" xml:space="preserve"/>`, inclusive: `<a xml:space="preserve"></a>`},
	{
		name:      "declarations move to their use",
		doc:       `<a xmlns:p="u:1" xmlns:q="u:2"><p:b><p:c/></p:b><d p:e="q:f"/></a>`,
		inclusive: `<a xmlns:p="u:1" xmlns:q="u:2"><p:b><p:c></p:c></p:b><d p:e="q:f"></d></a>`,
		exclusive: `<a><p:b xmlns:p="u:1"><p:c></p:c></p:b><d xmlns:p="u:1" p:e="q:f"></d></a>`,
	},
	{
		name:      "rebound and restored",
		doc:       `<p:a xmlns:p="u:1"><b xmlns:p="u:2"><p:c xmlns:p="u:1"/></b></p:a>`,
		inclusive: `<p:a xmlns:p="u:1"><b xmlns:p="u:2"><p:c xmlns:p="u:1"></p:c></b></p:a>`,
		exclusive: `<p:a xmlns:p="u:1"><b><p:c></p:c></b></p:a>`,
	},
	{
		name:      "unused default namespace",
		doc:       `<p:a xmlns="u:1" xmlns:p="u:2" x=""><b xmlns=""/><c/></p:a>`,
		inclusive: `<p:a xmlns="u:1" xmlns:p="u:2" x=""><b xmlns=""></b><c></c></p:a>`,
		exclusive: `<p:a xmlns:p="u:2" x=""><b></b><c xmlns="u:1"></c></p:a>`,
	},
	{
		name:      "undeclared on a prefixed element",
		doc:       `<a xmlns="u:1"><p:b xmlns:p="u:2" xmlns=""><c/></p:b></a>`,
		inclusive: `<a xmlns="u:1"><p:b xmlns="" xmlns:p="u:2"><c></c></p:b></a>`,
		exclusive: `<a xmlns="u:1"><p:b xmlns:p="u:2"><c xmlns=""></c></p:b></a>`,
	},
	{name: "ampersand in a namespace", doc: `<a xmlns="u:1?a&amp;b"/>`, inclusive: `<a xmlns="u:1?a&amp;b"></a>`, notPeer: "it does not escape namespace URIs"},
	{name: "namespace that is an IRI", doc: `<a xmlns="u:ä b"/>`, inclusive: `<a xmlns="u:ä b"></a>`, notPeer: "it refuses them"},
	{name: "ISO-8859-1", doc: "<?xml version='1.0' encoding='ISO-8859-1'?><\xE4>\xA9</\xE4>", inclusive: "<ä>©</ä>"},
	{name: "windows-1252", doc: "<?xml version='1.0' encoding='windows-1252'?><a>\x80</a>", inclusive: "<a>€</a>"},
	{name: "UTF-8 BOM", doc: "\uFEFF<a>\uFEFF</a>", inclusive: "<a>\uFEFF</a>"},
	{name: "UTF-16", doc: "\xFE\xFF\x00<\x00a\x00>\xD8\x3D\xDE\x00\x00<\x00/\x00a\x00>", inclusive: "<a>\U0001F600</a>"},

	{name: "bare DOCTYPE", doc: "<!--1--><!DOCTYPE a><!--2--><a/>", inclusive: "<!--1-->\n<!--2-->\n<a></a>"},
	{name: "external subset", doc: `<!DOCTYPE a PUBLIC "-//p" "absent.dtd"[]><a/>`, inclusive: "<a></a>"},
	{
		name: "declarations without effect",
		doc: `<!DOCTYPE a [<!--]>'--><?p ]>?><!ELEMENT a ( b? , (c|d)* )+><!ELEMENT b (#PCDATA)><!ELEMENT c (#PCDATA|b | d)*><!ELEMENT d EMPTY>
			<!NOTATION n PUBLIC "p"><!NOTATION m SYSTEM "]>"><!ENTITY u SYSTEM "u" NDATA n><!ENTITY x SYSTEM "x"><!ATTLIST a>
			<!ATTLIST a n NOTATION (n|m) #IMPLIED r CDATA #REQUIRED> ] ><a/>`,
		inclusive: "<a></a>",
	},
	{
		name:      "default attributes",
		doc:       `<!DOCTYPE a [<!ATTLIST b x CDATA "1" y CDATA #FIXED ' 2 '><!ATTLIST b x CDATA "late" z (1|k) " k ">]><a><b x="0"/><b/></a>`,
		inclusive: `<a><b x="0" y=" 2 " z="k"></b><b x="1" y=" 2 " z="k"></b></a>`,
	},
	{
		name:      "default namespace declarations",
		doc:       `<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA "u:1" p:x CDATA "y"><!ATTLIST b xmlns CDATA "u:2">]><p:a><b/></p:a>`,
		inclusive: `<p:a xmlns:p="u:1" p:x="y"><b xmlns="u:2"></b></p:a>`,
	},
	{
		name:      "attribute types",
		doc:       "<!DOCTYPE a [<!ATTLIST a i ID #IMPLIED t NMTOKENS #IMPLIED c CDATA #IMPLIED>]><a i=' x ' t=' 1\n&#32;2&#10; ' c=' 1  2 '/>",
		inclusive: `<a c=" 1  2 " i="x" t="1 2&#xA;"></a>`,
	},
	{
		name:      "entities in content",
		doc:       `<!DOCTYPE a [<!ENTITY e "<b x='&f;'>&f;<!--c--></b>"><!ENTITY f "&#38;#60;&amp;"><!ENTITY f "late"><!ENTITY n "">]><a>1&e;&n;2</a>`,
		inclusive: `<a>1<b x="&lt;&amp;">&lt;&amp;<!--c--></b>2</a>`,
	},
	{
		name:      "entities in values",
		doc:       `<!DOCTYPE a [<!ENTITY e "'&#34;&#10;&#9;"><!ATTLIST a d CDATA "&e;">]><a b='&e;.'/>`,
		inclusive: `<a b="'&quot;  ." d="'&quot;  "></a>`,
	},
	{
		name:      "carriage return in an entity",
		doc:       "<!DOCTYPE a [<!ENTITY e '&#13;&#10;\r\n'>]><a b='&e;'>&e;</a>",
		inclusive: "<a b=\"   \">&#xD;\n\n</a>",
		notPeer:   "it normalises line ends again in replacement text",
	},
	{
		name:      "parameter entity",
		doc:       `<!DOCTYPE a [<!ENTITY % p "<!ENTITY e 'x'> <!ATTLIST a b CDATA 'c'>"> %p; ]><a>&e;</a>`,
		inclusive: `<a b="c">x</a>`,
	},
}
