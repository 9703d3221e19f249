package lists

import (
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/work/parallel"
)

// File is the content of a list, with a name for messages.
type File struct {
	Name    string
	Content []byte
}

// Set is lists that have been judged together. It is safe for concurrent use.
type Set struct {
	// Lists has an entry for every file, good or not, in the order given.
	Lists []*List
	// Skipped are the entries of directories that are no lists by name or content.
	Skipped []string

	indexed  sync.Once
	anchors  pki.Pool
	services map[string]Services // by name and key
}

// Read judges the files. Beside the Official Journal's, it trusts the signers,
// which are certificates in DER, for lists of any kind and territory.
func Read(files []File, signers [][]byte) *Set {
	s := &Set{Lists: inParallel(files, parse)}
	authenticate(s.Lists, signers)
	return s
}

func inParallel[In any](items []In, read func(In) *List) []*List {
	return slices.Collect(parallel.Map(context.Background(), slices.Values(items), len(items), read, nil))
}

// Anchors returns the certificates of the time-stamping services on authentic
// lists, whatever their status. The caller must not change the slice.
func (s *Set) Anchors() []*pki.Certificate {
	s.indexed.Do(s.index)
	return s.anchors.All
}

// ServicesOf returns the services on authentic lists that have c's name and key
// (TS 119 612 §5.5.3). The caller must not change the slice.
func (s *Set) ServicesOf(c *pki.Certificate) Services {
	s.indexed.Do(s.index)
	return s.services[c.Holder()]
}

// RespondersOf returns the OCSP responders of the providers that list c's name and key.
func (s *Set) RespondersOf(c *pki.Certificate) (responders []*Service) {
	for _, service := range s.ServicesOf(c) {
		for _, responder := range service.responders {
			if !slices.Contains(responders, responder) {
				responders = append(responders, responder)
			}
		}
	}
	return responders
}

func (s *Set) index() {
	s.services = map[string]Services{}
	for _, l := range s.Lists {
		if l.Standing != Authentic {
			continue
		}
		for _, service := range l.Services {
			certificates, _ := service.Parsed() // one bad certificate spoils no other
			for _, c := range certificates {
				s.anchors.Add(c)
				holder := c.Holder()
				known := s.services[holder]
				if !slices.Contains(known, service) {
					s.services[holder] = append(known, service)
				}
			}
		}
	}
}

// Parsed returns the certificates that can be read, and why the others cannot.
func (s *Service) Parsed() (certificates []*pki.Certificate, omitted []error) {
	for _, der := range s.Certificates {
		if c, err := pki.ParseCertificate(der); err == nil {
			certificates = append(certificates, c)
		} else {
			omitted = append(omitted, s.badCertificate(err))
		}
	}
	return certificates, omitted
}
