package xaip

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// A SOAP server may move the namespace declarations of a package's root to its
// envelope, among others. Inclusive canonicalisation hashes all that are in scope,
// used or not, so only the records can tell which ones the package had.

// probe is a hash that depends on the declarations of the root.
type probe struct {
	size  int64
	holds func() bool
}

// Search is the work that has gone into the packages of one answer.
type Search struct {
	trials int
	bytes  int64
}

// HashedContext returns what the root must declare of its context, for the package's
// records and the detached ones to hold. p was cut out with the Usual declarations,
// and those are the answer if no others do better.
func (s *Search) HashedContext(p *Package, element *soap.Element, detached [][]byte) ([]xmlread.Attr, error) {
	o, err := p.openWith(detached, true)
	if err != nil {
		return nil, err
	}
	recordProbes := o.recordProbes()
	fixed, optional := p.sortContext(element.Context, len(recordProbes) > 0)
	best := element.Usual()
	if len(optional) == 0 {
		return best, nil
	}
	probes := append(o.objectProbes(), recordProbes...)
	slices.SortStableFunc(probes, func(a, b probe) int { return cmp.Compare(a.size, b.size) })
	asCut := p.root.attrs
	defer func() { p.root.attrs = asCut }()
	own := asCut[len(best):] // a cut puts the context first
	mostHeld := 0
	tried := 0
	for chosen := range choices(optional) {
		context := attrsOf(slices.Concat(fixed, chosen))
		p.root.attrs = slices.Concat(context, own)
		held := s.try(probes, int64(attributeBytes(p.root.attrs)))
		if held > mostHeld {
			best = context
			mostHeld = held
		}
		tried++
		if held == len(probes) || tried >= likelyChoices && s.isSpent() {
			break
		}
	}
	return best, nil
}

// sortContext tells what the root must declare in any case from what may change a hash.
func (p *Package) sortContext(context []soap.Inherited, isAllHashed bool) (fixed, optional []soap.Inherited) {
	for _, inherited := range context {
		isHashed := isAllHashed || p.method.Kind != c14n.Exclusive
		if prefix, declares := inherited.Declares(); declares && !isHashed {
			isHashed = p.method.Binds(cmp.Or(prefix, "#default"))
		}
		switch {
		case inherited.Use != soap.Needed && isHashed:
			optional = append(optional, inherited)
		case inherited.Use != soap.Unused:
			fixed = append(fixed, inherited)
		}
	}
	return fixed, optional
}

// try counts the probes that hold, up to the first that does not.
func (s *Search) try(probes []probe, rootBytes int64) (held int) {
	s.trials++
	for _, next := range probes {
		s.bytes += rootBytes + next.size
		if !next.holds() {
			break
		}
		held++
	}
	return held
}

func (s *Search) isSpent() bool {
	return s.trials >= limits.NamespaceTrials || s.bytes >= limits.NamespaceTrialBytes
}

func attrsOf(context []soap.Inherited) (attrs []xmlread.Attr) {
	for _, inherited := range context {
		attrs = append(attrs, inherited.Attr)
	}
	return attrs
}

// objectProbes has one for each element that a version protects.
func (o *opened) objectProbes() (probes []probe) {
	seen := map[string]bool{}
	for i, at := range o.places {
		if at.record == nil || o.versions[i] == nil {
			continue
		}
		ids, _ := pointers(o.versions[i])
		for _, id := range ids {
			known := o.objects[id]
			if seen[id] || !known.isElement {
				continue
			}
			seen[id] = true
			probes = append(probes, probe{known.made.end - known.made.start, func() bool {
				anew := &object{} // an object remembers its digests
				o.element(anew, id, known.made)
				listed, _ := model.ListedReading(anew.Object, at.record) // the verifier meets a failure again
				return listed != nil
			}})
		}
	}
	return probes
}

// recordProbes has one for each renewed XML record that hashes its place in the package.
func (o *opened) recordProbes() (probes []probe) {
	for _, at := range o.places {
		if at.wrapper == nil || at.record == nil || at.record.Syntax != ers.XML {
			continue
		}
		holder := at.wrapper.lone()
		isRenewed := len(at.record.Chains) > 1 || len(at.record.Chains[0].Stamps) > 1
		if isRenewed && !holder.isBase64 && slices.ContainsFunc(at.record.Chains, hashesItsContext) {
			probes = append(probes, probe{holder.end - holder.start, func() bool {
				record, err := o.readXMLRecord(holder)
				return err == nil && firstRenewalHolds(record)
			}})
		}
	}
	return probes
}

// firstRenewalHolds only guides the search. The verifier judges the result.
func firstRenewalHolds(record *ers.Record) bool {
	var renewal ers.Stamp
	var digests [][]byte
	if first := record.Chains[0]; len(first.Stamps) > 1 {
		renewal = first.Stamps[1]
		digests, _ = record.StampDigests(0, 0, renewal.Hash)
	} else {
		renewal = record.Chains[1].Stamps[0]
		links, _ := record.ChainLinks(1, record.Chains[1].Form())
		for _, link := range links {
			digests = append(digests, link.Sequence)
		}
	}
	return slices.ContainsFunc(renewal.Leaves(), func(leaf []byte) bool {
		return slices.ContainsFunc(digests, func(digest []byte) bool { return bytes.Equal(digest, leaf) })
	})
}
