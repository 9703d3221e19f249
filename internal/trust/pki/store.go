package pki

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
)

// Pool is a set of certificates. The zero value is empty.
type Pool struct {
	All        []*Certificate
	bySubject  map[string][]*Certificate
	byKey      map[string][]*Certificate
	responders map[string][]*Certificate // by issuer
	seen       map[[32]byte]bool
}

// Add adds the certificates that the pool does not hold yet.
func (p *Pool) Add(certs ...*Certificate) {
	if p.seen == nil {
		p.seen = map[[32]byte]bool{}
		p.bySubject = map[string][]*Certificate{}
		p.responders = map[string][]*Certificate{}
		p.byKey = map[string][]*Certificate{}
	}
	for _, c := range certs {
		if p.Has(c) {
			continue
		}
		p.seen[c.fingerprint] = true
		p.All = append(p.All, c)
		p.bySubject[c.Subject.Key] = append(p.bySubject[c.Subject.Key], c)
		p.byKey[string(c.Key.keyBits)] = append(p.WithKeyOf(c), c)
		if slices.Contains(c.Purposes, PurposeOCSPSigning) {
			p.responders[c.Issuer.Key] = append(p.responders[c.Issuer.Key], c)
		}
	}
}

// WithKeyOf returns the certificates for c's key. The caller must not change the slice.
func (p *Pool) WithKeyOf(c *Certificate) []*Certificate { return p.byKey[string(c.Key.keyBits)] }

// Has reports whether the pool holds c.
func (p *Pool) Has(c *Certificate) bool { return p.seen[c.fingerprint] }

// Store is parsed validation data, none of which is trusted. It does not change.
type Store struct {
	Certificates Pool
	// Overflow is why items were left out, if any were.
	Overflow error
	// Salvaged is set if the items were found amid damage. They may speak
	// against a certificate, but never for it.
	Salvaged bool

	crls        map[string][]*CRL  // by issuer
	responses   map[string][]*OCSP // by serial number
	malformed   []*OCSP
	inResponses Pool
	salvage     *Store // nil if nothing was damaged
	room        int
}

// NewStore parses at most limit distinct items, and searches those that it
// cannot parse for others. What has not even the outline of its kind is left
// out: no signature can be checked on it.
func NewStore(m Material, limit int) *Store {
	s := emptyStore(limit)
	var found Material
	for _, damaged := range s.add(m) {
		s.Overflow = cmp.Or(s.Overflow, found.salvage(damaged))
	}
	if !found.Empty() {
		s.salvage = emptyStore(s.room)
		s.salvage.add(found)
		s.salvage.Salvaged = true
		s.room = s.salvage.room
	}
	if s.room < 0 {
		s.Overflow = limits.Exceeded("certificates, CRLs and OCSP answers", int64(limit))
	}
	return s
}

func emptyStore(room int) *Store {
	return &Store{crls: map[string][]*CRL{}, responses: map[string][]*OCSP{}, room: room}
}

// WithSalvage returns the stores, and after them those of what they salvaged.
func WithSalvage(stores []*Store) []*Store {
	all := slices.Clip(stores)
	for _, s := range stores {
		if s.salvage != nil {
			all = append(all, s.salvage)
		}
	}
	return all
}

// add returns the items that it could not parse.
func (s *Store) add(m Material) (damaged [][]byte) {
	each := func(items [][]byte, add func([]byte) error) {
		seen := map[[32]byte]bool{}
		for _, der := range items {
			if id := fingerprint(der); !seen[id] {
				s.room--
				if s.room < 0 {
					return
				}
				seen[id] = true
				if add(der) != nil {
					damaged = append(damaged, der)
				}
			}
		}
	}
	each(m.Certificates, s.Certificates.addEncoded)
	each(m.CRLs, func(der []byte) error {
		l, err := crls.Get(der)
		if err == nil {
			s.crls[l.Issuer.Key] = append(s.crls[l.Issuer.Key], l)
		}
		return err
	})
	var embedded [][]byte
	each(m.OCSP, func(der []byte) error {
		o, err := readOCSP(der)
		if err == nil {
			embedded = append(embedded, o.certificates...)
			s.addResponse(o)
		}
		return err
	})
	each(embedded, s.inResponses.addEncoded)
	return damaged
}

func (s *Store) addResponse(o *OCSP) {
	s.room -= max(0, o.answerCount-1) + max(0, len(o.certificates)-limits.PathLength)
	if o.malformed != nil {
		s.malformed = append(s.malformed, o)
		return
	}
	for serial := range o.answers {
		s.responses[serial] = append(s.responses[serial], o)
	}
}

func (p *Pool) addEncoded(der []byte) error {
	c, err := ParseCertificate(der)
	if err == nil {
		p.Add(c)
	}
	return err
}

// CRLs returns the lists that claim to be of the issuer with this Name.Key.
func (s *Store) CRLs(issuer string) []*CRL { return s.crls[issuer] }

// Responses returns the OCSP responses that may be about c.
func (s *Store) Responses(c *Certificate, work *Work) []*OCSP {
	found := slices.Clip(s.responses[string(c.Serial)])
	for _, o := range s.malformed {
		if work.Spend(1+len(o.content)/bytesPerStep) && bytes.Contains(o.content, c.encodedSerial()) {
			found = append(found, o)
		}
	}
	return found
}

// Responders returns the certificates for OCSP signing that claim to be of issuer.
func (s *Store) Responders(issuer *Certificate) []*Certificate {
	return slices.Concat(s.inResponses.responders[issuer.Subject.Key], s.Certificates.responders[issuer.Subject.Key])
}
