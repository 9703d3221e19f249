package xaip

func (o *opened) versionsWithoutRecord() (names []string) {
	for _, version := range o.header.all(manifest) {
		if o.groups[version] == nil {
			names = append(names, "version "+version.label())
		}
	}
	return names
}

// Unselected names the content of the package that no object was made of.
func (p *Package) Unselected() (names []string) {
	for _, section := range p.root.children {
		switch {
		case section.selected, section.role == header, section.role == update:
		case section.role == foreign:
			names = append(names, section.label())
		default:
			names = appendUnselectedWithin(names, section)
		}
	}
	return names
}

func appendUnselectedWithin(names []string, n *node) []string {
	if n.hasText {
		names = append(names, "the text in "+n.label())
	}
	for _, child := range n.children {
		switch {
		case child.selected, child.role == evidence, child.role == checkSum, child.role == transforms:
		case child.aboveSelected || child.first(evidence).role == evidence:
			names = appendUnselectedWithin(names, child)
		default:
			names = append(names, child.label())
		}
	}
	return names
}

// markSelected notes that an object is made of n.
func (n *node) markSelected() {
	n.selected = true
	for a := n.parent; a != nil && !a.aboveSelected; a = a.parent {
		a.aboveSelected = true
	}
}
