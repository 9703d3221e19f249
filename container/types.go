package container

import "github.com/erskit/erskit/container/internal/model"

// The families are packages below this one, and share these types with it. go doc
// does not follow an alias, so each comment lists the members.

// Container is a file that holds evidence records and says what they protect. It is
// never changed, and is not safe for concurrent use.
//
//	Contents() *Contents                       // callers must not change it
//	Splice(edits ...Edit) (Container, error)   // keeps every other byte; reads from the same file; not verified
//	WriteTo(w io.Writer) (int64, error)        // writes the file
type Container = model.Container

// Contents is what a container holds.
//
//	Format    Format
//	Kind      string     // the variety, such as "XAIP 1.3" or "ASiC-E"
//	Records   []Record   // each before those that cover it; may be empty
//	Uncovered []string   // the content that no record protects
//	Signed    bool       // there are signatures, which nothing here judges
//	OnlyStamps bool      // the evidence is time-stamps, each given as a record; no edit extends them
//	Detached  bool       // the content is kept outside the container
//	Segmented bool       // the content is stored in pieces
//	Copies    []string   // given data that equals content which every record covers
//	Frame     func() []*ers.Object // all outside the records and their manifests
//	ReadRest  func(context.Context) error // checks what hashing has left unread; may be nil
//	Findings  []struct{ Rule; Message string } // verify.Report gives them with their codes
//
//	func (*Contents) Err() error                          // wraps ErrNoRecord if there is no record
//	func (*Contents) Watch(context.Context) (stop func()) // ers.Object.Watch for all objects
type Contents = model.Contents

// Record is an evidence record in its place, with the objects that it must cover and
// with what covers it in turn.
//
//	Name      string        // the place, such as "version V001" or a ZIP entry
//	Record    *ers.Record   // nil if the place holds nothing readable
//	Objects   []Object      // what it must cover, as far as that is at hand
//	Listed    []Object      // what it protects only by the digests in a manifest among Objects
//	Missing   []string      // the files that it must cover too, and that were not found
//	Files     []string      // the files outside the container that Objects depend on
//	Nearby    func() []*ers.Object // other files at hand that it may list; may be nil
//	Excerpted []string      // those of Files of which it covers only a part
//	Explain   func(context.Context) ([]struct{ Rule; Message string }, error) // why an object is not covered; may be nil
//	Whole     bool          // its first list must have a hash for each object, and no other
//	Partial   bool          // it leaves out content that a later record covers
//	Tokens    [][]byte      // time-stamps within Objects, than which it cannot be older
//	Dialects  []string      // those in which the container had to be read
//	Findings  []struct{ Rule; Message string }
//	Frozen    string        // what covers its bytes; empty if it may be replaced
//	CoveredBy []int         // the records that cover its bytes
//	RenewedBy []int         // those of them that cover its objects too
//	HashesStay bool         // they do so only through its own hashes, which must go on holding
//	Syntaxes  []ers.Syntax  // those that a record in this place may have
//	Beside    bool          // another record over the same objects may join it
//	InXML     bool          // an XML record here stands within another document
//	Signer    int           // counted from 1, in a signature
//	Layer     int           // counted from 1; parallel records share one
//
//	func (Record) Data() ([]*ers.Object, error) // the objects as the record covers them
//	func (Record) HasForeignHash() bool         // it must be Whole, and a seal has added to its list
//	func (Record) CoveredFiles() []string       // what it covers of each of Files
type Record = model.Record

// Object is one thing that a record must cover.
//
//	Data     *ers.Object
//	Variants []struct{ Dialect string; Data *ers.Object } // what some producers hash in its place
//	Declared []struct{ Hash ers.Hash; Value []byte; Where string; Advisory bool } // digests that the container states
//	Members  []*ers.Object // the parts whose digests collapse into that of Data
type Object = model.Object

// Edit puts a record in place of another, or beside it.
//
//	Index  int          // of the other, in Contents.Records
//	Record *ers.Record
//	Beside bool
type Edit = model.Edit

// Format is a string that names a family of containers, as reports do.
type Format = model.Format
