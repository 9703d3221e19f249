package rule

const containers = "docs/containers.md"

// Containers of any format.
var (
	RecordUnreadable = define("record-unreadable", Refutes, containers, "")
	DeclaredMismatch = define("declared-digest-mismatch", Refutes, containers, "")
	DataUnrelated    = define("data-unrelated", Doubts, containers, "")
)
