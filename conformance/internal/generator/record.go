package generator

import (
	"bytes"
	"cmp"
	"strings"
	"time"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/internal/testtsa"
)

// attempt is what all records of one vector share.
type attempt struct {
	needed map[feature]bool
	// draw varies the tokens. With redraw the vector is built again with the next.
	draw   int
	redraw bool
}

func (a *attempt) need(all ...feature) {
	for _, f := range all {
		a.needed[f] = true
	}
}

// record is an evidence record that is built one time-stamp at a time, in one syntax.
type record struct {
	*attempt
	syntax    string
	data      []document
	info      []attribute
	encrypted bool
	chains    []*chain
	existedAt time.Time

	draft bool // the syntax of draft -01
	style xmlStyle
}

type chain struct {
	hash   hash
	method canonicalization
	stamps []*stamp
}

type stamp struct {
	recipe
	tree  tree
	token []byte
}

// attribute is validation data, or a value of the type that kind gives as an OID.
type attribute struct {
	kind  string
	value []byte
}

// The kinds of validation data (RFC 6283 §3.1.3).
const (
	kindCertificate = "CERT"
	kindCRL         = "CRL"
	kindOCSP        = "OCSP"
)

func (a attribute) isValidation() bool { return !strings.Contains(a.kind, ".") }

// recipe says how one time-stamp is made. Every field has a default that is right.
type recipe struct {
	at     time.Time
	hash   hash
	method canonicalization
	shape  shape
	// covers replaces the digests that the time-stamp ought to cover.
	covers     func(own list) list
	attributes []attribute

	tsa     testtsa.Authority
	imprint hash // of the token, if it is not the tree's
	// alter changes the token before anything covers it.
	alter func(token []byte) []byte

	// For ASN.1 only.
	unstated, nullParameters bool
	joining                  joining
}

// joining is the order of H(d) and H(chains) in an ASN.1 hash-tree renewal.
// RFC 4998 §5.2 puts H(d) first in its text, and sorts in its Figure 4.
type joining int

const (
	eitherWay joining = iota // drawn so that the two agree
	digestFirst
	sortedFirst
)

func (r *record) isXML() bool { return r.syntax == manifest.XML }

// another returns an empty record of the same data.
func (r *record) another(syntax string) *record {
	return &record{attempt: r.attempt, syntax: syntax, data: r.data}
}

func (r *record) lastChain() *chain { return r.chains[len(r.chains)-1] }

func (r *record) latest() *stamp { return r.lastChain().stamps[len(r.lastChain().stamps)-1] }

func (r *record) digests(h hash) (all list) {
	if len(r.data) > 1 {
		r.need(severalObjects)
	}
	for _, d := range r.data {
		switch {
		case d.members != nil:
			all = append(all, h.Sum(d.joined(h)))
		case r.isXML() && d.canonical != nil:
			r.need(xmlData)
			all = append(all, h.Sum(d.canonical))
		default:
			all = append(all, h.Sum(d.stored))
		}
	}
	return all
}

// start makes the initial time-stamp.
func (r *record) start(s recipe) *stamp {
	s.at = cmp.Or(s.at, date(2021, 3, 1))
	s.hash = cmp.Or(s.hash, sha256)
	r.chains = []*chain{{hash: s.hash, method: cmp.Or(s.method, inclusive)}}
	r.existedAt = s.at
	return r.stamp(s, r.digests(s.hash))
}

// renewStamp follows RFC 4998 §5.2 and RFC 6283 §4.2.1.
func (r *record) renewStamp(s recipe) *stamp {
	r.need(timeStampRenewal)
	c := r.lastChain()
	previous := r.latest()
	s.at = cmp.Or(s.at, previous.at.AddDate(1, 0, 0))
	s.hash = cmp.Or(s.hash, c.hash)
	covered := previous.token
	if r.isXML() {
		covered = r.canonical(r.timeStampElement(previous), c.method)
	}
	return r.stamp(s, list{s.hash.Sum(covered)})
}

// renewTree follows RFC 4998 §5.2 and RFC 6283 §4.2.2.
func (r *record) renewTree(s recipe) *stamp {
	r.need(hashTreeRenewal)
	s.at = cmp.Or(s.at, r.latest().at.AddDate(1, 0, 0))
	s.hash = cmp.Or(s.hash, sha512)
	next := &chain{hash: s.hash, method: cmp.Or(s.method, r.lastChain().method)}
	own := r.digests(s.hash)
	if source := r.source(); source != nil {
		own = append(own, s.hash.Sum(source))
	}
	if r.isXML() {
		own = append(own, s.hash.Sum(r.canonical(r.sequenceElement(true), next.method)))
	} else {
		earlier := s.hash.Sum(r.earlierChains())
		for i, digest := range own {
			agree := bytes.Compare(digest, earlier) < 0
			r.redraw = r.redraw || agree != (s.joining == eitherWay)
			own[i] = either(s.joining == sortedFirst, s.hash.node(digest, earlier), s.hash.Sum(digest, earlier))
		}
	}
	r.chains = append(r.chains, next)
	return r.stamp(s, own)
}

func (r *record) stamp(s recipe, own list) *stamp {
	if s.covers != nil {
		own = s.covers(own)
	}
	if s.shape == nil {
		s.shape = either(len(own) == 1 && !r.isXML(), siblingInFirstList, ownListFirst)
	}
	r.needHash(s.hash.Name)
	if r.isXML() {
		r.need(r.lastChain().method.features()...)
	}
	reduced, value := s.shape(s.hash, own)
	made := &stamp{recipe: s, tree: reduced, token: r.issue(s, value)}
	r.lastChain().stamps = append(r.lastChain().stamps, made)
	return made
}

func (r *record) needHash(name string) {
	switch {
	case strings.HasPrefix(name, "sha3-"):
		r.need(sha3Hashes)
	case name == "md5" || name == "sha1" || name == "ripemd160":
		r.need(oldHashes)
	}
}

func (r *record) source() []byte {
	for _, a := range r.info {
		if a.kind == sourceType {
			return a.value
		}
	}
	return nil
}

func (r *record) encode() []byte {
	if r.isXML() {
		return r.encodeXML()
	}
	return r.encodeASN1()
}
