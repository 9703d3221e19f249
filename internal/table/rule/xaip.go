package rule

const annexF = "BSI TR-03125 annex F §3.1"

// XAIP packages.
var (
	XAIPVersionUnclear      = define("xaip-version-unclear", Refutes, annexF+".5", "")
	XAIPOtherPackage        = define("xaip-other-package", Refutes, annexF+".5", "")
	XAIPRelatedToData       = define("xaip-related-to-data", Warns, annexF+".5", "")
	XAIPObjectMalformed     = define("xaip-object-malformed", Refutes, annexF+".2", "")
	XAIPObjectUnsupported   = define("xaip-object-unsupported", Doubts, annexF+".2", "")
	XAIPRecordAbsent        = define("xaip-record-absent", Doubts, annexF+".5", "")
	XAIPRelabelled          = define("xaip-relabelled", Refutes, annexF+".2", "")
	XAIPEmbeddedNotJudged   = define("xaip-embedded-not-judged", Warns, annexF+".5", "")
	XAIPManifestUnprotected = define("xaip-manifest-unprotected", Informs, annexF+".2", "")
)
