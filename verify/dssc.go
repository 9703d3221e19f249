package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const dsscNamespace = "urn:ietf:params:xml:ns:dssc"

// ParsePolicy reads an XML policy of RFC 5698. It replaces the built-in one. A
// signature on it is not checked. An algorithm counts as weak from the start
// of its End date.
func ParsePolicy(data []byte) (*Policy, error) {
	document, err := xmlread.Parse(data)
	if err != nil {
		return nil, err
	}
	if root := document.Root; root.Tag != "SecuritySuitabilityPolicy" || xmlread.Namespace(root) != dsscNamespace {
		return nil, errors.New("its root is not <SecuritySuitabilityPolicy> of " + dsscNamespace)
	}
	p := &Policy{spans: map[algorithm][]span{}}
	for _, entry := range children(document.Root, "Algorithm") {
		var spans []span
		for _, evaluation := range children(entry, "Evaluation") {
			s, applies, err := readEvaluation(evaluation)
			if err != nil {
				return nil, fmt.Errorf("algorithm %.60q: %w", strings.Join(texts(entry, "AlgorithmIdentifier", "Name"), " "), err)
			}
			if applies {
				spans = append(spans, s)
			}
		}
		for _, a := range identify(entry) {
			p.spans[a] = append(p.spans[a], spans...)
		}
	}
	if len(p.spans) == 0 {
		return nil, errors.New("it names no known algorithm by ObjectIdentifier or URI")
	}
	for _, spans := range p.spans {
		slices.SortFunc(spans, func(a, b span) int { return a.start.Compare(b.start) })
	}
	return p, nil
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

// identify matches hashes by URI too, since published policies have had wrong OIDs.
func identify(entry *etree.Element) (found []algorithm) {
	add := func(a algorithm) {
		if !slices.Contains(found, a) {
			found = append(found, a)
		}
	}
	for _, uri := range texts(entry, "AlgorithmIdentifier", "URI") {
		if h := hashalg.ByURI(uri); h != nil {
			add(algorithm{hash: h.Name})
		}
	}
	for _, dotted := range texts(entry, "AlgorithmIdentifier", "ObjectIdentifier") {
		oid, _ := ber.ParseOID(strings.TrimPrefix(dotted, "urn:oid:"))
		if h := hashalg.ByOID(oid); h != nil {
			add(algorithm{hash: h.Name})
		}
		for _, known := range pki.SignatureAlgorithms {
			if known.OID == oid && known.Hash == nil {
				add(algorithm{scheme: known.Scheme})
			} else if known.OID == oid {
				add(algorithm{known.Scheme, known.Hash.Name})
			}
		}
	}
	return found
}

// sizeParameters are the names under which policies bound a key's size.
var sizeParameters = []string{"moduluslength", "keysize", "keylength", "plength", "qlength"}

// readEvaluation says that an evaluation does not apply if it sets a condition
// that cannot be tested.
func readEvaluation(e *etree.Element) (s span, applies bool, err error) {
	s, applies = span{maxBits: math.MaxInt, end: never}, true
	for _, parameter := range children(e, "Parameter") {
		applies = applies && slices.Contains(sizeParameters, strings.ToLower(strings.TrimSpace(parameter.SelectAttrValue("name", ""))))
		for _, bound := range parameter.ChildElements() {
			bits, err := strconv.Atoi(strings.TrimSpace(bound.Text()))
			switch {
			case bound.Tag != "Min" && bound.Tag != "Max":
				applies = false
			case err != nil:
				return s, false, fmt.Errorf("<%s> holds %.40q: write a whole number such as 2048", bound.Tag, bound.Text())
			case bound.Tag == "Min":
				s.minBits = max(s.minBits, bits)
			default:
				s.maxBits = min(s.maxBits, bits)
			}
		}
	}
	validity := children(e, "Validity")
	if len(validity) != 1 {
		return s, false, errors.New("an <Evaluation> needs one <Validity>, which may be empty")
	}
	for _, bound := range validity[0].ChildElements() {
		at, err := parseDate(strings.TrimSpace(bound.Text()))
		switch {
		case bound.Tag != "Start" && bound.Tag != "End":
			return s, false, fmt.Errorf("<Validity> holds <%s>, and not <Start> or <End>", bound.Tag)
		case err != nil:
			return s, false, fmt.Errorf("<%s> holds %.40q: write a date such as 2029-01-01", bound.Tag, bound.Text())
		case bound.Tag == "Start":
			s.start = at
		case at.Before(s.end):
			s.end = at
		}
	}
	return s, applies, nil
}

func parseDate(text string) (t time.Time, err error) {
	for _, layout := range []string{time.DateOnly, "2006-01-02Z07:00", time.RFC3339} {
		if t, err = time.Parse(layout, text); err == nil {
			break
		}
	}
	return t.UTC(), err
}
