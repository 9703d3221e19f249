package lists

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/xmldsig"
)

func (l *List) readProviders(providers []*etree.Element) {
	for _, provider := range providers {
		stamping := l.readServices(provider, stampingTypes)
		if len(stamping) == 0 {
			continue
		}
		responders := l.readServices(provider, responderTypes)
		for _, s := range stamping {
			s.responders = responders
		}
		l.Services = append(l.Services, stamping...)
	}
}

// readServices returns those of the provider that have one of the types, or once had.
func (l *List) readServices(provider *etree.Element, kinds []string) (found []*Service) {
	providerName := name(provider, "TSPInformation", "TSPName")
	for _, e := range children(provider, "TSPServices", "TSPService") {
		current := child(e, "ServiceInformation")
		entries := append([]*etree.Element{current}, children(e, "ServiceHistory", "ServiceHistoryInstance")...)
		if !slices.ContainsFunc(entries, func(e *etree.Element) bool { return slices.Contains(kinds, typeOf(e)) }) {
			continue
		}
		s := &Service{List: l, Provider: providerName, Name: name(current, "ServiceName"), kinds: kinds}
		if err := s.read(entries); err != nil {
			l.Omitted = append(l.Omitted, fmt.Errorf("the service %.200q is left out: %w", s.Name, err))
			continue
		}
		found = append(found, s)
	}
	return found
}

func typeOf(entry *etree.Element) string {
	return shortened(text(entry, "ServiceTypeIdentifier"), typePrefix)
}

// shortened brackets a URI that lacks the prefix, so that it equals no known value.
func shortened(uri, prefix string) string {
	if short, found := strings.CutPrefix(uri, prefix); found {
		return short
	}
	return "<" + uri + ">"
}

// read takes the entries of s, the current one first.
func (s *Service) read(entries []*etree.Element) error {
	for _, e := range entries {
		read, err := readEntry(e)
		if err != nil { // that entry may be a withdrawal
			return err
		}
		s.history = append(s.history, read)
	}
	slices.SortStableFunc(s.history, func(a, b entry) int { return b.from.Compare(a.from) })
	for _, c := range children(entries[0], "ServiceDigitalIdentity", "DigitalId", "X509Certificate") {
		if der, err := xmldsig.Binary(c); err == nil {
			s.Certificates = append(s.Certificates, der)
		} else {
			s.List.Omitted = append(s.List.Omitted, s.badCertificate(err))
		}
	}
	return nil
}

func (s *Service) badCertificate(err error) error {
	return fmt.Errorf("a certificate of the service %.200q is left out: %w", s.Name, err)
}

// knownExtensions are those of TS 119 612 §5.5.9. None restricts time-stamps.
var knownExtensions = []string{"ExpiredCertsRevocationInfo", "Qualifications", "TakenOverBy", "AdditionalServiceInformation"}

func readEntry(e *etree.Element) (read entry, err error) {
	if e == nil {
		return read, errors.New("it has no current entry")
	}
	read = entry{name: name(e, "ServiceName"), kind: typeOf(e), status: shortened(text(e, "ServiceStatus"), statusPrefix)}
	for _, extension := range children(e, "ServiceInformationExtensions", "Extension") {
		critical := strings.TrimSpace(xmldsig.Attribute(extension, "Critical"))
		for _, content := range extension.ChildElements() {
			if (critical == "true" || critical == "1") && !slices.Contains(knownExtensions, content.Tag) {
				read.unknownExtension = content.Tag
			}
		}
	}
	read.from, err = dateTime("StatusStartingTime", text(e, "StatusStartingTime"))
	return read, err
}
