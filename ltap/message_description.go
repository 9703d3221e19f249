package ltap

import (
	"cmp"
	"math/big"
	"time"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Description is what a server says about an object. Fields that an operation
// or another implementation does not supply are zero. Its JSON form is stable.
type Description struct {
	Reference Reference `json:"reference"`
	// Waiting marks an object that has no time-stamp yet.
	Waiting  bool      `json:"waiting"`
	Name     string    `json:"name,omitempty"`
	Size     int64     `json:"size"`
	Received time.Time `json:"received,omitzero"`
	// MetaData is what the client sent with the data.
	MetaData MetaData `json:"-"`

	// VERIFY and EXPORT add the worst verdict on the object's records.
	Verdict   verify.Verdict   `json:"verdict,omitempty"`
	ExistedAt time.Time        `json:"existedAt,omitzero"`
	RenewBy   time.Time        `json:"renewBy,omitzero"`
	Findings  []verify.Finding `json:"findings,omitempty"`
	// Problem says why the verdict is not good.
	Problem string `json:"problem,omitempty"`

	// EXPORT adds the record's syntax, and how it came to be in that: Stored,
	// or a method of package convert.
	Syntax ers.Syntax     `json:"syntax,omitempty"`
	Method convert.Method `json:"method,omitempty"`
}

// Stored is the Method of a record that was made or imported in its syntax.
const Stored convert.Method = method.Stored

// serverItem is the attribute that holds a Description. It comes last in the
// metadata, so that no item of the client's can pass for it.
const serverItem Text = "erskit"

// composed returns an item of attributes, given as names and values in turn.
// Empty values are left out.
func composed(name Text, pairs ...string) MetaItem {
	item := MetaItem{Type: name}
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			item.Values = append(item.Values, Attribute(pairs[i], validText(pairs[i+1])))
		}
	}
	return item
}

// parts returns the composed values of the item.
func (m MetaItem) parts() (items MetaData) {
	for _, value := range m.Values {
		if item, ok := value.(MetaItem); ok {
			items = append(items, item)
		}
	}
	return items
}

func formatTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}

func (m MetaData) time(name string) time.Time {
	t, _ := time.Parse(time.RFC3339Nano, m.Attribute(name)) // zero if absent
	return t
}

func (d *Description) item() MetaItem {
	item := composed(serverItem, "received", formatTime(d.Received), "verdict", string(d.Verdict), "existedAt", formatTime(d.ExistedAt),
		"renewBy", formatTime(d.RenewBy), "syntax", string(d.Syntax), "method", string(d.Method))
	item.Values = append(item.Values, MetaItem{Text("size"), []Value{Integer{big.NewInt(d.Size)}}})
	for _, f := range d.Findings {
		item.Values = append(item.Values, composed("finding", "code", f.Code, "severity", string(f.Severity), "place", f.Place,
			"within", f.Within, "clause", f.Clause, "message", f.Message, "verdict", string(f.Verdict)))
	}
	return item
}

// describeResponse reads the first element of a response about an object.
func describeResponse(reference Reference, response *Response) *Description {
	d := &Description{Reference: reference, Waiting: response.Notice.Status == Waiting}
	if response.Notice.Status == Rejection {
		d.Problem = response.Notice.ErrorInformation
	}
	if len(response.Data) == 0 {
		return d
	}
	d.MetaData = response.Data[0].MetaData
	d.Reference = cmp.Or(Reference(response.Data[0].handle()), reference)
	d.Name = d.MetaData.Attribute(AttributeName)
	last := len(d.MetaData) - 1
	if last < 0 || d.MetaData[last].Type != serverItem {
		return d
	}
	own := d.MetaData[last].parts()
	d.MetaData = d.MetaData[:last]
	d.Received = own.time("received")
	d.ExistedAt = own.time("existedAt")
	d.RenewBy = own.time("renewBy")
	d.Verdict = verify.Verdict(own.Attribute("verdict"))
	d.Syntax = ers.Syntax(own.Attribute("syntax"))
	d.Method = convert.Method(own.Attribute("method"))
	for _, item := range own {
		if item.Type == Text("finding") {
			f := item.parts()
			d.Findings = append(d.Findings, verify.Finding{
				Code: f.Attribute("code"), Severity: verify.Severity(f.Attribute("severity")), Place: f.Attribute("place"), Within: f.Attribute("within"),
				Clause: f.Attribute("clause"), Message: f.Attribute("message"), Verdict: verify.Verdict(f.Attribute("verdict")),
			})
		} else if item.Type == Text("size") && len(item.Values) == 1 {
			if size, ok := item.Values[0].(Integer); ok {
				d.Size = size.Int.Int64()
			}
		}
	}
	return d
}

// include merges the report on one record into d: the worst verdict stands.
func (d *Description) include(report *verify.Report) {
	if d.Verdict == "" || d.Verdict.Good() || report.Verdict == verify.Invalid {
		d.Verdict = report.Verdict
	}
	if obstacle := report.Obstacle(); obstacle != nil && (d.Problem == "" || report.Verdict == verify.Invalid) {
		d.Problem = obstacle.String()
	}
	if at := report.ExistedAt; at != nil && (d.ExistedAt.IsZero() || at.Before(d.ExistedAt)) {
		d.ExistedAt = *at
	}
	if d.Verdict == verify.Invalid {
		d.ExistedAt = time.Time{}
	}
	if by := report.RenewBy; !by.IsZero() && (d.RenewBy.IsZero() || by.Before(d.RenewBy)) {
		d.RenewBy = by
	}
	for _, f := range report.Findings {
		if len(d.Findings) < limits.LTAPFindings && !d.hasFinding(f) {
			d.Findings = append(d.Findings, f)
		}
	}
}

// hasFinding ignores the clause and the digests quoted, in which twin records differ.
func (d *Description) hasFinding(f verify.Finding) bool {
	for _, other := range d.Findings {
		if other.Code == f.Code && other.Place == f.Place && other.Within == f.Within {
			return true
		}
	}
	return false
}
