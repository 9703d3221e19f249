package limits

import "time"

// Bounds on an LTAP message.
const (
	LTAPRequestBytes  = 64 << 20 // after gzip, unless the server is told otherwise
	LTAPObjectBytes   = 1 << 30  // the most that a server can be told, and that is imported
	LTAPResponseBytes = LTAPObjectBytes + RecordBytes + 1<<20
	LTAPInlineBytes   = 1 << 20  // past it, data goes through the disk
	LTAPMetaDataBytes = 64 << 10 // of an object, and again of a RequestInformation
	LTAPNesting       = 16       // of composed metadata
	LTAPValues        = 100_000  // metadata items and values in a request; a response may have twice as many
	LTAPElements      = 1_000    // in the data of a message
	LTAPTextBytes     = 8_192    // of an identifier, a reference or an artifact
	LTAPPage          = 250      // references in a response, unless the server is told otherwise
	LTAPFindings      = 200      // in a response
)

// Bounds on what clients together can make an LTAP server hold.
const (
	LTAPWaiting      = 100_000   // objects without a time-stamp
	LTAPHeldBytes    = 512 << 20 // of requests and exports in memory; one alone may pass it
	LTAPSpooledBytes = 4 << 30   // of requests on their way to the disk
	LTAPHeaderBytes  = 32 << 10
)

// LTAPGroupMembers bounds an imported group whose members are renewed together.
// Each has its own copy of the record, so the work grows with the square.
const LTAPGroupMembers = 100

// Bounds on the time that an LTAP client may take.
const (
	LTAPHeaderTime   = 10 * time.Second
	LTAPExchangeTime = 5 * time.Minute // for a request, and again for its response
	LTAPIdleTime     = time.Minute
)
