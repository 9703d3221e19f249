package generator

import (
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

func (trust) KeyRollover(v inBoth) {
	v.must(constraintsClause, "A CA certifies its own new key. That certificate counts against neither its path length nor its name constraints.")
	v.need(nameConstraints)
	v.need(pathValidation)
	old := authorityWith(testtsa.BasicConstraints(true, 0), testtsa.NameConstraints(true, "Archive"))
	renewed := issue(old, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Seed: "new key"})
	v.start(by(issue(renewed, testtsa.Template{Organization: "Archive"})))
}

func (trust) NameNotPermitted(v inBoth) {
	v.must(namesClause, "The signer's name is outside the one subtree that its CA permits.")
	v.need(nameConstraints)
	ca := authorityWith(testtsa.NameConstraints(true, "Archive"))
	v.start(by(issue(ca, testtsa.Template{Organization: either(v.indeterminate(rule.PathNames), "Bank", "Archive")})))
}

func (trust) NameExcluded(v inBoth) {
	v.must(namesClause, "The signer's name, but for its case, is in a subtree that its CA excludes.")
	v.need(nameConstraints)
	ca := authorityWith(testtsa.NameConstraints(false, "Bank"))
	v.start(by(issue(ca, testtsa.Template{Organization: either(v.indeterminate(rule.PathNames), "BANK", "Archive")})))
}

// generalName is a GeneralName of a primitive form.
type generalName struct {
	tag   int
	value string
}

func (n generalName) encode() []byte { return ber.Encode(ber.Primitive(n.tag), []byte(n.value)) }

// constrained returns a signer with the name, whose CA permits or excludes the base.
func constrained(permit bool, base, name generalName) *testtsa.Identity {
	subtrees := ber.Encode(ber.Context(either(permit, 0, 1)), ber.EncodeSequence(base.encode()))
	ca := authorityWith(testtsa.Extension{OID: "2.5.29.30", Critical: true, Value: ber.EncodeSequence(subtrees)})
	return signerWith(ca, testtsa.Extension{OID: "2.5.29.17", Value: ber.EncodeSequence(name.encode())})
}

func (trust) AlternativeNameNotPermitted(v inASN1) {
	v.must(namesClause, "The signer's alternative name is outside the one subtree that its CA permits.")
	v.need(nameConstraints)
	names := oneOf(v.vector, map[string]struct {
		tag                   int
		base, inside, outside string
	}{
		"dns":          {2, "archive.example", "tsa.archive.example", "notarchive.example"},
		"mail-host":    {1, "archive.example", "tsa@archive.example", "tsa@sub.archive.example"},
		"mailbox":      {1, "tsa@archive.example", "tsa@archive.example", "other@archive.example"},
		"uri":          {6, ".archive.example", "urn://tsa.archive.example/", "urn://tsa.bank.example/"},
		"address":      {7, "\xc0\x00\x02\x00\xff\xff\xff\x00", "\xc0\x00\x02\x07", "\xc6\x33\x64\x07"},
		"address-kind": {7, "\x20\x01\x0d\xb8" + string(make([]byte, 12)) + "\xff\xff\xff\xff" + string(make([]byte, 12)), "\x20\x01\x0d\xb8" + string(make([]byte, 12)), "\x20\x01\x0d\xb8"},
	})
	name := either(v.indeterminate(rule.PathNames), names.outside, names.inside)
	v.start(by(constrained(true, generalName{names.tag, names.base}, generalName{names.tag, name})))
}

func (trust) NameCannotBeChecked(v inASN1) {
	v.must(namesClause, "The CA excludes names of a form in which the signer has one, and the two cannot be compared.")
	v.need(nameConstraints)
	names := oneOf(v.vector, map[string][2]generalName{
		"uri-without-host": {{6, ".bank.example"}, {6, "urn:example:tsa"}},
		"uri-malformed":    {{6, ".bank.example"}, {6, "urn://%zz.bank.example/"}},
		"registered-id":    {{8, string(exampleOID)}, {8, string(exampleOID)}},
	})
	v.start(by(constrained(false, names[0], either(v.indeterminate(rule.PathNames), names[1], generalName{2, "tsa.archive.example"}))))
}

func (trust) NameMalformed(v inASN1) {
	v.should(namesClause, "The signer's alternative name starts within the permitted subtree, and then is no name.")
	v.need(nameConstraints)
	name := issue(root, testtsa.Template{Organization: "Archive"}).Cert.Subject.Raw
	if v.indeterminate(rule.PathNames) {
		name = place{}.extend(name, null)
	}
	v.start(by(issue(authorityWith(testtsa.NameConstraints(true, "Archive")), testtsa.Template{Organization: "Archive",
		Extensions: []testtsa.Extension{{OID: "2.5.29.17", Value: ber.EncodeSequence(ber.Encode(ber.Context(4), name))}}})))
}
