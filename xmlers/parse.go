// Package xmlers reads and writes the XML Evidence Record Syntax of RFC 6283.
// Package asn1ers is its mirror image.
package xmlers

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// Namespace is that of every element of a record.
const Namespace = "urn:ietf:params:xml:ns:ers"

// exclusiveURI names exclusive canonicalisation, and the namespace of its parameter.
const exclusiveURI = "http://www.w3.org/2001/10/xml-exc-c14n#"

// Parse reads a record, in any character encoding. It checks the form and
// nothing else. The record refers to data, which must not change afterwards.
func Parse(data []byte) (*ers.Record, error) {
	if len(data) > limits.RecordBytes {
		return nil, limits.Exceeded("bytes in a record", limits.RecordBytes)
	}
	document, err := xmlread.ParseScreened(data, new(limits.Tally).XMLElement)
	if err != nil {
		return nil, err
	}
	p := parser{coding: &coding{raw: data, document: document}}
	p.record = &ers.Record{Syntax: ers.XML, Coding: p.coding}
	p.coding.record = p.record
	p.readRecord(document.Root)
	if p.err != nil {
		return nil, fmt.Errorf("%w XML evidence record: %w", damage.ErrMalformed, p.err)
	}
	return p.record, nil
}

var versionPattern = regexp.MustCompile(`^0*(\d+)(?:\.0*(\d+))?$`)

// readVersion applies RFC 6283 §6: leading zeros do not count, a later minor
// version may add elements, and another major version cannot be read.
func (p *parser) readVersion(root *etree.Element) {
	p.record.Version = strings.TrimSpace(p.required(root, "Version"))
	if p.record.Version == "1.0" {
		return
	}
	parts := versionPattern.FindStringSubmatch(p.record.Version)
	if parts == nil || parts[1] != "1" {
		p.fail(fmt.Errorf("its version is %.20q, and only 1.x can be read", p.record.Version))
		return
	}
	p.laterVersion = parts[2] != "" && parts[2] != "0"
}

func (p *parser) readRecord(root *etree.Element) {
	if root.Tag != "EvidenceRecord" || xmlread.Namespace(root) != Namespace {
		p.fail(errors.New("its root is not <EvidenceRecord> of " + Namespace))
		return
	}
	p.readVersion(root)
	for _, outside := range root.Parent().Child {
		if pi, ok := outside.(*etree.ProcInst); ok {
			p.noteInstruction(pi)
		}
	}
	fields := p.fields(root)
	if e := fields.optional("EncryptionInformation"); e != nil {
		p.record.Encryption = p.readEncryption(e)
	}
	p.record.Info, _ = p.readList(fields.optional("SupportingInformationList"), supporting)
	p.coding.sequence = fields.one("ArchiveTimeStampSequence")
	fields.end()
	for _, chain := range p.inOrder(p.only(p.coding.sequence, "ArchiveTimeStampChain")) {
		p.fail(p.tally.Chain())
		p.readChain(chain)
	}
}

func (p *parser) readChain(e *etree.Element) {
	fields := p.fields(e)
	digestMethod := fields.one("DigestMethod")
	uri := strings.TrimSpace(p.required(digestMethod, "Algorithm"))
	if p.err != nil {
		return
	}
	p.noteParameters(digestMethod, nil)
	hash := ers.Hash("<" + uri + ">") // so that an unknown URI is never taken for a name
	if known := hashalg.ByURI(uri); known != nil {
		hash = ers.Hash(known.Name)
	}
	chain := ers.Chain{Canonicalization: p.readCanonicalization(fields.one("CanonicalizationMethod"))}
	coded := codedChain{element: e}
	for _, element := range p.inOrder(fields.many("ArchiveTimeStamp")) {
		p.fail(p.tally.Stamp())
		stamp, codedStamp := p.readStamp(element)
		stamp.Hash = hash
		chain.Stamps = append(chain.Stamps, stamp)
		coded.stamps = append(coded.stamps, codedStamp)
	}
	fields.end()
	p.record.Chains = append(p.record.Chains, chain)
	p.coding.chains = append(p.coding.chains, coded)
}

func (p *parser) readCanonicalization(e *etree.Element) ers.Canonicalization {
	method := ers.Canonicalization{URI: strings.TrimSpace(p.required(e, "Algorithm"))}
	if p.err != nil {
		return method
	}
	var list *etree.Element
	for _, child := range e.ChildElements() {
		if child.Tag != "InclusiveNamespaces" {
			continue
		}
		p.chargeInherited(child)
		if p.err != nil || xmlread.Namespace(child) != exclusiveURI {
			continue
		}
		if list != nil {
			p.failAt(child, "is repeated, so readers may differ on the method")
		}
		list = child
		prefixes, _ := attribute(list, "PrefixList")
		if len(prefixes) > limits.XMLNameBytes {
			p.fail(limits.Exceeded("bytes in an InclusiveNamespaces prefix list", limits.XMLNameBytes))
			break
		}
		method.Prefixes = strings.Join(strings.Fields(prefixes), " ")
	}
	p.noteParameters(e, list)
	return method
}

func (p *parser) readStamp(e *etree.Element) (stamp ers.Stamp, coded codedStamp) {
	fields := p.fields(e)
	sequences := p.inOrder(p.only(fields.optional("HashTree"), "Sequence"))
	stamp.Tree = slices.Grow(stamp.Tree, len(sequences))
	for _, sequence := range sequences {
		p.fail(p.tally.List())
		values := p.only(sequence, "DigestValue")
		list := make([][]byte, 0, len(values))
		for _, value := range values {
			p.fail(p.tally.Hash())
			list = append(list, p.binary(value))
		}
		stamp.Tree = append(stamp.Tree, list)
	}
	coded.element = e
	coded.timeStamp = fields.one("TimeStamp")
	p.chargeInherited(e)
	inner := p.fields(coded.timeStamp)
	coded.token = inner.one("TimeStampToken")
	if stamp.TokenType = strings.TrimSpace(p.required(coded.token, "Type")); stamp.TokenType == ers.RFC3161 {
		stamp.Token = p.binary(coded.token)
	} else {
		stamp.Token = p.copyOf(coded.token, c14n.AsDeclared) // its signature may be over a document of its own
	}
	stamp.Attributes, coded.lastValidation = p.readList(inner.optional("CryptographicInformationList"), cryptographic)
	inner.end()
	attributes, _ := p.readList(fields.optional("Attributes"), general)
	stamp.Attributes = append(stamp.Attributes, attributes...)
	fields.end()
	return stamp, coded
}
