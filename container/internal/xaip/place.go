package xaip

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

// place is a record, with what its wrapper and its credential say of it.
type place struct {
	record     *ers.Record
	unreadable error

	wrapper         *node // <evidenceRecord>; nil for a detached record
	aoid, versionID string
	related         []string
}

// wrappers returns the <evidenceRecord> elements of the credentials.
func (p *Package) wrappers() (found []*node) {
	p.root.walk(func(n *node) {
		if n.role == evidence {
			found = append(found, n)
		}
	})
	return found
}

// embedded reads the records in the wrappers, once.
func (p *Package) embedded() (places []*place, err error) {
	if p.ownPlaces == nil {
		p.ownPlaces, err = p.readPlaces(p.wrappers())
	}
	return slices.Clone(p.ownPlaces), err
}

func (p *Package) readPlaces(wrappers []*node) (places []*place, err error) {
	var size int64
	var cost model.XMLCost
	if len(wrappers) > limits.XAIPRecords {
		return nil, limits.Exceeded("records in a XAIP package", limits.XAIPRecords)
	}
	for _, n := range wrappers {
		size += n.end - n.start + n.inheritedBytes()
		if size > limits.RecordBytes {
			return nil, limits.Exceeded("bytes of records in a XAIP package", limits.RecordBytes)
		}
		at := &place{wrapper: n}
		at.aoid, _ = n.attribute("AOID")
		at.versionID, _ = n.attribute("VersionID")
		related, _ := n.parent.attribute("relatedObjects")
		at.related = strings.Fields(related)
		at.record, at.unreadable = p.readRecord(n.lone())
		markRecord(n, at.record)
		if limits.WasExceeded(at.unreadable) {
			return nil, fmt.Errorf("%s: %w", n.parent.label(), at.unreadable)
		}
		if err := cost.Add(at.record); err != nil {
			return nil, err
		}
		places = append(places, at)
	}
	return places, nil
}

// markRecord notes how much of a wrapper was read as its record.
func markRecord(wrapper *node, record *ers.Record) {
	switch holder := wrapper.lone(); {
	case record == nil:
		wrapper.mark(judged)
	case holder.isBase64:
		holder.mark(textUsed)
	case holder.first(nestedRecord).role == nestedRecord:
		holder.first(nestedRecord).mark(judged)
	default:
		holder.mark(judged)
	}
}

func (p *Package) readRecord(holder *node) (*ers.Record, error) {
	switch {
	case holder == nil || holder.role == foreign:
		return nil, errors.New("<evidenceRecord> must hold one <asn1EvidenceRecord> or one <xmlEvidenceRecord>")
	case holder.role == xmlRecord && len(holder.children) > 0:
		return p.readXMLRecord(holder)
	case holder.included() != nil:
		return nil, errAttached
	case !holder.isBase64:
		return nil, b64.ErrMalformed
	}
	content, err := p.recordBytes(holder)
	if err != nil {
		return nil, err
	}
	if holder.role == xmlRecord {
		return xmlers.Parse(content)
	}
	return asn1ers.Parse(content)
}

// recordBytes decodes the Base64 in holder, unless the scanner has kept it.
func (p *Package) recordBytes(holder *node) ([]byte, error) {
	if p.decodedRecords != nil {
		return p.decodedRecords[holder], nil
	}
	r, _ := p.characters(holder, true)()
	defer r.Close() //nolint:errcheck // it cannot fail
	content := make([]byte, (holder.end-holder.start)*3/4)
	n, err := io.ReadFull(r, content)
	if err != io.ErrUnexpectedEOF && err != io.EOF { // the stream wraps a failure to read
		return nil, err
	}
	return content[:n], nil
}

// readDetached reads a record that is bare or in an <evidenceRecord> (annex F §6.6).
func readDetached(file []byte) (at *place, err error) {
	at = &place{}
	if at.record, err = anyers.Parse(file); err != nil {
		return nil, fmt.Errorf("the detached record: %w", err)
	}
	at.aoid, at.versionID = LabelsOf(file)
	return at, nil
}

// LabelsOf returns what the wrapper in a record's file says of it, if it has one.
func LabelsOf(file []byte) (aoid, versionID string) {
	if !xmlread.LooksLikeXML(file) {
		return "", ""
	}
	for tokens := xmlread.NewSectionReader(model.Section(file)); ; {
		token, err := tokens.Next()
		if err != nil { // reading the record reports that
			return "", ""
		}
		if token.Kind == xmlread.StartElement {
			aoid, _ = attribute(token.Attrs, "AOID")
			versionID, _ = attribute(token.Attrs, "VersionID")
			return aoid, versionID
		}
	}
}

// Embeds reports whether the package holds the record in a detached file, for the same version.
func (p *Package) Embeds(file []byte) bool {
	detached, err := readDetached(file)
	if err != nil {
		return false
	}
	versions := p.header.all(manifest)
	wanted, findings := p.versionOf(detached, versions)
	places, _ := p.embedded() // a package that is past a limit holds none
	return findings == nil && slices.ContainsFunc(places, func(at *place) bool {
		if at.record == nil || !bytes.Equal(at.record.Bytes(), detached.record.Bytes()) {
			return false
		}
		version, _ := p.versionOf(at, versions)
		return version == wanted
	})
}

// versionOf returns the manifest of the version that the record at belongs to,
// or nil with the reason (annex F §3.1.5).
func (p *Package) versionOf(at *place, versions []*node) (version *node, findings []model.Finding) {
	unclear := func(format string, args ...any) (*node, []model.Finding) {
		return nil, append(findings, model.Found(rule.XAIPVersionUnclear, format, args...))
	}
	if at.aoid != "" && p.aoid != "" && at.aoid != p.aoid {
		findings = append(findings, model.Found(rule.XAIPOtherPackage, "the record is labelled for the package %.100q, and this one has the AOID %.100q", at.aoid, p.aoid))
	}
	if at.versionID != "" {
		version = p.byID[at.versionID]
		if version == nil || version.role != manifest {
			return unclear("the record names the version %.100q, which the package does not have", at.versionID)
		}
	}
	relatedToVersion := false
	for _, id := range at.related {
		switch n := p.byID[id]; {
		case n == nil:
			return unclear("relatedObjects names %.100q, which the package does not have", id)
		case n.role == manifest && version != nil && version != n:
			return unclear("the record is labelled both for version %s and for version %s", version.id, n.id)
		case n.role == manifest:
			version = n
			relatedToVersion = true
		}
	}
	if len(at.related) > 0 && !relatedToVersion {
		findings = append(findings, model.Found(rule.XAIPRelatedToData, "%s", peers.RelatedToData))
	}
	switch {
	case version != nil:
	case len(versions) == 0, len(versions) > 1 && at.wrapper != nil:
		return unclear("the record names no version, and the package has %d", len(versions))
	default: // the only one, or for a detached record the latest
		version = slices.MaxFunc(versions, func(a, b *node) int { return strings.Compare(a.id, b.id) })
	}
	return version, findings
}
