package verify

import (
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// material is parsed validation data. Items that cannot be read are left out:
// they could only have helped the record.
type material struct {
	certificates pki.Pool
	revocations  pki.Revocations
}

func (m *material) add(encoded pki.Material) {
	for _, der := range encoded.Certificates {
		if c, err := pki.ParseCertificate(der); err == nil {
			m.certificates.Add(c)
		}
	}
	for _, der := range encoded.CRLs {
		if l, err := pki.ParseCRL(der); err == nil {
			m.revocations.AddCRL(l)
		}
	}
	for _, der := range encoded.OCSP {
		if response, err := pki.ParseOCSP(der); err == nil {
			m.revocations.AddOCSP(response)
		}
	}
}

func (m *material) addAttributes(list []ers.Attribute) {
	for _, a := range list {
		switch value := [][]byte{a.Value}; a.Kind {
		case ers.KindCertificate:
			m.add(pki.Material{Certificates: value})
		case ers.KindCRL:
			m.add(pki.Material{CRLs: value})
		case ers.KindOCSP:
			m.add(pki.Material{OCSP: value})
		case ers.KindASN1:
			if kind, err := ber.ParseOID(a.Type); err == nil {
				found, _ := pki.FromAttribute(kind, a.Value)
				m.add(found)
			}
		case ers.KindSource, ers.KindXML:
		}
	}
}

func (m *material) addRecord(record *ers.Record) {
	m.addAttributes(record.Info)
	for _, chain := range record.Chains {
		for _, stamp := range chain.Stamps {
			m.addAttributes(stamp.Attributes)
			if t, err := token.Parse(stamp.Token); err == nil {
				m.add(t.Material)
				m.add(t.Attached)
			}
		}
	}
}

func attributes(m pki.Material) (list []ers.Attribute) {
	add := func(kind ers.Kind, values [][]byte) {
		for _, value := range values {
			list = append(list, ers.Attribute{Kind: kind, Value: value})
		}
	}
	add(ers.KindCertificate, m.Certificates)
	add(ers.KindCRL, m.CRLs)
	add(ers.KindOCSP, m.OCSP)
	return list
}
