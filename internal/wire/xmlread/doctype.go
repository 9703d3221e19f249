package xmlread

import (
	"github.com/erskit/erskit/internal/table/limits"
)

// dtd is what a non-validating processor keeps of the internal subset (XML 1.0 section 5.1).
type dtd struct {
	hasExternalSubset bool
	general           map[string]*entity
	parameter         map[string]*entity
	attributeLists    map[Name]*attributeList

	expandedBytes  int
	defaultedBytes int64
}

// doctype reads production 28 after its "<!DOCTYPE".
func (r *Reader) doctype() error {
	switch {
	case r.rootSeen || r.dtd != nil:
		return r.malformed("a DOCTYPE may stand only once, before the root element")
	case !r.applyDoctype:
		return r.located(ErrDoctype)
	}
	r.dtd = &dtd{
		general:        map[string]*entity{},
		parameter:      map[string]*entity{},
		attributeLists: map[Name]*attributeList{},
	}
	if err := r.beginDeclaration(); err != nil {
		return err
	}
	if _, err := r.name("the name of the root element"); err != nil {
		return err
	}
	if r.skipSpace() && r.peek() != '[' && r.peek() != '>' {
		if err := r.externalID(false); err != nil {
			return err
		}
		r.dtd.hasExternalSubset = true
		r.skipSpace()
	}
	if r.acceptByte('[') {
		if err := r.internalSubset(); err != nil {
			return err
		}
	}
	r.token.Kind = 0 // comments and processing instructions in the DTD are not nodes
	return r.closeMarkup()
}

// beginDeclaration buffers a declaration whose keyword has been consumed.
func (r *Reader) beginDeclaration() error {
	if err := r.requireSpace(); err != nil {
		return err
	}
	return r.bufferMarkup(&declarationStops)
}

func (r *Reader) internalSubset() error {
	start := r.bytesRead()
	for {
		var err error
		if r.section == nil {
			r.skipSpace()
		}
		switch {
		case r.bytesRead()-start > limits.XMLDTDBytes:
			return r.exceeded("bytes in a DOCTYPE", limits.XMLDTDBytes)
		case r.section != nil:
			err = r.sectionChunk()
		case len(r.expanding) == 0 && r.acceptByte(']'):
			return nil
		case len(r.expanding) > 0 && r.peek() == 0:
			err = r.leaveEntity()
		default:
			err = r.markupDeclaration()
		}
		if err != nil {
			return err
		}
	}
}

func (r *Reader) markupDeclaration() error {
	var rest func() error
	switch {
	case r.acceptByte('%'):
		return r.parameterReference()
	case r.accept("<?"):
		return r.procInst()
	case r.accept("<!--"):
		return r.beginSection(commentSection, Name{})
	case r.accept("<!ENTITY"):
		rest = r.entityDeclaration
	case r.accept("<!ATTLIST"):
		rest = r.attributeListDeclaration
	case r.accept("<!ELEMENT"):
		rest = r.elementDeclaration
	case r.accept("<!NOTATION"):
		rest = r.notationDeclaration
	default:
		return r.expected("a declaration or ']' in the DOCTYPE")
	}
	if err := r.beginDeclaration(); err != nil {
		return err
	}
	if err := rest(); err != nil {
		return err
	}
	return r.closeMarkup()
}

func (r *Reader) parameterReference() error {
	r.need(nameLookahead)
	name, err := r.referenceName()
	if err != nil {
		return err
	}
	return r.enterEntity(r.dtd.parameter[string(name)], name)
}

// declaredName consumes the name that a declaration is about and the white space after it.
func (r *Reader) declaredName() (string, error) {
	raw, err := r.name("a name")
	if err != nil {
		return "", err
	}
	name := string(raw)
	return name, r.requireSpace()
}

// externalID consumes production 75, or 83 too if publicAlone.
func (r *Reader) externalID(publicAlone bool) error {
	public := r.accept("PUBLIC")
	if !public && !r.accept("SYSTEM") {
		return r.expected("SYSTEM or PUBLIC")
	}
	if err := r.requireSpace(); err != nil {
		return err
	}
	if public {
		id, err := r.literal("a public identifier")
		if err != nil {
			return err
		}
		if !consistsOf(id, letters+digits+" \r\n-'()+,./:=?;!*#@$_%") {
			return r.malformed("a public identifier has a character that is not allowed in one")
		}
		spaced := r.skipSpace()
		if publicAlone && r.peek() == '>' {
			return nil
		}
		if !spaced {
			return r.expected("white space and a system identifier")
		}
	}
	_, err := r.literal("a system identifier")
	return err
}

func (r *Reader) notationDeclaration() error {
	if _, err := r.declaredName(); err != nil {
		return err
	}
	return r.externalID(true)
}

// entityDeclaration reads production 70. The first declaration of a name binds.
func (r *Reader) entityDeclaration() (err error) {
	table := r.dtd.general
	isParameter := r.acceptByte('%')
	if isParameter {
		table = r.dtd.parameter
		if err := r.requireSpace(); err != nil {
			return err
		}
	}
	e := &entity{}
	if e.name, err = r.declaredName(); err != nil {
		return err
	}
	if table[e.name] == nil {
		table[e.name] = e
	}
	if quote := r.peek(); quote == '"' || quote == '\'' {
		r.pos++
		e.text, err = r.entityValue(quote)
		return err
	}
	e.external = true
	if err := r.externalID(false); err != nil {
		return err
	}
	if isParameter || !r.skipSpace() || !r.accept("NDATA") {
		return nil
	}
	e.unparsed = true
	if err := r.requireSpace(); err != nil {
		return err
	}
	_, err = r.name("a notation name")
	return err
}

// entityValue builds the replacement text (XML 1.0 section 4.5), in which
// character references are replaced and entity references are not.
func (r *Reader) entityValue(quote byte) (text []byte, err error) {
	for err == nil {
		c := r.peek()
		if c == 0 {
			return nil, r.malformed("an entity value has no closing quote")
		}
		r.pos++
		switch {
		case c == quote:
			return text, nil
		case c == '%':
			err = r.malformed("'%' in an entity value of the internal subset; write it as '&#37;'")
		case c == '\r':
			text = append(text, r.carriageReturn())
		case c != '&':
			text = append(text, c)
		case r.acceptByte('#'):
			text, err = r.charReference(text)
		default:
			var name []byte
			name, err = r.referenceName()
			text = append(append(append(text, '&'), name...), ';')
		}
	}
	return nil, err
}
