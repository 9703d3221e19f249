package xmldsig

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// This is the part of XPath 1.0 that signatures use: unions of paths to
// elements, from the root, here() or id(), along the vertical axes, with
// predicates on the position, the name or an attribute. All else is unsupported.

const (
	ncName    = `[\pL_][\pL\pN_.-]*`
	literal   = `('[^']*'|"[^"]*")`
	predicate = `\[\s*(?:(\d{1,9})|(local-name\(\)|namespace-uri\(\)|@` + ncName + `)\s*=\s*` + literal + `)\s*\]`
	nameTest  = `(?:(` + ncName + `):)?(` + ncName + `|\*)`
)

var (
	originPattern    = regexp.MustCompile(`^(?:here\(\)|id\(\s*` + literal + `\s*\))`)
	stepPattern      = regexp.MustCompile(`^\s*(//?)\s*(?:([a-z-]+)::)?` + nameTest)
	predicatePattern = regexp.MustCompile(`^\s*` + predicate)

	// An XPath transform tests each node. These forms select whole subtrees.
	belowPattern = regexp.MustCompile(`^ancestor-or-self::(` + nameTest + `(?:\s*\[\s*[^\d\s][^\]]*\])*)$`)
	notPattern   = regexp.MustCompile(`(?s)^not\s*\(\s*(.*?)\s*\)$`)
	// XML Signature §6.6.4 defines the enveloped transform by this one.
	envelopedPattern = regexp.MustCompile(`^count\(ancestor-or-self::(\w+:Signature)\|here\(\)/ancestor::(\w+:Signature)\[1\]\)>count\(ancestor-or-self::(\w+:Signature)\)$`)
)

func unsupportedXPath(holder *etree.Element) error {
	return fmt.Errorf("%w XPath expression %.200q", ErrUnsupported, Text(holder))
}

// booleanFilter reads the expression of an XPath transform (§6.6.3).
func (d *Document) booleanFilter(holder *etree.Element) (f filter, err error) {
	expression := Text(holder)
	if m := envelopedPattern.FindStringSubmatch(strings.Join(strings.Fields(expression), "")); m != nil && m[1] == m[2] && m[2] == m[3] {
		selected, err := d.selectPaths(holder, "here()/ancestor::"+m[1]+"[1]")
		return filter{subtract, selected}, err
	}
	f.operation = intersect
	if m := notPattern.FindStringSubmatch(expression); m != nil {
		f.operation = subtract
		expression = m[1]
	}
	m := belowPattern.FindStringSubmatch(expression)
	if m == nil {
		return f, unsupportedXPath(holder)
	}
	f.selected, err = d.selectPaths(holder, "/descendant::"+m[1])
	return f, err
}

// selectPaths evaluates an expression whose prefixes are those in scope at holder.
func (d *Document) selectPaths(holder *etree.Element, expression string) (map[*etree.Element]bool, error) {
	if len(expression) > limits.SignatureXPathBytes {
		return nil, limits.Exceeded("bytes in an XPath expression", limits.SignatureXPathBytes)
	}
	p := pathReader{doc: d, holder: holder, rest: "|" + expression}
	var all []*etree.Element
	for strings.HasPrefix(p.rest, "|") {
		p.rest = strings.TrimLeft(p.rest[1:], xmlread.Space)
		found, err := p.path()
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
		p.rest = strings.TrimLeft(p.rest, xmlread.Space)
	}
	if p.rest != "" {
		return nil, unsupportedXPath(holder)
	}
	return setOf(all), nil
}

// pathReader evaluates an expression while it reads it.
type pathReader struct {
	doc    *Document
	holder *etree.Element
	rest   string
}

func (p *pathReader) take(pattern *regexp.Regexp) []string {
	m := pattern.FindStringSubmatch(p.rest)
	if m != nil {
		p.rest = p.rest[len(m[0]):]
	}
	return m
}

func unquoted(literal string) string { return literal[1 : len(literal)-1] }

func (p *pathReader) path() (context []*etree.Element, err error) {
	origin := p.doc.top
	switch m := p.take(originPattern); {
	case m == nil && p.rest == "/":
		p.rest = ""
	case m == nil && !stepPattern.MatchString(p.rest):
		return nil, unsupportedXPath(p.holder)
	case m == nil:
	case m[1] != "":
		if origin, err = p.doc.byID(unquoted(m[1])); err != nil {
			return nil, err
		}
	case Within(p.holder, p.doc.top):
		origin = p.holder
	default: // here() is in another document
		return nil, unsupportedXPath(p.holder)
	}
	context = []*etree.Element{origin}
	for m := p.take(stepPattern); m != nil && err == nil; m = p.take(stepPattern) {
		if m[1] == "//" {
			if context, err = p.along(context, "descendant-or-self"); err != nil {
				return nil, err
			}
		}
		context, err = p.step(context, m[2], m[3], m[4])
	}
	return context, err
}

