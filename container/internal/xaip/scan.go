package xaip

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// scanner builds the nodes of a package from its tokens.
type scanner struct {
	*Package
	tokens  *xmlread.Reader
	at      *node
	skipped int // depth within foreign content

	content    []byte      // of at, if its role keeps text
	base64     b64.Decoder // of at, so that damage is a finding on one record and no failure to read
	decoded    []byte
	nodes      int
	kept       int             // bytes
	pointers   []string        // the IDs that protected pointers name
	foreignIDs map[string]bool // see noteForeignID
	prefixes   c14n.LoosePrefixes
}

func (p *Package) scan() (err error) {
	s := scanner{Package: p, tokens: xmlread.NewSectionReader(p.source.Reader()), foreignIDs: map[string]bool{}}
	defer s.tokens.Recycle()
	s.tokens.AllowLongTags()
	s.prefixes = c14n.LoosePrefixes{InScope: s.tokens.Namespace, Found: s.noteLoose}
	for err == nil {
		var token *xmlread.Token
		if token, err = s.tokens.Next(); err == nil {
			err = s.take(token)
		}
	}
	if err != io.EOF {
		return err
	}
	// A reader that looks an ID up anywhere in the file could find the element in foreign content.
	for _, id := range s.pointers {
		if s.foreignIDs[id] && p.byID[id] != nil {
			return duplicateID(id)
		}
	}
	p.text, err = s.tokens.Transcript(p.source.Bytes)
	return err
}

func duplicateID(id string) error {
	return fmt.Errorf("two elements of the package have the ID %.100q, so a pointer to it has no single meaning", id)
}

func (s *scanner) take(t *xmlread.Token) error {
	switch t.Kind {
	case xmlread.StartElement:
		if err := s.start(t); err != nil {
			return err
		}
		// An object may be made of foreign content alone, without the tags around it.
		s.prefixes.Start(t.Name, t.Attrs, s.at.role == foreign)
	case xmlread.EndElement:
		s.prefixes.End()
		if s.skipped > 0 {
			s.skipped--
		} else {
			s.end()
		}
	case xmlread.Text:
		if !s.at.role.holdsBase64() {
			s.prefixes.Text(t.Data)
		}
		if s.at.role != foreign && s.skipped == 0 {
			return s.characters(t.Data)
		}
	case xmlread.Comment:
		s.place().comments = true
	case xmlread.ProcInst:
		s.place().instructions = true
	}
	return nil
}

func (s *scanner) place() *asides {
	if s.at == nil {
		return &s.outside
	}
	return &s.at.asides
}

// noteLoose counts what it keeps, and the next element meets the limit.
func (s *scanner) noteLoose(prefix string) {
	if s.loose == nil {
		s.loose = map[*node]map[string]bool{}
	}
	if s.loose[s.at] == nil {
		s.loose[s.at] = map[string]bool{}
	}
	if !s.loose[s.at][prefix] {
		s.loose[s.at][prefix] = true
		s.kept += attributeBytes([]xmlread.Attr{{Value: prefix}})
	}
}

func (s *scanner) start(t *xmlread.Token) error {
	namespace := s.tokens.Namespace(t.Name.Prefix)
	s.notePrefixes(t.Attrs)
	if s.at != nil && namespace == ds && t.Name.Local == "Reference" {
		if err := s.noteSigned(t); err != nil {
			return err
		}
	}
	n := node{name: t.Name, parent: s.at, role: root}
	if s.at == nil {
		if err := s.begin(namespace, t.Name.Local); err != nil {
			return err
		}
	} else if n.role = s.roleOf(s.at.role, namespace, t.Name.Local); n.role == foreign {
		if err := s.noteForeignID(namespace, t); err != nil {
			return err
		}
		if s.at.role == foreign || s.at.role == recordField || s.at.role == nestedRecord {
			s.skipped++
			return nil
		}
	}
	return s.add(n, t.Attrs)
}

func (s *scanner) begin(namespace, local string) error {
	switch {
	case !IsRoot(namespace, local):
		return fmt.Errorf("it is not a XAIP package: its root is <%.60s> in the namespace %.100q", local, namespace)
	case namespace == namespace11:
		return errors.New("it is a XAIP 1.1 package, and only XAIP 1.2 and 1.3 can be read; have the archive export it in one of those")
	}
	s.namespace = namespace
	return nil
}

// noteForeignID notes the ID of what looks like a part of the package, in foreign content.
func (s *scanner) noteForeignID(namespace string, t *xmlread.Token) error {
	name := s.idAttribute(namespace, t.Name.Local)
	id, _ := attribute(t.Attrs, name)
	if name == "" || id == "" || s.foreignIDs[id] {
		return nil
	}
	s.foreignIDs[id] = true
	return s.keep(attributeBytes([]xmlread.Attr{{Value: id}}))
}

func (s *scanner) add(n node, attrs []xmlread.Attr) error {
	n.start, n.contentStart = s.tokens.TagSpan()
	if n.role != foreign && len(attrs) > 0 {
		if slices.ContainsFunc(attrs, func(a xmlread.Attr) bool { return a.Leading != nil }) {
			return fmt.Errorf("%s has an attribute that is too long to be part of a package's structure", n.label())
		}
		n.attrs = slices.Clone(attrs)
	}
	if name := idAttributes[n.role]; name != "" {
		n.id, _ = n.attribute(name)
	}
	if n.id != "" {
		if s.byID[n.id] != nil {
			return duplicateID(n.id)
		}
		s.byID[n.id] = &n
	}
	if s.at == nil {
		s.root = &n
	} else {
		s.at.children = append(s.at.children, &n)
	}
	s.at = &n
	s.content = s.content[:0]
	s.base64 = b64.Decoder{}
	s.nodes++
	if s.nodes > limits.XAIPElements {
		return limits.Exceeded("elements in the structure of a XAIP package", limits.XAIPElements)
	}
	return s.keep(len(n.name.Prefix) + len(n.name.Local) + attributeBytes(n.attrs))
}

func (s *scanner) keep(size int) error {
	s.kept += size
	if s.kept > limits.XAIPStructureBytes {
		return limits.Exceeded("bytes in the structure of a XAIP package", limits.XAIPStructureBytes)
	}
	return nil
}

func (s *scanner) characters(data []byte) error {
	s.at.hasText = s.at.hasText || len(bytes.TrimLeft(data, xmlread.Space)) > 0
	switch {
	case s.at.role.holdsRecord() && s.decodedRecords != nil:
		s.decodedRecords[s.at] = b64.Append(&s.base64, s.decodedRecords[s.at], data)
	case s.at.role.holdsBase64():
		s.decoded = b64.Append(&s.base64, s.decoded[:0], data)
	case s.at.role.keepsText():
		s.content = append(s.content, data...)
		return s.keep(len(data))
	}
	return nil
}

func (s *scanner) end() {
	n := s.at
	n.contentEnd, n.end = s.tokens.TagSpan()
	if len(n.children) == 0 {
		n.isBase64 = n.role.holdsBase64() && s.base64.Err() == nil
		n.text = string(bytes.Trim(s.content, xmlread.Space))
	}
	if n.role == pointer {
		s.pointers = append(s.pointers, n.text)
	}
	s.at = n.parent
}
