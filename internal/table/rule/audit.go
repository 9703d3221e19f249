package rule

// Whole archives.
var (
	EvidenceLeftBehind = define("evidence-left-behind", Warns, "docs/audit.md", "")
)
