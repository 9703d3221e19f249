package limits

import "time"

// Bounds on a SOAP answer. The packages in it may be of any size.
const (
	HTTPHeaders     = 8 // before a saved body
	MIMEHeaderBytes = 64 << 10
	MIMEParts       = 100_000
	MTOMRepeats     = 8 // how often over its size a message may name its parts, beyond RecordBytes
	SOAPTagBytes    = 64 << 10
	AnswerItems     = 1_000 // packages, records and data objects
	// The search for the envelope's namespaces that a package was hashed with.
	NamespaceTrials     = 65_536
	NamespaceTrialBytes = 256 << 20
)

// Bounds on fetching from an archive.
const (
	PullJobs  = 64
	PullStall = 10 * time.Minute // for the start of an answer, and for each piece of it
)
