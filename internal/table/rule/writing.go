package rule

// Conversion and renewal.
var (
	HistoryHidden     = define("history-carried", Warns, conversion, "")
	XMLDataUnseen     = define("xml-data-unseen", Warns, conversion, "")
	ParentDropped     = define("parent-dropped", Informs, conversion, "")
	MembersLeft       = define("members-not-renewed", Warns, "RFC 4998 §5.2", "RFC 6283 §4.2.2")
	OutputSuperseded  = define("output-superseded", Warns, renewal, "")
	MemberFound       = define("member-found", Warns, "RFC 4998 §5.2", "RFC 6283 §4.2.2")
	DigestUnchecked   = define("digest-unchecked", Warns, "RFC 4998 §5.2", "RFC 6283 §4.2.2")
	RenewByPassed     = define("renew-by-passed", Warns, "RFC 4998 §5.3", "RFC 6283 §4.3")
	ValidationOutside = define("validation-outside-token", Warns, "RFC 4998 §4.2", "RFC 6283 §3.1.3")
	LeftFrozen        = define("left-frozen", Warns, renewal, "")
	BatchNarrowed     = define("batch-narrowed", Warns, conversion, "")
	XAIPNotGiven      = define("xaip-not-given", Warns, conversion, "")
	StillDue          = define("still-due", Warns, renewal, "")
	AlreadyWeak       = define("already-weak", Warns, "RFC 4998 §7", "RFC 6283 §9.1")
)

// Sound forms that another verifier refuses. See package peers.
var (
	XMLInXAIP    = define("xml-record-in-xaip", Warns, interop, "")
	CryptoInfos  = define("crypto-infos-present", Warns, interop, "")
	SHA3Refused  = define("hash-outside-basis-ers", Warns, interop, "")
	CMSSegmented = define("cms-content-segmented", Warns, interop, "")
	XMLDataStart = define("xml-data-start", Warns, interop, "")
	TreeAbsent   = define("renewal-without-tree", Warns, interop, "")
)

const interop = "docs/interop.md"

// PassedOver names an entry of a directory that was given as a group's data.
var PassedOver = define("entry-passed-over", Warns, "docs/findings.md", "")

// Time-stamps beside data.
var (
	EarlierDate     = define("earlier-date-passed-by", Warns, timeStamps, "")
	StampNotAdopted = define("time-stamp-not-adopted", Warns, timeStamps, "")
)

const timeStamps = "docs/time-stamps.md"
