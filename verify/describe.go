package verify

import (
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
)

// Description is what a record claims, with nothing judged. Its JSON form is stable.
type Description struct {
	// Record is a name for the record; the caller sets it.
	Record     string                 `json:"record,omitempty"`
	Syntax     string                 `json:"syntax"`
	Version    string                 `json:"version,omitempty"`
	Encryption *AttributeDescription  `json:"encryption,omitempty"`
	Attributes []AttributeDescription `json:"attributes,omitempty"`
	Chains     []ChainDescription     `json:"chains,omitempty"`
	// Source is the record within this one, and Method how it is tied to it:
	// "carried", "sealed", or "untied".
	Source *Description `json:"source,omitempty"`
	Method string       `json:"method,omitempty"`

	// Container is the type of a CMS container, and Embedded its records.
	Container string         `json:"container,omitempty"`
	Embedded  []*Description `json:"embedded,omitempty"`
	// Detached marks a container whose content is elsewhere, and an embedded
	// record that covers such content.
	Detached bool `json:"detached,omitempty"`
	// Signer and Layer are those of cms.Embedded.
	Signer int `json:"signer,omitempty"`
	Layer  int `json:"layer,omitempty"`
	// Objects names what an embedded record covers, and Missing what of that was not found.
	Objects []string `json:"objects,omitempty"`
	Missing []string `json:"missing,omitempty"`
	// Frozen says what covers an embedded record, which therefore cannot be changed.
	Frozen string `json:"frozen,omitempty"`
	// Uncovered names the content of a container that no record protects.
	Uncovered []string `json:"uncovered,omitempty"`
	// Problems are what a container's format has against it, or against a record's place.
	Problems []string `json:"problems,omitempty"`
}

// ChainDescription describes a chain.
type ChainDescription struct {
	Hash             ers.Hash           `json:"hash"`
	Canonicalization string             `json:"canonicalization,omitempty"`
	TimeStamps       []StampDescription `json:"timeStamps"`
}

// StampDescription describes a time-stamp. Problem says why fields are missing.
type StampDescription struct {
	Place              string                 `json:"place"`
	TokenType          string                 `json:"tokenType"`
	Problem            string                 `json:"problem,omitempty"`
	Time               time.Time              `json:"time,omitzero"`
	Authority          string                 `json:"authority,omitempty"`
	CertificateExpires time.Time              `json:"certificateExpires,omitzero"`
	Signature          string                 `json:"signature,omitempty"`
	Policy             string                 `json:"policy,omitempty"`
	Serial             string                 `json:"serial,omitempty"`
	Imprint            string                 `json:"imprint,omitempty"`
	Lists              []int                  `json:"lists"` // the length of each in the hash tree
	Certificates       int                    `json:"certificates"`
	CRLs               int                    `json:"crls"`
	OCSPResponses      int                    `json:"ocspResponses"`
	Attributes         []AttributeDescription `json:"attributes,omitempty"`
}

// AttributeDescription describes an attribute.
type AttributeDescription struct {
	Kind    ers.Kind `json:"kind"`
	Type    string   `json:"type,omitempty"`
	Meaning string   `json:"meaning,omitempty"`
	Size    int      `json:"size"`
}

// String returns one line for a person.
func (a AttributeDescription) String() string {
	text := string(a.Kind)
	if a.Kind == ers.KindASN1 || a.Kind == ers.KindXML {
		text += " attribute"
	}
	for _, part := range []string{a.Type, a.Meaning} {
		if part != "" {
			text += " " + part
		}
	}
	return fmt.Sprintf("%s (%d bytes)", text, a.Size)
}

func describeAttribute(a ers.Attribute) AttributeDescription {
	d := AttributeDescription{Kind: a.Kind, Type: a.Type, Size: len(a.Value)}
	switch {
	case a.Kind == ers.KindCertificate:
		if c, err := pki.ParseCertificate(a.Value); err == nil {
			d.Meaning = fmt.Sprintf("%s until %s", c, c.NotAfter.Format(time.DateOnly))
		}
	case isPolicy(a):
		d.Meaning = "an algorithm policy"
	case a.Type == arc.SourceChecksum:
		d.Meaning = "the source's checksum"
	case a.Type == arc.Canonicalization:
		d.Meaning = "the canonicalisation in XML"
	}
	return d
}

func describeAttributes(list []ers.Attribute) (described []AttributeDescription) {
	for _, a := range list {
		described = append(described, describeAttribute(a))
	}
	return described
}

// Describe lists the contents of record. The error is about a limit.
func Describe(record *ers.Record) (*Description, error) {
	n, err := unnest(record)
	if err != nil {
		return nil, err
	}
	j := &job{Verifier: Integrity(), nest: n}
	return j.describe(n), nil
}

func (j *job) describe(n *nest) *Description {
	record := n.record
	d := &Description{Syntax: string(record.Syntax), Version: record.Version, Attributes: describeAttributes(record.Info)}
	if record.Draft {
		d.Version = dialect.Draft01
	}
	if record.Encryption != nil {
		d.Encryption = new(describeAttribute(*record.Encryption))
	}
	for c, chain := range record.Chains {
		described := ChainDescription{Hash: chain.Form().Hash, Canonicalization: chain.Canonicalization.URI}
		for i, s := range chain.Stamps {
			described.TimeStamps = append(described.TimeStamps, j.describeStamp(s, placeOf(c, i)))
		}
		d.Chains = append(d.Chains, described)
	}
	if n.source != nil {
		d.Source = j.describe(n.source)
		d.Method = [...]string{untied: "untied", carried: "carried", sealed: "sealed"}[tieOf(record, n.source.record)]
	}
	return d
}

func (j *job) describeStamp(s ers.Stamp, place string) StampDescription {
	d := StampDescription{Place: place, TokenType: s.TokenType, Lists: []int{}, Attributes: describeAttributes(s.Attributes)}
	for _, list := range s.Tree {
		d.Lists = append(d.Lists, len(list))
	}
	t, err := token.ParseAs(s.TokenType, s.Token)
	if errors.Is(err, token.ErrOtherType) && s.TokenType != ers.RFC3161 {
		d.Problem = fmt.Sprintf("a token of type %s (%d bytes) is kept, but cannot be read", s.TokenType, len(s.Token))
		return d
	}
	if err != nil {
		d.Problem = err.Error()
		return d
	}
	d.Time = t.Time
	d.Signature = t.Algorithm.String()
	d.Policy = t.PolicyName()
	d.Serial = hex.EncodeToString(t.Serial)
	d.Imprint = fmt.Sprintf("%s:%x", t.ImprintHash, t.Imprint)
	d.Certificates = len(t.Material.Certificates) + len(t.Attached.Certificates)
	d.CRLs = len(t.Material.CRLs) + len(t.Attached.CRLs)
	d.OCSPResponses = len(t.Material.OCSP) + len(t.Attached.OCSP)
	signer, err := j.signerOf(t)
	if err != nil {
		d.Problem = err.Error()
	}
	if signer != nil {
		d.Authority = signer.Subject.String()
		d.CertificateExpires = signer.NotAfter
		if signer.Key.Bits > 0 {
			d.Signature += fmt.Sprintf(", %d-bit key", signer.Key.Bits)
		}
	}
	return d
}
