package policy

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/erskit/erskit/internal/table/damage"
)

// The JSON of ETSI TS 119 322 has the names of RFC 5698's elements.
type (
	jsonPolicy struct {
		SecuritySuitabilityPolicy *struct{ Algorithm oneOrMore[jsonAlgorithm] }
	}
	jsonAlgorithm struct {
		AlgorithmIdentifier struct {
			Name                  string
			ObjectIdentifier, URI oneOrMore[string]
		}
		Evaluation oneOrMore[jsonEvaluation]
	}
	jsonEvaluation struct {
		Parameter oneOrMore[members]
		Validity  members
	}
	// members is an object in which an unknown name matters: passing over a
	// misspelt End would allow the algorithm for ever.
	members map[string]json.RawMessage
)

// oneOrMore is an array, or a value that stands for an array of one.
type oneOrMore[T any] []T

func (list *oneOrMore[T]) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]T)(list))
}

func readJSON(data []byte) (entries []entry, err error) {
	var file jsonPolicy
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, describeJSONError(data, err)
	}
	if file.SecuritySuitabilityPolicy == nil {
		return nil, errors.New("it is JSON, but has no SecuritySuitabilityPolicy of ETSI TS 119 322")
	}
	for _, a := range file.SecuritySuitabilityPolicy.Algorithm {
		id := a.AlgorithmIdentifier
		e := entry{name: id.Name, oids: id.ObjectIdentifier, uris: id.URI}
		for _, written := range a.Evaluation {
			evaluation, err := written.read()
			if err != nil {
				return nil, e.fault(err)
			}
			e.evaluations = append(e.evaluations, evaluation)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func describeJSONError(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return fmt.Errorf("%w JSON in line %d: %w", damage.ErrMalformed, line, err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%s holds a JSON %s, which ETSI TS 119 322 does not allow there", mistyped.Field, mistyped.Value)
	}
	return err
}

func (written jsonEvaluation) read() (e evaluation, err error) {
	for _, fields := range written.Parameter {
		p := parameter{bounds: atLeast(0)}
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			switch name {
			case "name":
				err = json.Unmarshal(fields[name], &p.name)
			case "Min":
				err = json.Unmarshal(fields[name], &p.least)
			case "Max":
				err = json.Unmarshal(fields[name], &p.most)
			default:
				e.untestable = true
			}
			if err != nil {
				return e, fmt.Errorf(`%s holds %.40q: write a Parameter such as {"name": "moduluslength", "Min": 2048}`, name, fields[name])
			}
		}
		e.parameters = append(e.parameters, p)
	}
	if written.Validity == nil {
		return e, errNoValidity
	}
	for _, name := range slices.Sorted(maps.Keys(written.Validity)) {
		var date string
		if json.Unmarshal(written.Validity[name], &date) != nil {
			date = string(written.Validity[name])
		}
		if err := e.setBound(name, date); err != nil {
			return e, err
		}
	}
	return e, nil
}
