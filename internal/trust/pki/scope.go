package pki

import (
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
)

// Reasons is a set of ReasonFlags (RFC 5280 §4.2.1.13).
type Reasons uint16

// Sets of reasons.
const (
	AllReasons Reasons = 0x7f80
	Holds      Reasons = 0x0200
)

func readReasons(r *ber.Reader, tag ber.Tag) Reasons {
	flags, present := r.Optional(tag)
	if !present {
		return AllReasons
	}
	var bits [3]byte // the first counts the unused ones
	copy(bits[:], flags.Body)
	return (Reasons(bits[1])<<8 | Reasons(bits[2])) & AllReasons
}

// point is a DistributionPoint. Its names are in a form that can be compared.
type point struct {
	names, issuers []string
	urls           []string
	reasons        Reasons
}

// readGeneralNames returns the Name.Key of each directory name, and the encoding of any other.
func readGeneralNames(r *ber.Reader) (names, urls []string) {
	for r.More() {
		name := r.Any()
		if name.Tag == nameDirectory {
			names = append(names, ReadName(r.Over(name.Body)).Key)
			continue
		}
		names = append(names, string(name.Full))
		if name.Tag == nameURI {
			urls = append(urls, string(name.Body))
		}
	}
	return names, urls
}

// readPointName reads a DistributionPointName, which may be relative to issuer.
func readPointName(r *ber.Reader, issuer string) (names, urls []string) {
	if relative, ok := r.Optional(ber.Context(1)); ok {
		return []string{string(appendRDN([]byte(issuer), r.Over(relative.Body), func(namePart) {}))}, nil
	}
	return readGeneralNames(r.EnterOptional(ber.Context(0)))
}

func readPoints(r *ber.Reader, issuer Name) (points []point) {
	for r.More() {
		fields := r.Enter(ber.Sequence)
		name := fields.EnterOptional(ber.Context(0))
		p := point{reasons: readReasons(fields, ber.Primitive(1))}
		p.issuers, _ = readGeneralNames(fields.EnterOptional(ber.Context(2)))
		base := issuer.Key
		if len(p.issuers) > 0 {
			base = p.issuers[0]
		}
		if p.names, p.urls = readPointName(name, base); p.names == nil {
			p.names = p.issuers
		}
		points = append(points, p)
	}
	return points
}

func (c *Certificate) points() []point { return readPoints(ber.NewReader(c.crlPoints), c.Issuer) }

// CRLIssuers returns the Name.Key of all who may issue a CRL for c, its own issuer first.
func (c *Certificate) CRLIssuers() []string {
	var others []string
	for _, p := range c.points() {
		others = append(others, p.issuers...)
	}
	slices.Sort(others)
	others = slices.DeleteFunc(slices.Compact(others), func(name string) bool { return name == c.Issuer.Key })
	return append([]string{c.Issuer.Key}, others...)
}

// CRLLocations returns the URLs of c's CRLs. named is whether c names any
// distribution point, by a URL or otherwise.
func (c *Certificate) CRLLocations() (urls []string, named bool) {
	for _, p := range c.points() {
		urls = append(urls, p.urls...)
	}
	return urls, len(c.crlPoints) > 0
}

// issuingPoint is an IssuingDistributionPoint (RFC 5280 §5.2.5).
type issuingPoint struct {
	raw                                          []byte
	onlyUsers, onlyCAs, onlyAttributes, indirect bool
	name                                         []byte
	reasons                                      Reasons
}

func readIssuingPoint(value *ber.Reader) (p issuingPoint) {
	whole := value.Next(ber.Sequence)
	r := value.Over(whole.Body)
	name, _ := r.Optional(ber.Context(0))
	p.raw = whole.Full
	p.name = name.Body
	p.onlyUsers = r.Flag(ber.Primitive(1))
	p.onlyCAs = r.Flag(ber.Primitive(2))
	p.reasons = readReasons(r, ber.Primitive(3))
	p.indirect = r.Flag(ber.Primitive(4))
	p.onlyAttributes = r.Flag(ber.Primitive(5))
	r.End()
	return p
}

// Remembers reports whether the issuer still kept track of c when it made l.
func (l *CRL) Remembers(c *Certificate) bool { return stillListed(c, l.ThisUpdate, l.keepsExpired) }

// Scope returns the reasons for which l would list c, if it Remembers it (RFC 5280 §6.3.3 b and d).
// Ask it only of an authentic list.
func (l *CRL) Scope(c *Certificate) (reasons Reasons) {
	own := l.point
	forOtherKind := c.isCA && own.onlyUsers || !c.isCA && own.onlyCAs
	if forOtherKind || own.onlyAttributes {
		return 0
	}
	names, _ := readPointName(ber.NewReader(own.name), l.Issuer.Key)
	aliases, _ := readGeneralNames(ber.NewReader(c.issuerAltNames))
	implied := point{names: append(aliases, c.Issuer.Key), reasons: AllReasons}
	for _, p := range append(c.points(), implied) {
		direct := p.issuers == nil && l.Issuer.Key == c.Issuer.Key
		indirect := own.indirect && slices.Contains(p.issuers, l.Issuer.Key)
		ofIssuer := direct || indirect
		atPoint := len(own.name) == 0 || slices.ContainsFunc(p.names, func(name string) bool { return slices.Contains(names, name) })
		if ofIssuer && atPoint {
			reasons |= p.reasons & own.reasons
		}
	}
	return reasons
}