// narrowing is a name test or a predicate. It may reuse its argument.
type narrowing func([]*etree.Element) []*etree.Element

func keeping(test func(*etree.Element) bool) narrowing {
	return func(found []*etree.Element) []*etree.Element {
		return slices.DeleteFunc(found, func(e *etree.Element) bool { return !test(e) })
	}
}

// namespaceOf counts the look-up as work. The next step reports any excess.
func (p *pathReader) namespaceOf(e *etree.Element) string {
	cost := 0
	for a := e; a != nil; a = a.Parent() {
		cost += 1 + len(a.Attr)
	}
	_ = p.doc.work.spend(cost)
	return xmlread.Namespace(e)
}

func (p *pathReader) step(context []*etree.Element, axis, prefix, local string) ([]*etree.Element, error) {
	namespace := ""
	if prefix != "" {
		if namespace = declared(p.holder, prefix); namespace == "" {
			return nil, fmt.Errorf("%w signature: the prefix %q in an XPath expression is not declared", damage.ErrMalformed, prefix)
		}
	}
	tests := []narrowing{keeping(func(e *etree.Element) bool {
		if local == "*" {
			return e.Tag != "" && (prefix == "" || p.namespaceOf(e) == namespace)
		}
		return e.Tag == local && p.namespaceOf(e) == namespace
	})}
	for m := p.take(predicatePattern); m != nil; m = p.take(predicatePattern) {
		tests = append(tests, p.predicate(m[1], m[2], m[3]))
	}
	return p.along(context, axis, tests...)
}

func declared(e *etree.Element, prefix string) string {
	for ; e != nil; e = e.Parent() {
		for _, a := range e.Attr {
			if a.Space == "xmlns" && a.Key == prefix {
				return a.Value
			}
		}
	}
	return ""
}

func (p *pathReader) predicate(position, subject, literal string) narrowing {
	if n, err := strconv.Atoi(position); err == nil {
		return func(found []*etree.Element) []*etree.Element {
			if n < 1 || n > len(found) {
				return nil
			}
			return found[n-1 : n]
		}
	}
	return keeping(func(e *etree.Element) bool {
		switch subject {
		case "local-name()":
			return e.Tag == unquoted(literal)
		case "namespace-uri()":
			return p.namespaceOf(e) == unquoted(literal)
		}
		value, found := attribute(e, subject[1:])
		return found && value == unquoted(literal)
	})
}

// along returns the elements on the axis of any in context that pass the tests.
func (p *pathReader) along(context []*etree.Element, axis string, tests ...narrowing) (all []*etree.Element, err error) {
	seen := map[*etree.Element]bool{}
	for _, e := range context {
		found, known := onAxis(e, axis)
		if !known {
			return nil, unsupportedXPath(p.holder)
		}
		if err := p.doc.work.spend((1 + len(found)) * (1 + len(tests)) * nodeCost); err != nil {
			return nil, err
		}
		for _, test := range tests {
			found = test(found)
		}
		for _, e := range found {
			if !seen[e] {
				seen[e] = true
				all = append(all, e)
			}
		}
	}
	return all, nil
}

// onAxis returns elements in the order in which positions count them.
func onAxis(e *etree.Element, axis string) (found []*etree.Element, known bool) {
	switch axis {
	case "", "child":
		return e.ChildElements(), true
	case "self":
		return []*etree.Element{e}, true
	case "descendant":
		return appendDescendants(nil, e), true
	case "descendant-or-self":
		return appendDescendants([]*etree.Element{e}, e), true
	case "ancestor", "ancestor-or-self", "parent":
		if axis != "ancestor-or-self" {
			e = e.Parent()
		}
		for ; e != nil && (axis != "parent" || found == nil); e = e.Parent() {
			found = append(found, e)
		}
		return found, true
	}
	return nil, false
}

func appendDescendants(found []*etree.Element, e *etree.Element) []*etree.Element {
	for _, child := range e.Child {
		if child, ok := child.(*etree.Element); ok {
			found = appendDescendants(append(found, child), child)
		}
	}
	return found
}
