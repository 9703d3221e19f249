package rule

// Conversion and renewal.
var (
	HistoryHidden    = define("history-carried", Warns, conversion, "")
	XMLDataUnseen    = define("xml-data-unseen", Warns, conversion, "")
	ParentDropped    = define("parent-dropped", Informs, conversion, "")
	MembersLeft      = define("members-not-renewed", Warns, "RFC 4998 §5.2", "RFC 6283 §4.2.2")
	OutputSuperseded = define("output-superseded", Warns, "docs/migration.md", "")
	AlreadyWeak      = define("already-weak", Warns, "RFC 4998 §7", "RFC 6283 §9.1")
)
