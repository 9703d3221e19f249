package comparison

import (
	"hash/crc32"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/internal/archiving/layout"
)

// pairingKey stands for the names of a record's data.
type pairingKey uint32

func keyOfPairing(data []string) pairingKey {
	var names []string
	for _, rel := range data {
		names = append(names, norm.NFC.String(rel))
	}
	slices.Sort(names)
	return pairingKey(crc32.ChecksumIEEE([]byte(strings.Join(names, "\x00"))))
}

// whyUnpaired says why the destination would not by itself give the record at rel the
// data that the source gives its own, if it would not.
func (c *comparison) whyUnpaired(m match, rel string) string {
	const wrong = "the destination does not pair the counterpart with the source's data; its map is lost or changed"
	i, found := c.counterparts.at(rel)
	switch {
	case m.Kind != layout.Record || !found:
		return ""
	case c.counterparts.mapErr != nil:
		return "the destination's map cannot be read: " + c.counterparts.mapErr.Error()
	case c.counterparts.HoldsData && c.counterparts.files[i].pairing == keyOfPairing(m.Data):
		return ""
	case c.counterparts.HoldsData:
		return wrong
	}
	// Without data a walk pairs nothing, so the maps themselves are compared.
	theirs := c.counterparts.rows.Data(rel)
	namePairsIt := c.sourceRows.Data(m.Path) == nil || keyOfPairing(m.Data) == keyOfPairing([]string{layout.RecordStem(rel)})
	if theirs == nil && namePairsIt || theirs != nil && keyOfPairing(theirs) == keyOfPairing(m.Data) {
		return ""
	}
	return wrong
}
