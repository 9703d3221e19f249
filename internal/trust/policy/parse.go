package policy

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// entry is an Algorithm of RFC 5698 §3.8, in whichever syntax it was written.
type entry struct {
	name        string
	oids, uris  []string
	evaluations []evaluation
}

type evaluation struct {
	parameters []parameter
	start, end string // dates; empty if open
	// untestable marks a condition of a kind that is not understood.
	untestable bool
}

type parameter struct {
	name string
	bounds
}

// Parse reads a policy in the XML of RFC 5698, or in the XML or JSON of ETSI
// TS 119 322.
func Parse(data []byte) (*Policy, error) {
	read := readXML
	if text := bytes.TrimLeft(data, "\ufeff \t\r\n"); bytes.HasPrefix(text, []byte("{")) {
		read = readJSON
		data = text
	}
	entries, err := read(data)
	if err != nil {
		return nil, err
	}
	p := &Policy{spans: map[algorithm][]span{}}
	for _, e := range entries {
		var spans []span
		for _, evaluation := range e.evaluations {
			s, applies, err := evaluation.span()
			if err != nil {
				return nil, e.fault(err)
			}
			if applies {
				spans = append(spans, s)
			}
		}
		for _, a := range e.algorithms() {
			p.spans[a] = append(p.spans[a], spans...)
		}
	}
	if len(p.spans) == 0 {
		return nil, errors.New("it names no known algorithm by ObjectIdentifier or URI")
	}
	for _, spans := range p.spans {
		slices.SortStableFunc(spans, func(a, b span) int { return a.start.Compare(b.start) })
	}
	return p, nil
}

func (e entry) fault(err error) error { return fmt.Errorf("algorithm %.60q: %w", e.name, err) }

// algorithms matches hashes by URI too, since published policies have had wrong OIDs.
func (e entry) algorithms() (found []algorithm) {
	add := func(a algorithm) {
		if !slices.Contains(found, a) {
			found = append(found, a)
		}
	}
	for _, uri := range e.uris {
		if h := hashalg.ByURI(strings.TrimSpace(uri)); h != nil {
			add(algorithm{hash: h.Name})
		}
	}
	for _, dotted := range e.oids {
		oid, _ := ber.ParseOID(strings.TrimPrefix(strings.TrimSpace(dotted), "urn:oid:"))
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

// span says that an evaluation does not apply if it sets a condition that
// cannot be tested.
func (e evaluation) span() (s span, applies bool, err error) {
	s = span{size: atLeast(0), order: atLeast(0), end: Never}
	applies = !e.untestable
	for _, p := range e.parameters {
		switch strings.ToLower(strings.TrimSpace(p.name)) {
		case "moduluslength", "keysize", "keylength", "plength":
			s.size = s.size.within(p.bounds)
		case "qlength":
			s.order = s.order.within(p.bounds)
		default:
			applies = false
		}
	}
	if s.start, err = parseDate("Start", e.start, time.Time{}); err == nil {
		s.end, err = parseDate("End", e.end, Never)
	}
	return s, applies, err
}

func (b bounds) within(other bounds) bounds {
	return bounds{max(b.least, other.least), min(b.most, other.most)}
}

func parseDate(field, text string, absent time.Time) (time.Time, error) {
	if text == "" {
		return absent, nil
	}
	for _, layout := range []string{time.DateOnly, "2006-01-02Z07:00", time.RFC3339} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, notADate(field, text)
}

func notADate(field, text string) error {
	return fmt.Errorf("%s holds %.40q: write a date such as 2029-01-01", field, text)
}

// setBound records the Start or the End of the Validity.
func (e *evaluation) setBound(field, text string) error {
	bound := map[string]*string{"Start": &e.start, "End": &e.end}[field]
	switch text = strings.TrimSpace(text); {
	case bound == nil:
		return fmt.Errorf("a Validity holds %.40q, and not Start or End", field)
	case *bound != "":
		return fmt.Errorf("a Validity has more than one %s", field)
	case text == "":
		return notADate(field, text)
	}
	*bound = text
	return nil
}

var errNoValidity = errors.New("an Evaluation needs one Validity, which may be empty")
