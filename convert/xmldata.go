package convert

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/xmlers"
)

// RFC 6283 hashes XML data in canonical form, and RFC 4998 as it is. One
// digest serves both only if the data is canonical already.

// canonicalizations returns the methods that the result may use, best first.
func (p *plan) canonicalizations() []ers.Canonicalization {
	if p.To == ers.ASN1 {
		return []ers.Canonicalization{{}}
	}
	if kept, at := keptCanonicalization(p.source.Info); at >= 0 {
		return []ers.Canonicalization{kept}
	}
	var methods []ers.Canonicalization
	for _, comments := range []bool{false, true} {
		for _, kind := range []c14n.Kind{c14n.Exclusive, c14n.Inclusive10} {
			methods = append(methods, ers.Canonicalization{URI: c14n.Method{Kind: kind, Comments: comments}.URI()})
		}
	}
	return methods
}

// chooseCanonicalization returns a method under which the initial stamp covers all data.
func (p *plan) chooseCanonicalization() (ers.Canonicalization, error) {
	// A record that came from XML goes back as it was, also in the dialect xml-data-raw.
	if kept, at := keptCanonicalization(p.source.Info); at >= 0 && p.To == ers.XML {
		return kept, nil
	}
	initial := p.source.Initial()
	var uncovered *ers.Object
	for _, method := range p.canonicalizations() {
		uncovered = nil
		for _, object := range p.data {
			digest, err := object.Digest(ers.Form{Hash: initial.Hash, Canonicalization: method})
			if err != nil {
				return method, err
			}
			if !slices.ContainsFunc(initial.Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) }) {
				uncovered = object
			}
		}
		if uncovered == nil {
			return method, nil
		}
	}
	failure := &NoMethodError{uncovered.Name + " is XML that is not in canonical form, so the two syntaxes hash it differently", "seal the record with --tsa"}
	if method, ok := c14n.ByURI(p.source.Chains[0].Canonicalization.URI); ok {
		flags := [...]string{c14n.Inclusive10: "1.0", c14n.Inclusive11: "1.1", c14n.Exclusive: "exclusive"}[method.Kind]
		if method.Comments {
			flags += " --comments"
		}
		failure.Remedy += fmt.Sprintf(", or convert against the output of erskit c14n --method %s, and keep that output", flags)
	}
	return ers.Canonicalization{}, failure
}

// matters reports whether the way back to XML needs to be told the method.
// Data that was seen here to be canonical shows by itself a method that fits.
func (p *plan) matters(method ers.Canonicalization) bool {
	unusual := method.URI != "" && method != xmlers.Codec{}.Canonicalization()
	return unusual && p.dataUnseen() || slices.Contains(p.dialects, dialect.XMLDataRaw)
}

func (p *plan) dataUnseen() bool {
	return len(p.data) == 0 || slices.ContainsFunc(p.data, (*ers.Object).DigestsOnly)
}

func keepCanonicalization(method ers.Canonicalization) ers.Attribute {
	fields := [][]byte{ber.Encode(ber.UTF8String, []byte(method.URI)), ber.Encode(ber.UTF8String, []byte(method.Prefixes))}
	return ers.Attribute{Kind: ers.KindASN1, Type: arc.Canonicalization, Value: ber.EncodeSequence(fields...)}
}

// keptCanonicalization returns the method in info and its index, or else -1.
func keptCanonicalization(info []ers.Attribute) (ers.Canonicalization, int) {
	for i, a := range info {
		if a.Type != arc.Canonicalization {
			continue
		}
		r := ber.Open(a.Value)
		method := ers.Canonicalization{URI: string(r.Next(ber.UTF8String).Body), Prefixes: string(r.Next(ber.UTF8String).Body)}
		if _, known := c14n.ByURI(method.URI); known && r.Err() == nil {
			return method, i
		}
	}
	return ers.Canonicalization{}, -1
}
