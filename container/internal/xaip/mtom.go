package xaip

import (
	"cmp"
	"errors"
	"strings"

	"github.com/erskit/erskit/ers"
)

// An archive may send Base64 content as a separate part of an MTOM message. A
// package that was saved without those parts has an xop:Include for each.

var errAttached = errors.New("the record was sent as a separate part of an MTOM message, and is not in the package")

// included returns the xop:Include that is all of n's content, or nil.
func (n *node) included() *node {
	if only := n.lone(); only != nil && only.role == include {
		return only
	}
	return nil
}

func (n *node) contentID() string {
	href, _ := n.attribute("href")
	return strings.TrimPrefix(href, "cid:")
}

// attachment returns the file that is named for the part's content ID, or nil.
func (p *Package) attachment(part *node) *ers.Object {
	if p.source.Find == nil || part.contentID() == "" {
		return nil
	}
	return p.source.Find(part.contentID())
}

// attached resolves an object whose content is a part.
func (p *Package) attached(o *object, id string, part *node) {
	part.mark(textUsed)
	o.made = part
	o.isNet = true
	file := p.attachment(part)
	if file == nil {
		o.missing = part.contentID() + " (the MTOM part that holds " + id + ")"
		return
	}
	o.Data = file.Plain()
	o.file = cmp.Or(file.Path(), file.Name)
}
