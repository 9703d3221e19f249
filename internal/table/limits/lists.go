package limits

import "time"

// Bounds on trusted lists, and on fetching them.
const (
	ListBytes     = 32 << 20
	ListFiles     = 1_000 // in one directory
	ListPointers  = 200   // in a list of lists
	ListPivots    = 50    // fetched in one update
	ListRedirects = 5
	ListFetchTime = 2 * time.Minute // for one list
)
