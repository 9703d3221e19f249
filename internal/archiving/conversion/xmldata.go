package conversion

import (
	"bytes"
	"cmp"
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
func (c *conversion) canonicalizations() []ers.Canonicalization {
	if c.To == ers.ASN1 {
		return []ers.Canonicalization{{}}
	}
	if kept, at := keptCanonicalization(c.source.Info); at >= 0 {
		return []ers.Canonicalization{kept}
	}
	if c.Canonicalization.URI != "" {
		return []ers.Canonicalization{c.Canonicalization}
	}
	return methodsForXML
}

// methodsForXML has first the method that leaves least of a document uncovered.
var methodsForXML = func() (methods []ers.Canonicalization) {
	for _, comments := range []bool{true, false} {
		for _, kind := range []c14n.Kind{c14n.Inclusive10, c14n.Exclusive} {
			methods = append(methods, ers.Canonicalization{URI: c14n.Method{Kind: kind, Comments: comments}.URI()})
		}
	}
	return methods
}()

// anyXML reports whether the result will canonicalise any of the data.
func (c *conversion) anyXML() (found bool, err error) {
	for _, object := range c.data {
		isXML, err := object.IsXML()
		if err != nil {
			return false, err
		}
		found = found || isXML
	}
	return found, nil
}

// chooseCanonicalization returns a method under which the initial stamp covers all data.
func (c *conversion) chooseCanonicalization(initial ers.Stamp) (ers.Canonicalization, error) {
	// A record that came from XML goes back as it was, also in the dialect xml-data-raw.
	if kept, at := keptCanonicalization(c.source.Info); at >= 0 && c.To == ers.XML {
		return kept, nil
	}
	if c.To == ers.XML {
		if found, err := c.anyXML(); !found { // every method gives the same digests
			return cmp.Or(c.Canonicalization, c.codec().Canonicalization()), err
		}
	}
	var uncovered *ers.Object
	for _, method := range c.canonicalizations() {
		uncovered = nil
		for _, object := range c.data {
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
	remedy := ErrSeal
	// Data in a container cannot be swapped for its canonical form.
	if method, ok := c14n.ByURI(c.source.Chains[0].Canonicalization.URI); ok && !c.holder.HoldsObjects() {
		remedy = CanonicalData{Method: method}
	}
	return ers.Canonicalization{}, noMethod(uncovered.Name+" is XML that is not in canonical form, so the two syntaxes hash it differently", remedy)
}

// wayBackNeeds reports whether the way back to XML needs to be told the method.
// Data that was seen here to be canonical shows by itself a method that fits.
func (c *conversion) wayBackNeeds(method ers.Canonicalization) bool {
	unusual := method.URI != "" && method != xmlers.Codec{}.Canonicalization()
	return unusual && c.dataUnseen() || slices.Contains(c.dialects, dialect.XMLDataRaw)
}

func (c *conversion) dataUnseen() bool {
	return len(c.data) == 0 || slices.ContainsFunc(c.data, (*ers.Object).DigestsOnly)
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
