package conformance

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the report as JUnit XML. A crash or timeout is an error
// there, and an expected failure or an unproven refusal is skipped.
func (r *Report) WriteJUnit(w io.Writer) error {
	suite := junitSuite{Name: "evidence record conformance: " + r.Subject, Tests: len(r.Results)}
	for _, result := range r.Results {
		c := junitCase{Name: result.ID, Class: result.area()}
		note := &junitNote{
			Message: fmt.Sprintf("%s: expected %s, got %s", result.Kind, result.Expected, result.Actual),
			Text:    strings.TrimSpace(fmt.Sprintf("%s (%s)\n%s", result.Why, result.Clause, result.Detail)),
		}
		if result.Known != "" {
			note.Message += "; listed as an expected failure: " + result.Known
		}
		switch {
		case result.Kind == "":
		case !result.surprising():
			c.Skipped = note
			suite.Skipped++
		case result.Kind == Crash || result.Kind == Timeout:
			c.Error = note
			suite.Errors++
		default:
			c.Failure = note
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, c)
	}
	text, err := xml.MarshalIndent(suite, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}
