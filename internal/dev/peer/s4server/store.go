package s4server

import (
	"bytes"
	"fmt"
	"os"
)

// A store is the file that testdata/store.c reads. A count is a line with a
// number. A field is the count of its bytes, the bytes, and a zero byte.
type store struct{ bytes.Buffer }

func writeStore(path string, packages []Package, options Options, envelope []declaration) error {
	var s store
	s.count(len(packages))
	taken := map[string]bool{}
	for _, p := range packages {
		if taken[p.AOID] {
			return fmt.Errorf("two packages have the AOID %q", p.AOID)
		}
		taken[p.AOID] = true
		if err := s.add(p, options, envelope); err != nil {
			return fmt.Errorf("package %q: %w", p.AOID, err)
		}
	}
	return os.WriteFile(path, s.Bytes(), 0o600)
}

func (s *store) add(p Package, options Options, envelope []declaration) error {
	var withRecords [][]byte
	if options.EmbedsRecords && len(p.Records) > 0 {
		xaip, err := embedRecords(p)
		if err != nil {
			return err
		}
		withRecords = append(withRecords, xaip)
	}
	s.field([]byte(p.AOID))
	for _, sources := range [][][]byte{{p.XAIP}, withRecords, p.Records} {
		answer, err := newPayload(sources, envelope, options.MTOM)
		if err != nil {
			return err
		}
		s.payload(answer)
	}
	return nil
}

func (s *store) payload(p *payload) {
	s.count(len(p.declarations))
	for _, d := range p.declarations {
		s.field([]byte(d.prefix))
		s.field([]byte(d.uri))
	}
	s.field(p.xml)
	s.count(len(p.parts))
	for _, attachment := range p.parts {
		s.field([]byte(attachment.id))
		s.field(attachment.content)
	}
}

func (s *store) count(n int) { fmt.Fprintln(s, n) }

func (s *store) field(content []byte) {
	s.count(len(content))
	s.Write(content)
	s.WriteByte(0)
}
