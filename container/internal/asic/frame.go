package asic

import (
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
)

// frame returns the entries as they are stored, but for the records and their
// manifests. Of a signature that holds records it returns what lies around those.
func (p *opened) frame() []*ers.Object {
	parts := []*ers.Object{ers.Bytes("the comment of the ZIP file", []byte(p.archive.Comment))}
	rewritten := map[*zipfile.Entry]bool{}
	for _, at := range p.places {
		if at.signature != nil && !rewritten[at.entry] {
			for _, part := range at.signature.Contents().Frame() {
				part.Name = at.entry.Name
				parts = append(parts, part)
			}
		}
		rewritten[at.entry] = true
		for _, m := range at.manifests {
			rewritten[m.entry] = true
		}
	}
	for _, e := range p.archive.Entries {
		if !rewritten[e] {
			parts = append(parts, ers.Open(e.Name, e.OpenAsStored))
		}
	}
	return parts
}
