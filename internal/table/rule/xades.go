package rule

// Records in XAdES signatures.
var (
	XAdESUnsupported = define("xades-unsupported", Doubts, "XML Signature §4.4.3", "")
	XAdESDamaged     = define("xades-damaged", Refutes, "XML Signature §4.4.3", "")
	XAdESIrregular   = define("xades-irregular", Warns, containers, "")
)
