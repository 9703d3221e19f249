package policy

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/xmlread"
)

const dsscNamespace = "urn:ietf:params:xml:ns:dssc"

func readXML(data []byte) (entries []entry, err error) {
	document, err := xmlread.Parse(data)
	if err != nil {
		return nil, err
	}
	if root := document.Root; root.Tag != "SecuritySuitabilityPolicy" || xmlread.Namespace(root) != dsscNamespace {
		return nil, errors.New("its root is not <SecuritySuitabilityPolicy> of " + dsscNamespace)
	}
	for _, element := range children(document.Root, "Algorithm") {
		e := entry{
			name: strings.Join(texts(element, "AlgorithmIdentifier", "Name"), " "),
			oids: texts(element, "AlgorithmIdentifier", "ObjectIdentifier"),
			uris: texts(element, "AlgorithmIdentifier", "URI"),
		}
		for _, child := range children(element, "Evaluation") {
			evaluation, err := readEvaluation(child)
			if err != nil {
				return nil, e.fault(err)
			}
			e.evaluations = append(e.evaluations, evaluation)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// children returns the elements at the end of the path below e.
func children(e *etree.Element, path ...string) (found []*etree.Element) {
	if len(path) == 0 {
		return []*etree.Element{e}
	}
	for _, child := range e.ChildElements() {
		if child.Tag == path[0] && xmlread.Namespace(child) == dsscNamespace {
			found = append(found, children(child, path[1:]...)...)
		}
	}
	return found
}

func texts(e *etree.Element, path ...string) (found []string) {
	for _, child := range children(e, path...) {
		found = append(found, strings.TrimSpace(child.Text()))
	}
	return found
}

func readEvaluation(element *etree.Element) (e evaluation, err error) {
	for _, child := range children(element, "Parameter") {
		p := parameter{child.SelectAttrValue("name", ""), atLeast(0)}
		for _, bound := range child.ChildElements() {
			bits, err := strconv.Atoi(strings.TrimSpace(bound.Text()))
			switch {
			case bound.Tag != "Min" && bound.Tag != "Max":
				e.untestable = true
			case err != nil:
				return e, fmt.Errorf("<%s> holds %.40q: write a whole number such as 2048", bound.Tag, bound.Text())
			case bound.Tag == "Min":
				p.least = max(p.least, bits)
			default:
				p.most = min(p.most, bits)
			}
		}
		e.parameters = append(e.parameters, p)
	}
	validity := children(element, "Validity")
	if len(validity) != 1 {
		return e, errNoValidity
	}
	for _, bound := range validity[0].ChildElements() {
		if err := e.setBound(bound.Tag, bound.Text()); err != nil {
			return e, err
		}
	}
	return e, nil
}
