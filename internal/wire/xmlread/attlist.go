package xmlread

import (
	"strings"

	"github.com/erskit/erskit/internal/table/limits"
)

// attributeList holds the attribute declarations of one element type.
type attributeList struct {
	byName   map[Name]*declaredAttribute
	defaults []*declaredAttribute
}

type declaredAttribute struct {
	Attr           // with the default value
	tokenized bool // of any type but CDATA
	specified bool // in the tag at hand
}

// attributeListDeclaration reads production 52. The first declaration of an attribute binds.
func (r *Reader) attributeListDeclaration() error {
	element, err := r.qualifiedName("an element name")
	if err != nil {
		return err
	}
	for r.skipSpace() && r.peek() != '>' {
		declared, hasDefault, err := r.attributeDefinition()
		if err != nil {
			return err
		}
		list := r.dtd.attributeLists[element]
		if list == nil {
			list = &attributeList{byName: map[Name]*declaredAttribute{}}
			r.dtd.attributeLists[element] = list
		}
		if list.byName[declared.Name] != nil {
			continue
		}
		if len(list.byName) == limits.XMLAttributes {
			return r.exceeded("attributes declared for one XML element", limits.XMLAttributes)
		}
		list.byName[declared.Name] = declared
		if hasDefault {
			list.defaults = append(list.defaults, declared)
		}
	}
	return nil
}

// attributeDefinition reads production 53.
func (r *Reader) attributeDefinition() (a *declaredAttribute, hasDefault bool, err error) {
	a = &declaredAttribute{}
	if a.Name, err = r.qualifiedName("an attribute name"); err != nil {
		return nil, false, err
	}
	if err := r.requireSpace(); err != nil {
		return nil, false, err
	}
	if a.tokenized, err = r.attributeType(); err != nil {
		return nil, false, err
	}
	if err := r.requireSpace(); err != nil {
		return nil, false, err
	}
	if r.accept("#REQUIRED") || r.accept("#IMPLIED") {
		return a, false, nil
	}
	if r.accept("#FIXED") {
		if err := r.requireSpace(); err != nil {
			return nil, false, err
		}
	}
	err = r.attributeValue(&a.Attr, keepWhole)
	if a.tokenized {
		a.Value = collapseSpaces(a.Value)
	}
	return a, true, err
}

// attributeType reads production 54.
func (r *Reader) attributeType() (tokenized bool, err error) {
	if r.acceptByte('(') {
		return true, r.alternatives(r.nameToken)
	}
	keyword, err := r.name("an attribute type")
	if err != nil {
		return false, err
	}
	switch string(keyword) {
	case "CDATA":
		return false, nil
	case "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS":
		return true, nil
	case "NOTATION":
		if !r.skipSpace() || !r.acceptByte('(') {
			return false, r.expected("white space and '(' after NOTATION")
		}
		return true, r.alternatives(r.name)
	}
	return false, r.malformed("unknown attribute type " + string(keyword))
}

// applyAttributeList normalises and completes the attributes of the current tag.
func (r *Reader) applyAttributeList(element Name) error {
	list := r.dtd.attributeLists[element]
	if list == nil {
		return nil
	}
	for i, a := range r.token.Attrs {
		if declared := list.byName[a.Name]; declared != nil {
			declared.specified = true
			if declared.tokenized {
				if a.Leading != nil {
					a.Value = strings.Join(append(*a.Leading, a.Value), "")
					r.token.Attrs[i].Leading = nil
				}
				r.token.Attrs[i].Value = collapseSpaces(a.Value)
			}
		}
	}
	for _, declared := range list.defaults {
		if declared.specified {
			declared.specified = false
			continue
		}
		// The allowance grows with the input, as large documents use defaults throughout.
		r.dtd.defaultedBytes += int64(len(declared.Prefix) + len(declared.Local) + len(declared.Value) + len(` =""`))
		if r.dtd.defaultedBytes > limits.XMLEntityBytes+r.bytesRead() {
			return r.exceeded("bytes of default attributes beyond the document's own size", limits.XMLEntityBytes)
		}
		if err := r.addAttribute(declared.Attr); err != nil {
			return err
		}
	}
	return nil
}

// collapseSpaces is the last step of XML 1.0 section 3.3.3. It affects U+0020 only.
func collapseSpaces(value string) string {
	if !strings.Contains(value, "  ") {
		return strings.Trim(value, " ")
	}
	var collapsed strings.Builder
	for word := range strings.FieldsFuncSeq(value, func(c rune) bool { return c == ' ' }) {
		if collapsed.Len() > 0 {
			collapsed.WriteByte(' ')
		}
		collapsed.WriteString(word)
	}
	return collapsed.String()
}
