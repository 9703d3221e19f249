package xmlers

import (
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

// PassedOver implements extended.XMLCoding.
func (c *coding) PassedOver() []string { return c.passedOver }

const namedPassedOver = 4

func (p *parser) pass(format, name, within string) {
	if passed := &p.coding.passedOver; len(*passed) < namedPassedOver {
		if what := fmt.Sprintf(format, name, within); !slices.Contains(*passed, what) {
			*passed = append(*passed, what)
		}
	}
}

func (p *parser) noteInstruction(pi *etree.ProcInst) {
	p.pass("the processing instruction <?%.60s%s?>", pi.Target, "")
}

// noteAttributes passes over those that the schema does not give e.
func (p *parser) noteAttributes(e *etree.Element) {
	for i := range e.Attr {
		a := &e.Attr[i]
		_, declares := xmlread.Name{Prefix: a.Space, Local: a.Key}.Declares()
		switch {
		case declares, a.Space == "" && slices.Contains(schema[e.Tag], a.Key):
		case a.Key == "schemaLocation" && e == p.coding.document.Root: // a hint that most writers add
		default:
			p.pass("the attribute %.60s of <%s>", a.FullKey(), e.Tag)
		}
	}
}

// noteValue passes over what splits the text of e, at which some readers stop.
func (p *parser) noteValue(e *etree.Element) {
	p.noteAttributes(e)
	if len(e.Child) > 1 {
		p.pass("%s within the value of <%s>", "a comment or processing instruction", e.Tag)
	}
}

// noteParameters passes over the elements in a method, but for the one that was read.
func (p *parser) noteParameters(method, read *etree.Element) {
	p.noteAttributes(method)
	for _, child := range method.Child {
		if e, ok := child.(*etree.Element); ok && e != read {
			p.pass("the parameter <%.60s> of <%s>", e.Tag, method.Tag)
		}
	}
}
