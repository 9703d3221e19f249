package tresor

import "io"

// Parcel is a package that was cut out of an answer, with the records that came beside it.
type Parcel struct {
	// AOID is the name that the package or its records give it, if they do.
	AOID string
	// Content is nil if the records came alone.
	Content *io.SectionReader
	// Extension fits a package that is no XAIP.
	Extension string
	// Holds indexes those of the container's Records that lie within Content.
	Holds []int
	// Records leaves out those that the package holds too.
	Records []Enclosed
	// Outside has the files at hand that the package refers to.
	Outside []Referred
}

// Enclosed is the file of a record, in the wrapper that names its version.
type Enclosed struct {
	Bytes []byte
	IsXML bool
	// Index is that among the container's Records.
	Index int
}

// Referred is a file that a package knows by the Name, a path with slashes.
type Referred struct {
	Name    string
	Content io.WriterTo
}

// Parcelled is implemented by the container of an answer. container.Container is
// a released interface, so it can gain no method.
type Parcelled interface {
	// Parcels returns nothing if the records are for other data than packages.
	Parcels() []Parcel
	// LeftOut names what the answer carries that is in no parcel.
	LeftOut() []string
}

// Versioned is implemented by the container of a XAIP.
type Versioned interface {
	// AOID returns the name that the package gives itself, or "".
	AOID() string
	// Unproved names the versions that none of its records is for.
	Unproved() []string
}
