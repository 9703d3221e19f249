package pki

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/wire/ber"
)

// Tags of GeneralName.
const (
	nameEmail     ber.Tag = 0x81
	nameDNS       ber.Tag = 0x82
	nameDirectory ber.Tag = 0xa4
	nameURI       ber.Tag = 0x86
	nameIP        ber.Tag = 0x87
)

// maxNameComparisons bounds names times subtrees for one pair of certificates.
const maxNameComparisons = 100_000

func readElements(r *ber.Reader) (all []ber.Element) {
	for r.More() {
		all = append(all, r.Any())
	}
	return all
}

func readSubtrees(r *ber.Reader) (bases []ber.Element) {
	for r.More() {
		bases = append(bases, r.Enter(ber.Sequence).Any())
	}
	return bases
}

// checkNames applies c's name constraints to subject (RFC 5280 §4.2.1.10).
func (c *Certificate) checkNames(subject *Certificate) error {
	permittedBases := readSubtrees(ber.NewReader(c.permitted))
	excludedBases := readSubtrees(ber.NewReader(c.excluded))
	subtrees := len(permittedBases) + len(excludedBases)
	if subtrees == 0 {
		return nil
	}
	names := readElements(ber.NewReader(subject.altNames))
	if subject.Subject.Key != "" {
		names = append(names, ber.Element{Tag: nameDirectory, Body: subject.Subject.Raw})
	}
	for _, part := range subject.Subject.parts() {
		if part.kind == oidEmail {
			names = append(names, ber.Element{Tag: nameEmail, Body: []byte(part.text)})
		}
	}
	if len(names)*subtrees > maxNameComparisons {
		return fmt.Errorf("%s has too many names to check against the constraints of %s", subject, c)
	}
	for _, name := range names {
		constrained, permitted, permittedErr := matchSubtrees(name, permittedBases)
		_, excluded, excludedErr := matchSubtrees(name, excludedBases)
		understood := permittedErr == nil && excludedErr == nil
		notPermitted := constrained && !permitted
		if excluded || notPermitted || !understood {
			return fmt.Errorf("a name of %s is outside the name constraints of %s", subject, c)
		}
	}
	return nil
}

// HasName reports whether a GeneralName is c's subject, or one of its alternative names.
func (c *Certificate) HasName(name ber.Element) bool {
	own := append(readElements(ber.NewReader(c.altNames)), ber.Element{Tag: nameDirectory, Body: c.Subject.Raw})
	return slices.ContainsFunc(own, func(other ber.Element) bool {
		switch {
		case other.Tag != name.Tag:
			return false
		case name.Tag == nameDirectory:
			r := ber.NewReader(name.Body)
			return ReadName(r).Key == ReadName(r.Over(other.Body)).Key && r.Err() == nil
		case name.Tag == nameDNS || name.Tag == nameEmail:
			return bytes.EqualFold(name.Body, other.Body)
		}
		return bytes.Equal(name.Body, other.Body)
	})
}

// matchSubtrees reports whether any base is of name's form, and whether one holds it.
func matchSubtrees(name ber.Element, bases []ber.Element) (constrained, within bool, err error) {
	for _, base := range bases {
		if base.Tag == name.Tag {
			if within, err = inSubtree(name, base); within || err != nil {
				return true, within, err
			}
			constrained = true
		}
	}
	return constrained, false, nil
}

func inSubtree(name, base ber.Element) (bool, error) {
	text := strings.ToLower(string(name.Body))
	baseText := strings.ToLower(string(base.Body))
	switch name.Tag {
	case nameDirectory:
		r := ber.NewReader(name.Body)
		return strings.HasPrefix(ReadName(r).Key, ReadName(r.Over(base.Body)).Key), r.Err()
	case nameDNS:
		return baseText == "" || onHost(text, baseText) || strings.HasSuffix(text, "."+baseText), nil
	case nameEmail:
		return text == baseText || onHost(text[strings.LastIndex(text, "@")+1:], baseText), nil
	case nameURI:
		u, err := url.Parse(text)
		if err != nil || u.Hostname() == "" {
			return false, errors.New("a URI has no host")
		}
		return onHost(u.Hostname(), baseText), nil
	case nameIP:
		within := len(base.Body) == 2*len(name.Body)
		for i := 0; within && i < len(name.Body); i++ {
			within = (name.Body[i]^base.Body[i])&base.Body[len(name.Body)+i] == 0
		}
		return within, nil
	}
	return false, errors.New("a constraint on this form of name cannot be checked")
}

// onHost matches one host, or with a leading dot any host below a domain.
func onHost(host, base string) bool {
	return host == base || strings.HasPrefix(base, ".") && strings.HasSuffix(host, base)
}
