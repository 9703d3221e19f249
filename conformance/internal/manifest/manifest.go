// Package manifest is the form of manifest.json, which the generator writes and
// the runner reads. manifest.schema.json explains each field.
package manifest

import "time"

const (
	// File is the manifest's name, and Schema that of its JSON Schema.
	File   = "manifest.json"
	Schema = "manifest.schema.json"
	// Version rises when a reader of the last version would misread the manifest.
	Version = 1
)

// The values of Vector.Syntax.
const (
	ASN1  = "asn1"
	XML   = "xml"
	CMS   = "cms"
	XAIP  = "xaip"
	ASiC  = "asic"
	XAdES = "xades"
	TSD   = "tsd"
)

// The values of Vector.Expected. All but Valid are refusals.
const (
	Valid         = "valid"
	Invalid       = "invalid"
	Indeterminate = "indeterminate"
	Unreadable    = "unreadable"
)

// Manifest lists the suite.
type Manifest struct {
	Schema   string    `json:"$schema"`
	Version  int       `json:"version"`
	Features []Feature `json:"features"`
	Vectors  []Vector  `json:"vectors"`
}

// Feature is something that an implementation may lack.
type Feature struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
	OptIn   bool   `json:"optIn,omitempty"`
	PartOf  string `json:"partOf,omitempty"`
}

// Vector is one verification with its right answer.
type Vector struct {
	ID          string   `json:"id"`
	Syntax      string   `json:"syntax"`
	Clause      string   `json:"clause"`
	Requirement string   `json:"requirement"`
	Ambiguous   bool     `json:"ambiguous"`
	Features    []string `json:"features"`
	Why         string   `json:"why"`

	Record  string    `json:"record"`
	Data    []string  `json:"data"`
	Trust   string    `json:"trust,omitempty"`
	At      time.Time `json:"at"`
	Group   bool      `json:"group,omitempty"`
	Profile string    `json:"profile,omitempty"`
	Policy  string    `json:"policy,omitempty"`

	Expected      string    `json:"expected"`
	Finding       string    `json:"finding,omitempty"`
	OtherFindings []string  `json:"otherFindings,omitempty"`
	Dialects      []string  `json:"dialects,omitempty"`
	ExistedAt     time.Time `json:"existedAt,omitzero"`
	Twin          string    `json:"twin,omitempty"`
}
