package pki

import (
	"encoding/binary"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Name is a distinguished name.
type Name struct {
	Raw []byte
	// Key is equal for names that match under RFC 5280 §7.1: case, runs of
	// spaces and the string type do not count. A subtree's Key is a prefix.
	Key    string
	common string
}

type namePart struct {
	kind ber.OID
	text string
}

var (
	oidCommonName = ber.MustOID("2.5.4.3")
	oidEmail      = ber.MustOID("1.2.840.113549.1.9.1")
	partLabels    = map[ber.OID]string{
		oidCommonName: "CN", oidEmail: "E", ber.MustOID("2.5.4.5"): "serialNumber",
		ber.MustOID("2.5.4.6"): "C", ber.MustOID("2.5.4.7"): "L", ber.MustOID("2.5.4.8"): "ST",
		ber.MustOID("2.5.4.10"): "O", ber.MustOID("2.5.4.11"): "OU",
		ber.MustOID("2.5.4.97"): "organizationIdentifier",
	}
)

// ReadName reads a Name.
func ReadName(r *ber.Reader) Name {
	e := r.Next(ber.Sequence)
	if len(e.Full) > limits.NameBytes {
		r.Fail(limits.Exceeded("bytes in a name", limits.NameBytes))
		return Name{}
	}
	name := Name{Raw: e.Full}
	key := make([]byte, 0, len(e.Body))
	parts := 0
	for rdns := r.Over(e.Body); rdns.More(); {
		key = appendRDN(key, rdns.Enter(ber.Set), func(part namePart) {
			parts++
			if parts > limits.NameParts {
				r.Fail(limits.Exceeded("parts of a name", limits.NameParts))
			}
			if part.kind == oidCommonName {
				name.common = shortened(part.text)
			}
		})
	}
	name.Key = string(key)
	return name
}

func readPart(rdn *ber.Reader) namePart {
	pair := rdn.Enter(ber.Sequence)
	return namePart{kind: pair.OID(), text: directoryString(pair.Any())}
}

// appendRDN appends the share of a RelativeDistinguishedName in a Key, and shows met each part.
func appendRDN(key []byte, rdn *ber.Reader, met func(namePart)) []byte {
	start := len(key)
	var several []string
	for rdn.More() {
		part := readPart(rdn)
		met(part)
		key = part.appendTo(key)
		if rdn.More() || several != nil {
			several = append(several, string(key[start:]))
			key = key[:start]
		}
	}
	slices.Sort(several)
	return append(append(key, strings.Join(several, "+")...), ',')
}

func (p namePart) appendTo(key []byte) []byte {
	words := p.text
	if strings.ContainsFunc(words, unicode.IsSpace) {
		words = strings.Join(strings.Fields(words), " ")
	}
	if utf8.ValidString(words) { // folding would make all stray bytes equal
		words = strings.ToLower(words)
	}
	for _, field := range [...]string{string(p.kind), words} {
		key = append(append(strconv.AppendInt(key, int64(len(field)), 10), ':'), field...)
	}
	return key
}

func (n Name) parts() (all []namePart) {
	for rdns := ber.Open(n.Raw); rdns.More(); {
		for rdn := rdns.Enter(ber.Set); rdn.More(); {
			all = append(all, readPart(rdn))
		}
	}
	return all
}

// shortened keeps a name from swelling every message that quotes it.
func shortened(text string) string {
	const most = 256
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}

func directoryString(e ber.Element) string {
	var runes []rune
	switch e.Tag {
	case ber.UTF8String, ber.PrintableString, ber.IA5String:
		return string(e.Body)
	case ber.TeletexString: // Latin-1 in practice
		for _, b := range e.Body {
			runes = append(runes, rune(b))
		}
	case ber.BMPString:
		var units []uint16
		for b := e.Body; len(b) >= 2; b = b[2:] {
			units = append(units, binary.BigEndian.Uint16(b))
		}
		runes = utf16.Decode(units)
	default:
		return "#" + hex.EncodeToString(e.Full)
	}
	return string(runes)
}

// String returns all parts, the most specific first.
func (n Name) String() string {
	var parts []string
	for _, part := range slices.Backward(n.parts()) {
		label, ok := partLabels[part.kind]
		if !ok {
			label = part.kind.String()
		}
		parts = append(parts, label+"="+part.text)
	}
	return strings.Join(parts, ", ")
}

// Short returns the common name, or the whole name if there is none.
func (n Name) Short() string {
	if n.common != "" {
		return n.common
	}
	return shortened(n.String())
}
