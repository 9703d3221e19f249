package generator

import "slices"

// document is a file that a vector names.
type document struct {
	path   string
	stored []byte
	// canonical is what an XML record hashes, if the file is XML. It is spelled
	// out by the scenario, for the method that the scenario uses.
	canonical []byte
	// members stand for the file, if it is the group of a XAdES signature.
	members [][]byte
}

// joined is the members' digests in ascending order, which are hashed as one object.
func (d document) joined(h hash) []byte {
	var digests list
	for _, member := range d.members {
		digests = append(digests, h.Sum(member))
	}
	return slices.Concat(ascending(digests...)...)
}

func text(name, content string) document {
	return document{path: "data/" + name, stored: []byte(content)}
}

func xmlText(name, stored, canonical string) document {
	return document{path: "data/" + name, stored: []byte(stored), canonical: []byte(canonical)}
}

var (
	contract = text("contract.txt", "The buyer pays 100 for the bridge.\n")
	forgery  = text("forgery.txt", "The buyer pays 900 for the bridge.\n")
	annex    = text("annex.txt", "Annex: a plan of the bridge.\n")
	receipt  = text("receipt.txt", "Received with thanks.\n")
)
