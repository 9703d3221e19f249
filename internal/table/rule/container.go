package rule

const containers = "docs/containers.md"

// Containers of any format.
var (
	RecordUnreadable = define("record-unreadable", Refutes, containers, "")
	DeclaredMismatch = define("declared-digest-mismatch", Refutes, containers, "")
	DeclaredUnknown  = define("declared-digest-unknown", Doubts, containers, "")
	ContentUncovered = define("content-uncovered", Warns, containers, "")
	DataUnrelated    = define("data-unrelated", Doubts, containers, "")
)

// CMS.
var (
	RecordsOnSigners = define("records-on-several-signers", Warns, "RFC 4998 Appendix A", "")
	ContentMismatch  = define("content-mismatch", Refutes, "RFC 5652 §5.4", "")
	ContentUnchecked = define("content-not-checked", Warns, "RFC 5652 §5.4", "")
)

// ASiC.
var (
	ASiCGroupUnknown = define("asic-group-unknown", Doubts, containers, "")
	ASiCEntryMissing = define("asic-entry-missing", Doubts, containers, "")
	ASiCPointer      = define("asic-pointer-broken", Refutes, containers, "")
	ASiCIrregular    = define("asic-irregular", Warns, containers, "")
)

// Answers of an archive.
var (
	AnswerNotOK        = define("answer-not-ok", Warns, "BSI TR-03125 annex E §7", "")
	AnswerOtherPackage = define("answer-other-package", Warns, "BSI TR-03125 annex E §3.3", "")
	VersionUnproved    = define("version-unproved", Warns, "BSI TR-03125 annex E §3.4", "")
)

// Work on containers.
var (
	RecordKept       = define("record-kept", Warns, containers, "")
	NameChanged      = define("name-changed", Warns, containers, "")
	MembersCollapsed = define("members-collapsed", Warns, containers, "")
	LinkNotExtracted = define("link-not-extracted", Warns, containers, "")
)
