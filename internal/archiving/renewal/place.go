package renewal

import (
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// DataIn returns what a new chain in a container's place must cover. If some of
// that is missing it returns nothing, since the chain would drop it.
func DataIn(place container.Record) ([]*ers.Object, error) {
	if len(place.Missing) > 0 {
		return nil, nil
	}
	return place.Data()
}

// Standard returns the objects of a place in their standard reading, and reads none.
func Standard(place container.Record) (data []*ers.Object) {
	for _, object := range place.Objects {
		data = append(data, object.Data)
	}
	return data
}

// MethodIn returns the canonicalisation for a new XML chain in a place. Within
// XML it is the exclusive one, so that the record means the same when taken out.
func MethodIn(place container.Record, chosen ers.Canonicalization) ers.Canonicalization {
	if method, known := c14n.ByURI(chosen.URI); place.InXML && (!known || method.Kind != c14n.Exclusive) {
		return ers.Canonicalization{URI: c14n.Method{Kind: c14n.Exclusive}.URI()}
	}
	return chosen
}
