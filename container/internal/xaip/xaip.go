// Package xaip reads and splices the archival information packages of BSI
// TR-03125 annex F: XAIP 1.2 and 1.3, their delta packages, and LXAIP.
//
// One pass over the file notes where its parts lie. Objects are then streamed
// from there, so they may be of any size.
package xaip

import (
	"cmp"
	"fmt"
	"io"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// IsRoot reports whether a document with this root element is a package.
func IsRoot(namespace, local string) bool {
	isPackage := local == "XAIP" || local == "DXAIP"
	isKnownVersion := namespace == namespace13 || namespace == namespace12 || namespace == namespace11
	return isPackage && isKnownVersion
}

// Package is the structure of a file. It is not safe for concurrent use.
type Package struct {
	source model.Source
	text   *xmlread.Transcript

	namespace string
	root      *node
	header    *node
	aoid      string
	method    declaredMethod
	byID      map[string]*node
	signed    signedParts
	outside   asides                    // around the root element
	loose     map[*node]map[string]bool // see c14n.LoosePrefixes
	// decodedRecords has the content of each Base64 record, if the file is held.
	decodedRecords map[*node][]byte
	// usualPrefixes is false if a prefix of BSI's 1.2 verifier means something else here.
	usualPrefixes bool

	ownPlaces []*place           // see embedded
	objects   map[string]*object // by ID, once resolved
	unchanged map[string]*object // those of the package that this one was spliced from, with their digests
	work      int64              // see charge
}

// heldBytes is the size up to which a file is read once, and not for each object.
const heldBytes = 256 << 10

// Index reads the structure of a package, and not its records.
func Index(source model.Source) (*Package, error) {
	p := &Package{source: source, byID: map[string]*node{}, objects: map[string]*object{}, usualPrefixes: true}
	if size := source.Bytes.Size(); size <= heldBytes {
		held := make([]byte, size)
		if _, err := io.ReadFull(source.Reader(), held); err != nil {
			return nil, err
		}
		p.source.Bytes = model.Section(held)
		p.decodedRecords = map[*node][]byte{}
	}
	if err := p.scan(); err != nil {
		return nil, err
	}
	return p, p.readHeader()
}

// declaredMethod is the canonicalisation that the header names, and else C14N 1.0.
type declaredMethod struct {
	c14n.Method
	uri             string
	declared, known bool
}

// readHeader refuses a package that leaves a choice of header, AOID or method.
func (p *Package) readHeader() error {
	headers := p.root.all(header)
	if len(headers) != 1 {
		return fmt.Errorf("the package has %d <packageHeader> elements, where there must be one", len(headers))
	}
	p.header = headers[0]
	for _, single := range []role{aoid, method} {
		if found := p.header.all(single); len(found) > 1 {
			return fmt.Errorf("the package header has <%s> more than once", found[0].name.Local)
		}
	}
	p.aoid = p.header.first(aoid).text
	p.method.known = true
	if n := p.header.first(method); n.role == method {
		p.method.uri, _ = n.attribute("Algorithm")
		p.method.Method, p.method.known = c14n.ByURI(p.method.uri)
		p.method.Prefixes, _ = n.first(prefixList).attribute("PrefixList")
		p.method.declared = true
		n.markChecked()
	}
	return nil
}

// charge counts bytes that objects will read. Nested objects and inherited
// attributes are read many times over, which could far outgrow the file.
func (p *Package) charge(size int64) error {
	p.work += size
	if p.work > limits.RecordBytes+limits.XAIPRereading*p.source.Bytes.Size() {
		return limits.Exceeded("readings of a XAIP package for its nested objects and inherited attributes", limits.XAIPRereading)
	}
	return nil
}

func (p *Package) kind() string {
	edition := "1.3"
	variety := "XAIP"
	if p.namespace == namespace12 {
		edition = "1.2"
	}
	p.root.walk(func(n *node) {
		if n.role == reference {
			variety = "LXAIP"
		}
	})
	if p.root.name.Local == "DXAIP" {
		variety = "delta " + variety
	}
	return variety + " " + edition
}

// opened is a package with its records. It implements model.Container.
type opened struct {
	*Package
	places   []*place         // one for each record of contents
	versions []*node          // and its manifest, or nil
	groups   map[*node]*group // by manifest
	contents model.Contents
}

// Open reads a package with its records, or with the detached record alone.
func Open(source model.Source) (model.Container, error) {
	p, err := Index(source)
	if err != nil {
		return nil, err
	}
	if source.Detached == nil {
		return p.OpenWith(nil, true)
	}
	return p.OpenWith([][]byte{source.Detached}, false)
}

// AOID returns the name that the header gives the package, or "".
func (p *Package) AOID() string { return p.aoid }

// OpenWith lists the package's own records if they are wanted, and then the detached ones.
func (p *Package) OpenWith(detached [][]byte, withOwn bool) (model.Container, error) {
	o, err := p.openWith(detached, withOwn)
	if err != nil {
		return nil, err
	}
	return o, nil
}

func (p *Package) openWith(files [][]byte, withOwn bool) (*opened, error) {
	var detached []*place
	for _, file := range files {
		at, err := readDetached(file)
		if err != nil {
			return nil, err
		}
		detached = append(detached, at)
	}
	return p.open(detached, withOwn)
}

func (p *Package) open(detached []*place, withOwn bool) (o *opened, err error) {
	o = &opened{Package: p, contents: model.Contents{Format: model.XAIP, Kind: p.kind()}}
	if withOwn {
		if o.places, err = p.embedded(); err != nil {
			return nil, err
		}
	} else if count := len(p.wrappers()); count > 0 {
		o.contents.Findings = append(o.contents.Findings, model.Found(rule.XAIPEmbeddedNotJudged,
			"only the detached record was judged; verify the package alone for the records within it, of which it has %d", count))
	}
	o.places = append(o.places, detached...)
	if err := o.listRecords(); err != nil {
		return nil, err
	}
	o.contents.Frame = o.frame
	o.freeze()
	o.freezeSigned()
	o.contents.Uncovered = o.uncovered()
	p.root.walk(func(n *node) {
		if n.role == reference && p.source.Find != nil {
			// Looking a file up marks it as belonging to the package, even if no record protects it.
			uri, _ := n.attribute("URI")
			p.source.Find(uri)
		}
		if n.role == include {
			p.attachment(n)
		}
		o.contents.Signed = o.contents.Signed || n.role == signature
	})
	return o, nil
}

func (o *opened) Contents() *model.Contents { return &o.contents }

func (o *opened) WriteTo(w io.Writer) (int64, error) { return o.source.WriteTo(w) }

// label is how messages name an element.
func (n *node) label() string {
	return cmp.Or(n.id, fmt.Sprintf("<%s> at byte %d", n.name.Local, n.start))
}
