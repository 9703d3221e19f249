package xmlread

import "github.com/erskit/erskit/internal/table/limits"

// elementDeclaration checks the syntax of production 45. Nothing is validated against it.
func (r *Reader) elementDeclaration() error {
	if _, err := r.declaredName(); err != nil {
		return err
	}
	if r.accept("EMPTY") || r.accept("ANY") {
		return nil
	}
	if !r.acceptByte('(') {
		return r.expected("EMPTY, ANY or '('")
	}
	r.skipSpace()
	if r.accept("#PCDATA") {
		return r.mixedContent()
	}
	return r.particleGroup(1)
}

// mixedContent reads production 51 after its "#PCDATA".
func (r *Reader) mixedContent() error {
	r.skipSpace()
	if r.acceptByte(')') {
		r.acceptByte('*')
		return nil
	}
	if !r.acceptByte('|') {
		return r.expected("'|' or ')'")
	}
	if err := r.alternatives(r.name); err != nil {
		return err
	}
	if !r.acceptByte('*') {
		return r.expected("'*' after mixed content")
	}
	return nil
}

// alternatives reads "a | b | c)".
func (r *Reader) alternatives(item func(what string) ([]byte, error)) error {
	for {
		r.skipSpace()
		if _, err := item("a name"); err != nil {
			return err
		}
		r.skipSpace()
		if r.acceptByte(')') {
			return nil
		}
		if !r.acceptByte('|') {
			return r.expected("'|' or ')'")
		}
	}
}

// particleGroup reads a choice or a sequence (productions 49 and 50) after its '('.
func (r *Reader) particleGroup(depth int) error {
	if depth > limits.XMLDepth {
		return r.exceeded("nested groups in a content model", limits.XMLDepth)
	}
	var separator byte
	for {
		if err := r.particle(depth); err != nil {
			return err
		}
		if r.acceptByte(')') {
			r.skipOccurrence()
			return nil
		}
		if c := r.peek(); separator == 0 && (c == '|' || c == ',') {
			separator = c
		}
		if separator == 0 || !r.acceptByte(separator) {
			return r.expected("')' or the group's separator")
		}
	}
}

func (r *Reader) particle(depth int) (err error) {
	r.skipSpace()
	if r.acceptByte('(') {
		err = r.particleGroup(depth + 1)
	} else if _, err = r.name("an element name or '('"); err == nil {
		r.skipOccurrence()
	}
	r.skipSpace()
	return err
}

func (r *Reader) skipOccurrence() {
	if c := r.peek(); c == '?' || c == '*' || c == '+' {
		r.pos++
	}
}
