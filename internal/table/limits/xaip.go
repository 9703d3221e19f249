package limits

// Bounds on a XAIP package. Its objects may be of any size.
const (
	XAIPElements       = 400_000  // of its own structure, the objects' content aside
	XAIPStructureBytes = 32 << 20 // of their names, attributes and pointers
	XAIPRecords        = 1_000
	XAIPObjects        = 50_000  // distinct protected objects
	XAIPPointers       = 200_000 // protected objects, counted for each record
	XAIPRereading      = 8       // how often over its size nested objects and inherited attributes may be read
)
