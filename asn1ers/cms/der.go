package cms

import (
	"errors"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// errSurplus stops a re-encoding that would drop a value, and so vouch for it unseen.
var errSurplus = errors.New("a value has a field too many")

// recoder re-encodes a container as DER. The content is streamed; the rest is
// held in memory. Each layer of records may need that, so each has a share of the limits.
type recoder struct {
	*Container
	sortTagged    bool
	values, bytes int64 // what is left
}

func (c *Container) recoder(sortTagged bool) *recoder {
	layers := int64(c.records[len(c.records)-1].Layer)
	return &recoder{c, sortTagged, limits.CMSRecodedValues / layers, limits.CMSRecodedBytes / layers}
}

func (r *recoder) spend(values, bytes int64) error {
	r.values -= values
	if r.values < 0 {
		return limits.Exceeded("values to re-encode as DER, for all layers together", limits.CMSRecodedValues)
	}
	r.bytes -= bytes
	if r.bytes < 0 {
		return limits.Exceeded("bytes to copy in re-encoding as DER, for all layers together", limits.CMSRecodedBytes)
	}
	return nil
}

// price spends what re-encoding the value b takes. Each level copies its
// contents, and one of indefinite length also reads through them.
func (r *recoder) price(b []byte) error {
	for indefinite := int64(0); len(b) > 0; {
		h, err := ber.ParseHeader(b)
		if err != nil {
			return err
		}
		b = b[h.Size:]
		copies := int64(1)
		switch {
		case h.Length == ber.Indefinite:
			indefinite++
			copies = 0
		case h.Tag == 0:
			indefinite = max(indefinite-1, 0)
		case h.Tag&ber.Constructed == 0:
			b = b[min(h.Length, int64(len(b))):]
			copies = 1 + indefinite
		}
		if err := r.spend(1+indefinite/8, copies*min(h.Length, limits.RecordBytes)); err != nil {
			return err
		}
	}
	return nil
}

func (r *recoder) contentInfo(root *node) (*node, error) {
	if len(root.children) > 2 || len(root.children[1].children) > 1 {
		return nil, errSurplus
	}
	data := root.children[1].children[0]
	var parts []*node
	for i, field := range data.children {
		var err error
		switch {
		case i == r.contentIndex() && !r.detached:
			field, err = r.content(field)
		case i == len(data.children)-1 && !r.enveloped:
			field, err = r.small(field, r.sortTagged, 2) // signerInfos, with their attributes
		default:
			field, err = r.small(field, r.sortTagged && (!r.enveloped || i > 1), 0)
		}
		if err != nil {
			return nil, err
		}
		parts = append(parts, field)
	}
	return constructed(ber.Sequence, root.children[0], constructed(ber.Context(0), constructed(ber.Sequence, parts...))), nil
}

func (r *recoder) content(info *node) (_ *node, err error) {
	parts := slices.Clone(info.children)
	last := len(parts) - 1
	for i := range parts[:last] {
		if parts[i], err = r.small(parts[i], false, 0); err != nil {
			return nil, err
		}
	}
	if r.enveloped {
		parts[last], err = r.octets(parts[last])
	} else {
		parts[last], err = r.explicitContent(parts[last])
	}
	if err != nil {
		return nil, err
	}
	return constructed(ber.Sequence, parts...), nil
}

func (r *recoder) explicitContent(n *node) (*node, error) {
	n, err := fields(n, ber.Context(0), 1)
	switch {
	case err != nil:
	case len(n.children) > 1:
		err = errSurplus
	case n.children[0].tag&^ber.Constructed == ber.OctetString:
		n, err = r.octets(n.children[0])
	default: // PKCS #7 allows any type
		n, err = r.small(n.children[0], false, 0)
	}
	if err != nil {
		return nil, err
	}
	return constructed(ber.Context(0), n), nil
}

// octets joins the segments of the content. Real ones are long, and cost nothing.
func (r *recoder) octets(n *node) (*node, error) {
	joined, err := n.joined()
	if err != nil {
		return nil, err
	}
	return joined, r.spend(max(0, n.size-joined.size-joined.size/64)/2, 0)
}

// small re-encodes n. With sortTagged, tagged values at the depth are sets.
func (r *recoder) small(n *node, sortTagged bool, depth int) (*node, error) {
	if n.size > limits.RecordBytes {
		return nil, limits.Exceeded("bytes beside the content of a container", limits.RecordBytes)
	}
	value, err := n.bytes()
	if err != nil {
		return nil, err
	}
	if err := r.price(value); err != nil {
		return nil, err
	}
	e, err := ber.Parse(value)
	if err != nil {
		return nil, err
	}
	if value, err = ber.ToDER(e); err != nil {
		return nil, err
	}
	if sortTagged {
		value = sortTaggedAt(value, depth)
	}
	return literal(value), nil
}

func sortTaggedAt(der []byte, depth int) []byte {
	e, err := ber.Parse(der)
	isTagged := e.Tag == ber.Context(0) || e.Tag == ber.Context(1)
	if err != nil || e.Tag&ber.Constructed == 0 || depth == 0 && !isTagged {
		return der
	}
	if e.Tag != ber.Sequence && e.Tag != ber.Set && !isTagged { // nothing else holds a set that is hidden by its tag
		return der
	}
	var children [][]byte
	r := ber.NewReader(e.Body)
	for r.More() {
		children = append(children, r.Any().Full)
		if depth > 0 {
			children[len(children)-1] = sortTaggedAt(children[len(children)-1], depth-1)
		}
	}
	switch {
	case r.Err() != nil:
		return der
	case e.Tag == ber.Sequence:
		return ber.EncodeSequence(children...)
	}
	return ber.EncodeSet(e.Tag, children...)
}
