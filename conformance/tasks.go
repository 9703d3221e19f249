package conformance

import (
	"slices"

	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/ers"
)

// verb is what a producer is asked to do. Each is also a feature.
type verb string

const (
	create verb = "create" // one record, of one object or a group
	batch  verb = "batch"  // a record for each object, under one time-stamp
	renew  verb = "renew"  // a time-stamp renewal
	rehash verb = "rehash" // a hash-tree renewal
)

// step is a verb with the algorithm of the time-stamp that it adds.
type step struct {
	verb verb
	hash ers.Hash
}

// task is one test of a producer.
type task struct {
	step
	name   string
	syntax ers.Syntax
	data   []document
	// history is how erskit makes the record that is to be renewed.
	history []step
	// restyled writes that record as another XML producer might.
	restyled bool
	why      string
}

type document struct{ name, content string }

var (
	contract = document{"contract.txt", "The parties agree.\r\n"}
	annex    = document{"annex.bin", "\x00\x01\xfe\xff"}
	letter   = document{"letter.txt", "Dear archive,\n"}
	receipt  = document{"receipt.txt", "Paid in full.\n"}
	empty    = document{"empty.txt", ""}
	// invoice differs from its canonical form under every method.
	invoice = document{"invoice.xml", "<?xml version='1.0'?>\r\n<invoice total='12'  currency='EUR'><paid/></invoice>\r\n"}
)

var tasks = func() (all []task) {
	one := []document{contract}
	group := []document{contract, annex, letter}
	created := step{create, ers.SHA256}
	renewed := step{renew, ers.SHA256}
	rehashed := step{rehash, ers.SHA512}
	for _, t := range []task{
		{step: created, name: "single", data: one, why: "A record of one object verifies."},
		{step: step{create, ers.SHA512}, name: "sha512", data: one, why: "The record uses the algorithm that was asked for."},
		{step: created, name: "empty", data: []document{empty}, why: "An object of no bytes has a hash like any other."},
		{step: created, name: "group", data: group, why: "The first list of a group holds its members and nothing else."},
		{step: created, name: "xml-data", data: []document{invoice}, why: "An XML object is canonicalised for an XML record, and hashed as it is for an ASN.1 one."},
		{step: step{batch, ers.SHA256}, name: "two", data: []document{contract, annex}, why: "Two objects share a time-stamp."},
		{step: step{batch, ers.SHA256}, name: "five", data: []document{contract, annex, letter, receipt, empty}, why: "Every leaf of an uneven tree gets a reduced tree that leads to the root."},
		{step: renewed, name: "first", data: one, history: []step{created}, why: "A time-stamp renewal covers the time-stamp before it."},
		{step: renewed, name: "second", data: one, history: []step{created, renewed}, why: "A further renewal covers the latest time-stamp, not only the initial one."},
		{step: step{renew, ers.SHA512}, name: "later-chain", data: one, history: []step{created, rehashed}, why: "A time-stamp renewal joins the last chain, and uses its algorithm."},
		{step: renewed, name: "restyled", syntax: ers.XML, restyled: true, data: one, history: []step{created, renewed}, why: "A renewal follows the chain's own canonicalisation, and leaves covered white space and comments alone."},
		{step: rehashed, name: "first", data: one, history: []step{created}, why: "A hash-tree renewal covers the object and the earlier chain."},
		{step: rehashed, name: "group", data: group, history: []step{created}, why: "A hash-tree renewal covers every member of a group."},
		{step: rehashed, name: "third-chain", data: one, history: []step{created, renewed, {rehash, ers.SHA384}}, why: "A hash-tree renewal covers all earlier chains, with all their time-stamps."},
		{step: rehashed, name: "xml-data", data: []document{invoice}, history: []step{created}, why: "A hash-tree renewal hashes an XML object by the rule of the record's syntax."},
		{step: rehashed, name: "restyled", syntax: ers.XML, restyled: true, data: one, history: []step{created, renewed}, why: "A hash-tree renewal covers the earlier chains as they stand in the file."},
	} {
		if t.syntax == "" {
			t.syntax = ers.ASN1
			all = append(all, t)
			t.syntax = ers.XML
		}
		all = append(all, t)
	}
	return all
}()

func (t task) id() string { return "produce." + string(t.verb) + "." + t.name + "." + string(t.syntax) }

func (t task) isGroup() bool { return t.verb != batch && len(t.data) > 1 }

func (t task) clause() string {
	switch renews := t.verb == renew || t.verb == rehash; {
	case t.syntax == ers.ASN1 && renews:
		return "RFC 4998 §5.2"
	case t.syntax == ers.ASN1:
		return "RFC 4998 §4.2"
	case t.verb == renew:
		return "RFC 6283 §4.2.1"
	case t.verb == rehash:
		return "RFC 6283 §4.2.2"
	}
	return "RFC 6283 §3.2"
}

// taskVectors describes the tasks as vectors, for filters and reports.
func taskVectors() (vectors []Vector) {
	for _, t := range tasks {
		v := Vector{ID: t.id(), Syntax: string(t.syntax), Clause: t.clause(), Requirement: "MUST", Features: []string{string(t.verb)}, Why: t.why, Expected: manifest.Valid}
		if t.isGroup() {
			v.Features = append(v.Features, "several-objects")
		}
		vectors = append(vectors, v)
	}
	return vectors
}

// taskOf is the reverse of taskVectors.
func taskOf(v Vector) task {
	return tasks[slices.IndexFunc(tasks, func(t task) bool { return t.id() == v.ID })]
}
