package limits

import "time"

// Bounds on trusted lists, and on fetching them.
const (
	ListBytes     = 32 << 20
	ListFiles     = 1_000 // in one directory
	ListPointers  = 200   // in a list of lists
	ListPivots    = 50    // fetched in one update
	ListRedirects = 5
	ListFetchTime = 2 * time.Minute // for one list, with all attempts
	ListAttempts  = 4               // for one list
	ListMoves     = 3               // of the list of lists, in one update

	TLSIssuerFetches = 5         // to complete one server's chain
	TLSIssuerBytes   = 256 << 10 // of each
)
